//! Checks a scenario with its files before any run, and says what may not be meant.

use crate::files::{Files, Inputs, Survey};
use crate::model::{Mobility, Propagation};
use crate::{Error, Place, Scenario, World};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// What one run of a scenario turns out to be.
#[derive(Debug, Clone)]
pub struct Examined {
    /// Its warnings include those of movement that does not fit the run.
    pub inputs: Inputs,
    /// What was understood of each movement file, in sentences.
    pub traces: Vec<(PathBuf, Vec<String>)>,
    /// The nodes of each group.
    pub group_sizes: Vec<usize>,
    /// The flows or broadcasts of each class.
    pub class_sizes: Vec<usize>,
    pub attackers: usize,
    /// Bytes of application data in the largest unicast packet.
    pub largest_packet: u32,
}

impl Examined {
    pub fn node_count(&self) -> u32 {
        self.group_sizes.iter().sum::<usize>() as u32
    }
}

/// Checks scenarios before any run. It reads a file once however many of them name it, unless
/// several very large ones take turns.
#[derive(Debug, Default)]
pub struct InputChecker {
    files: Files,
    /// By all that they depend on.
    surveys: BTreeMap<String, Survey>,
    layouts: BTreeMap<String, Vec<String>>,
}

impl InputChecker {
    /// Succeeds if [`Scenario::world`] will for that run, as long as the files stay the same.
    pub fn examine(&mut self, scenario: &Scenario, run: u32) -> Result<Examined, Error> {
        let (world, mut inputs) = scenario.draw(run, &mut self.files)?;
        let mut traces = Vec::new();
        let stops: Vec<f64> = scenario
            .classes
            .iter()
            .map(|it| scenario.traffic_stop(it))
            .collect();
        for file in scenario.groups.iter().filter_map(|it| it.mobility.file()) {
            let excerpt = scenario.excerpt_of(file);
            let key = format!("{:?}", (file, excerpt, &scenario.radio, &stops));
            if !self.surveys.contains_key(&key) {
                let survey = self.files.survey(file, excerpt, scenario)?;
                self.surveys.insert(key.clone(), survey);
            }
            let path = file.file.clone().unwrap_or_default();
            inputs.warn_of(&path, &self.surveys[&key].warnings);
            traces.push((path, self.surveys[&key].findings.clone()));
        }
        if run == 1 {
            inputs.warnings.extend(self.warnings_of_layout(scenario)?);
        }
        let flows = world.flows.iter().map(|it| it.class);
        let flows = flows.chain(world.broadcasts.iter().map(|it| it.class));
        Ok(Examined {
            inputs,
            traces,
            group_sizes: counts(world.nodes.iter().map(|it| it.group), scenario.groups.len()),
            class_sizes: counts(flows, scenario.classes.len()),
            attackers: world.attackers.len(),
            largest_packet: world.largest_packet(),
        })
    }

    fn warnings_of_layout(&mut self, scenario: &Scenario) -> Result<Vec<String>, Error> {
        if let [only] = &scenario.groups[..] {
            let spread = match &only.mobility {
                Mobility::Static(at) if !at.positions.is_empty() => {
                    spread_of_heights(at.positions.iter().copied())
                }
                _ => only.space()[2],
            };
            return Ok(warning_of_heights(scenario, spread).into_iter().collect());
        }
        let key = format!("{:?}", (&scenario.groups, &scenario.radio, &scenario.run));
        if !self.layouts.contains_key(&key) {
            let world = scenario.world(1)?;
            let places = world.nodes.iter().flat_map(|node| node.track.places());
            let heights = warning_of_heights(scenario, spread_of_heights(places.map(|it| it.1)));
            let apart = (0..scenario.groups.len()).filter_map(|it| if_apart(scenario, &world, it));
            self.layouts
                .insert(key.clone(), apart.chain(heights).collect());
        }
        Ok(self.layouts[&key].clone())
    }
}

fn counts(members: impl Iterator<Item = usize>, kinds: usize) -> Vec<usize> {
    let mut counts = vec![0; kinds];
    members.for_each(|kind| counts[kind] += 1);
    counts
}

fn spread_of_heights(places: impl Iterator<Item = Place>) -> f64 {
    let widen = |[low, high]: [f64; 2], place: Place| [low.min(place.z), high.max(place.z)];
    let [low, high] = places.fold([f64::INFINITY, f64::NEG_INFINITY], widen);
    high - low
}

/// What to tell the user if the nodes' heights differ by `spread` metres.
pub(crate) fn warning_of_heights(scenario: &Scenario, spread: f64) -> Option<String> {
    let is_two_ray = scenario.radio.propagation == Propagation::TwoRayGround;
    (is_two_ray && spread > scenario.radio.range / 10.0).then(|| {
        format!(
            "two-ray ground describes antennas near flat ground, but the nodes' heights differ by \
             up to {spread:.0} m. It is applied to the distance alone; for nodes in the air, set \
             radio.propagation = \"friis\""
        )
    })
}

/// Warns of a group that never meets another, as when their coordinates do not match.
fn if_apart(scenario: &Scenario, world: &World, group: usize) -> Option<String> {
    const LOOKS: u32 = 20;
    let range = scenario.radio.range;
    let meets_another = |look: u32| {
        let time = world.duration * (f64::from(look) + 0.5) / f64::from(LOOKS);
        let places = |is_own: bool| -> Vec<Place> {
            let nodes = world.nodes.iter().filter(|node| node.is_on_at(time));
            let nodes = nodes.filter(|node| (node.group == group) == is_own);
            nodes.map(|node| node.track.place_at(time)).collect()
        };
        let others = places(false);
        let is_near = |own: &Place| others.iter().any(|other| own.distance(*other) <= range);
        places(true).iter().any(is_near)
    };
    (!(0..LOOKS).any(meets_another)).then(|| {
        format!(
            "in run 1, no node of the group {} was seen within the range of {range} m of another \
             group; check its places, heights and area",
            scenario.groups[group].name
        )
    })
}
