//! Checks a scenario with its files before any run, and says what may not be meant.

use crate::files::{Files, Inputs, Survey};
use crate::model::Mobility;
use crate::{Error, Scenario, layout};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// What one run of a scenario turns out to be.
#[derive(Debug, Clone)]
pub struct Examined {
    /// Its warnings include those of movement that does not fit the run.
    pub inputs: Inputs,
    /// What was understood of each file of movement or buildings, in sentences.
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
        let files: Vec<_> = scenario
            .groups
            .iter()
            .map(|it| it.mobility.file())
            .collect();
        for (group, file) in files.iter().enumerate() {
            let Some(file) = file else { continue };
            let excerpt = scenario.excerpt_of(file);
            let radio = (&scenario.radio, &scenario.groups[group].radio);
            let key = format!("{:?}", (&files, group, excerpt, radio, &stops));
            if !self.surveys.contains_key(&key) {
                let survey = self.files.survey((group, file), excerpt, scenario)?;
                self.surveys.insert(key.clone(), survey);
            }
            let path = self.surveys[&key].label.clone();
            inputs.warn_of(&path, &self.surveys[&key].warnings);
            traces.push((path, self.surveys[&key].findings.clone()));
        }
        let polygons = scenario.buildings.iter().filter_map(|it| it.file.clone());
        traces.extend(polygons.map(|path| (path, self.files.findings_on_buildings())));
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
        let mut warnings = Vec::new();
        if let [only] = &scenario.groups[..] {
            let spread = match &only.mobility {
                Mobility::Static(at) if !at.positions.is_empty() => {
                    layout::spread_of_heights(at.positions.iter().copied())
                }
                _ => only.space()[2],
            };
            warnings.extend(layout::warning_of_heights(scenario, spread));
        }
        if scenario.groups.len() > 1 || scenario.buildings.is_some() {
            let site = (&scenario.radio, &scenario.buildings);
            let key = format!("{:?}", (&scenario.groups, site, &scenario.run));
            if !self.layouts.contains_key(&key) {
                let found = layout::warnings(scenario, &scenario.world(1)?);
                self.layouts.insert(key.clone(), found);
            }
            warnings.extend_from_slice(&self.layouts[&key]);
        }
        Ok(warnings)
    }
}

fn counts(members: impl Iterator<Item = usize>, kinds: usize) -> Vec<usize> {
    let mut counts = vec![0; kinds];
    members.for_each(|kind| counts[kind] += 1);
    counts
}
