//! What the report says of a stored study's protocols and scenario.

use super::manifest::{Manifest, Protocol};
use super::{Folder, files, ideas};
use crate::commands::summary;
use crate::execution::child;
use crate::study::protocols::{self, snake_case};
use manet_report::Description;
use manet_scenario::InputChecker;
use std::fs;

/// A longer file of an idea is data more than code, and stays out of the page.
const MOST_SOURCE_BYTES: usize = 50_000;
const MOST_EXAMINED_POINTS: usize = 40;

impl Folder {
    pub(super) fn descriptions(&self, manifest: &Manifest) -> Vec<Description> {
        let describe = |(place, protocol): (usize, &Protocol)| {
            let at_points = || manifest.points.iter().map(|it| &it.cases[place].parameters);
            let fixed = at_points().take(1).flatten();
            let fixed =
                fixed.filter(|(name, value)| at_points().all(|it| it.get(*name) == Some(value)));
            Description {
                summary: summary_of(protocol),
                parameters: fixed
                    .map(|(name, it)| (snake_case(name), it.clone()))
                    .collect(),
                sources: self.sources(protocol),
                is_bound: protocol.name == "oracle",
            }
        };
        manifest
            .protocols
            .iter()
            .enumerate()
            .map(describe)
            .collect()
    }

    fn sources(&self, protocol: &Protocol) -> Vec<(String, String)> {
        let Some(digest) = &protocol.idea else {
            return Vec::new();
        };
        let folder = ideas::kept_in(&self.records(), digest);
        let source = |name: std::path::PathBuf| {
            let text = fs::read_to_string(folder.join(&name)).ok()?;
            let is_code = name.extension()? == "py" && text.len() <= MOST_SOURCE_BYTES;
            is_code.then(|| (name.display().to_string(), text))
        };
        files::below(&folder)
            .into_iter()
            .filter_map(source)
            .collect()
    }

    /// The scenario at each point. A folder of format 1 does not store that, so its first points are
    /// examined anew.
    pub(super) fn scenarios(&self, manifest: &Manifest) -> Vec<String> {
        if manifest.points.iter().all(|it| !it.summary.is_empty()) {
            return manifest
                .points
                .iter()
                .map(|it| it.summary.clone())
                .collect();
        }
        let mut checker = InputChecker::default();
        let examined = |task| {
            let scenario = child::scenario(&manifest.simulation(&task), &self.records()).ok()?;
            Some(summary::of(&scenario, &checker.examine(&scenario, 1).ok()?))
        };
        let firsts = manifest
            .rows()
            .filter(|task| task.protocol == 0 && task.run == 1);
        firsts
            .take(MOST_EXAMINED_POINTS)
            .map_while(examined)
            .collect()
    }
}

fn summary_of(protocol: &Protocol) -> String {
    let Protocol { label, name, .. } = protocol;
    if protocol.idea.is_some() {
        let text = format!(
            "The idea in {name}, written in Python. {}",
            protocol.summary
        );
        return text.trim_end().to_owned();
    }
    match protocols::summaries().into_iter().find(|it| it.0 == name) {
        Some((_, summary)) if label == name => summary.to_owned(),
        Some((_, summary)) => format!("This is {name}. {summary}"),
        None => name.clone(),
    }
}
