//! Which run a replay shows.

use crate::folder::manifest::{Manifest, Task};
use crate::study::{joined, suggestion};
use anyhow::{Context, Result, ensure};
use clap::Args;
use manet_scenario::keys::Dimension;
use std::path::PathBuf;

#[derive(Args)]
pub struct Flags {
    /// The result folder
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// One or two of the study's protocols, by their labels [default: its first two]
    #[arg(long, value_name = "A,B")]
    protocols: Option<String>,
    /// The point of a sweep, counted from 1 as `manet plan` does
    #[arg(long, value_name = "N", default_value = "1")]
    point: usize,
    /// The number of the run
    #[arg(long, value_name = "K", default_value = "1")]
    run: u32,
    /// Where the replay begins, in seconds unless a unit is given [default: the run's start]
    #[arg(long, value_name = "TIME", value_parser = time)]
    from: Option<f64>,
    /// Where it ends [default: the run's end]
    #[arg(long, value_name = "TIME", value_parser = time)]
    until: Option<f64>,
    /// Replay an earlier study of this folder
    #[arg(long, value_name = "ID")]
    pub study: Option<String>,
}

fn time(text: &str) -> Result<f64, &'static str> {
    let seconds = Dimension::Time.parse(text).or(text.parse().ok());
    let seconds = seconds.filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    seconds.ok_or("write a time such as 30, 30s or 2min")
}

impl Flags {
    /// One or two.
    pub(super) fn tasks(&self, manifest: &Manifest) -> Result<Vec<Task>> {
        let points = manifest.points.len();
        ensure!(
            (1..=points).contains(&self.point),
            "--point {} is not in the study, whose points are 1 to {points}",
            self.point
        );
        ensure!(
            (1..=manifest.runs).contains(&self.run),
            "--run {} is not in the study, whose runs are 1 to {}",
            self.run,
            manifest.runs
        );
        let task = |protocol| {
            let wanted = (self.point - 1, protocol, self.run);
            manifest
                .rows()
                .find(|task| (task.point, task.protocol, task.run) == wanted)
        };
        Ok(self
            .protocols(manifest)?
            .into_iter()
            .filter_map(task)
            .collect())
    }

    fn protocols(&self, manifest: &Manifest) -> Result<Vec<usize>> {
        let labels: Vec<_> = manifest
            .protocols
            .iter()
            .map(|it| it.label.as_str())
            .collect();
        let Some(typed) = &self.protocols else {
            return Ok((0..labels.len().min(2)).collect());
        };
        let find = |typed: &str| {
            let typed = typed.trim();
            let is_it = |label: &&str| *label == typed || label.strip_suffix(".py") == Some(typed);
            labels.iter().position(is_it)
        };
        // A label may have commas of its own.
        let halves = typed
            .match_indices(',')
            .map(|(at, _)| (&typed[..at], &typed[at + 1..]));
        let mut pairs =
            halves.filter_map(|(first, second)| Some(vec![find(first)?, find(second)?]));
        find(typed)
            .map(|only| vec![only])
            .or_else(|| pairs.next())
            .with_context(
                || match typed.split(',').find(|name| find(name).is_none()) {
                    Some(name) => format!(
                        "the study has no protocol labelled {name}; {}",
                        suggestion(name, &labels)
                    ),
                    None => format!("a replay shows one or two protocols of {}", joined(&labels)),
                },
            )
    }

    pub(super) fn span(&self, duration: f64) -> Result<[f64; 2]> {
        let (from, until) = (self.from.unwrap_or(0.0), self.until.unwrap_or(duration));
        ensure!(
            from < until && until <= duration,
            "--from and --until must be in this order, and within the run's {duration} s"
        );
        Ok([from, until])
    }
}
