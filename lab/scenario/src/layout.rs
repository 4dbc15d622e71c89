//! What may not be meant in the places of a run's nodes and buildings.

use crate::link::{End, LinkModel};
use crate::model::Propagation;
use crate::{Place, Scenario, World};
use manet_site::{Buildings, Walls};

/// The moments at which the run is looked at.
const LOOKS: u32 = 20;
/// Vehicles cut the odd corner of a building, but are not inside for more of their time than this.
const MOST_INDOORS: f64 = 0.2;

/// `world` is run 1.
pub(crate) fn warnings(scenario: &Scenario, world: &World) -> Vec<String> {
    let time = |look| world.duration * (f64::from(look) + 0.5) / f64::from(LOOKS);
    let looks: Vec<_> = (0..LOOKS)
        .map(|look| world.present_at(time(look)))
        .collect();
    let links = LinkModel::new(scenario, world);
    let mut warnings = Vec::new();
    if scenario.groups.len() > 1 {
        let groups = scenario.groups.iter().enumerate();
        let apart = groups.filter(|(group, _)| {
            !looks
                .iter()
                .any(|ends| meets_another(*group, ends, world, &links))
        });
        warnings.extend(apart.map(|(_, group)| {
            format!(
                "in run 1, no node of the group {} was seen within the range of another group; \
                 check its places, heights and area",
                group.name
            )
        }));
        let [low, high] = world.bounds();
        warnings.extend(warning_of_heights(scenario, high.z - low.z));
    }
    if let Some((buildings, walls)) = &world.site.buildings {
        warnings.extend(warning_of_buildings(buildings, *walls, world, &looks));
    }
    warnings
}

/// A group that never does may have coordinates that do not match the others'.
fn meets_another(group: usize, ends: &[End], world: &World, links: &LinkModel) -> bool {
    let is_own = |end: &&End| world.nodes[end.0 as usize].group == group;
    let (own, others): (Vec<End>, Vec<End>) = ends.iter().partition(is_own);
    let is_linked = |a: End| {
        others
            .iter()
            .any(|&b| links.reaches(a, b) || links.reaches(b, a))
    };
    own.into_iter().any(is_linked)
}

fn warning_of_buildings(
    buildings: &Buildings,
    walls: Walls,
    world: &World,
    looks: &[Vec<End>],
) -> Option<String> {
    let [low, high] = world.bounds();
    let span = |low: [f64; 2], high: [f64; 2]| {
        format!(
            "from x = {:.0}, y = {:.0} to x = {:.0}, y = {:.0} m",
            low[0], low[1], high[0], high[1]
        )
    };
    let mut around = buildings
        .within([[low.x, low.y], [high.x, high.y]])
        .peekable();
    if around.peek().is_none() {
        let [first, last] = buildings.bounds()?;
        return Some(format!(
            "no building stands between the nodes: the buildings lie {}, and the nodes stay {}. \
             Check that both have the same coordinates",
            span(first, last),
            span([low.x, low.y], [high.x, high.y])
        ));
    }
    let top = around
        .map(|it| it.height.unwrap_or(walls.height))
        .fold(0.0, f64::max);
    if low.z >= top {
        return Some(format!(
            "the buildings block no link: the highest roof is at {top:.0} m, and the lowest node at \
             {:.0} m. Heights count from the ground",
            low.z
        ));
    }
    let places = || looks.iter().flatten().map(|end| end.1.into());
    let indoors = places().filter(|&place| buildings.contain(place, walls));
    let share = indoors.count() as f64 / places().count() as f64;
    (share > MOST_INDOORS).then(|| {
        format!(
            "in run 1, the nodes are inside a building for {:.0} % of their time, since buildings do \
             not steer them. Check that both have the same coordinates",
            100.0 * share
        )
    })
}

pub(crate) fn spread_of_heights(places: impl Iterator<Item = Place>) -> f64 {
    let widen = |[low, high]: [f64; 2], place: Place| [low.min(place.z), high.max(place.z)];
    let [low, high] = places.fold([f64::INFINITY, f64::NEG_INFINITY], widen);
    high - low
}

/// What to tell the user if the nodes' heights differ by `spread` metres.
pub(crate) fn warning_of_heights(scenario: &Scenario, spread: f64) -> Option<String> {
    let is_two_ray = scenario.radio.propagation == Propagation::TwoRayGround;
    (is_two_ray && spread > scenario.usual_range() / 10.0).then(|| {
        format!(
            "two-ray ground describes antennas near flat ground, but the nodes' heights differ by \
             up to {spread:.0} m. It is applied to the distance alone; for nodes in the air, set \
             radio.propagation = \"friis\""
        )
    })
}
