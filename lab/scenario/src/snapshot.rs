//! One moment of one run, for the picture of the network. Result folders store it.

use crate::link::{Link, LinkModel, Outline};
use crate::{Scenario, World};
use serde::{Deserialize, Serialize};

/// The nodes that are there at one moment. Each list of nodes has them in the same order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Snapshot {
    pub time_s: f64,
    /// Width and depth from the origin, or zeros. The picture grows to hold nodes outside it.
    pub area_m: [f64; 2],
    /// If all links are discs of one radius.
    pub range_m: Option<f64>,
    /// Sender, receiver, and whether the link also works the other way. `None` if there are more
    /// than [`Snapshot::MOST_LINKS`].
    pub links: Option<Vec<(usize, usize, bool)>>,
    /// Those among the nodes' tracks. `None` if there are more than [`Snapshot::MOST_BUILDINGS`].
    pub buildings: Option<Vec<Outline>>,
    pub positions_m: Vec<[f64; 2]>,
    /// Empty for a flat world.
    pub heights_m: Vec<f64>,
    /// The source and the destination of each unicast flow, as places in the lists of nodes.
    pub flows: Vec<(usize, usize)>,
    /// Each node's group. Empty unless there are several groups.
    pub groups: Vec<String>,
    /// Each node's name, which may be empty. So is the list if no node has one.
    pub names: Vec<String>,
}

impl Snapshot {
    /// More lines than these would hide the nodes.
    pub const MOST_LINKS: usize = 12_000;
    pub const MOST_BUILDINGS: usize = 10_000;

    /// Halfway through the run.
    pub fn of(scenario: &Scenario, world: &World) -> Self {
        let time_s = world.duration / 2.0;
        // A file has places for vehicles that are not there.
        let is_there = |node: &u32| {
            let node = &world.nodes[*node as usize];
            scenario.groups[node.group].mobility.file().is_none() || node.is_on_at(time_s)
        };
        let shown: Vec<u32> = (0..world.node_count()).filter(is_there).collect();
        let nodes = shown.iter().map(|&node| &world.nodes[node as usize]);
        let places = nodes.clone().map(|node| node.track.place_at(time_s));
        let index = |node| shown.binary_search(&node).ok();
        let flows = world
            .flows
            .iter()
            .filter_map(|it| index(it.source).zip(index(it.destination)));
        let is_flat = world.nodes.iter().all(|node| node.track.is_flat());
        let has_names = nodes.clone().any(|node| !node.name.is_empty());
        let areas = scenario
            .groups
            .iter()
            .filter(|it| it.mobility.uses_area() && it.nodes.origin.is_none());
        let areas = areas.map(|group| group.nodes.area);
        let groups = nodes
            .clone()
            .map(|node| scenario.groups[node.group].name.clone());
        let model = LinkModel::new(scenario, world);
        let links = model.links_among(shown.iter().copied().zip(places.clone()).collect());
        let link = |it: Link| Some((index(it.from)?, index(it.to)?, it.is_two_way));
        let links: Vec<_> = links.filter_map(link).take(Self::MOST_LINKS + 1).collect();
        let buildings = world.site.outlines_within(world.bounds());
        Self {
            time_s,
            area_m: areas.fold([0.0; 2], |[x, y], area| [area.x.max(x), area.y.max(y)]),
            range_m: model.disc().map(|metres| (metres * 10.0).round() / 10.0),
            links: Some(links).filter(|it| it.len() <= Self::MOST_LINKS),
            buildings: Some(buildings).filter(|it| it.len() <= Self::MOST_BUILDINGS),
            positions_m: places.clone().map(|at| [at.x, at.y]).collect(),
            heights_m: places.filter(|_| !is_flat).map(|at| at.z).collect(),
            flows: flows.collect(),
            groups: groups.filter(|_| scenario.groups.len() > 1).collect(),
            names: nodes
                .filter(|_| has_names)
                .map(|node| node.name.clone())
                .collect(),
        }
    }
}
