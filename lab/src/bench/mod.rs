//! Measures what simulations cost. `docs/results/speed.md` gives the method.

mod build;
mod case;
mod table;

pub use build::Build;
pub use case::Case;

use crate::execution::child;
use crate::folder::record::Simulation;
use crate::note;
use crate::study::{Entry, Study};
use anyhow::{Context, Result, anyhow};
use manet_scenario::Scenario;
use manet_scenario::outcome::Outcome;

/// How many times longer the second run of [`Case::Long`] is.
const STRETCH: f64 = 10.0;

/// What to measure in every case.
pub struct Choices<'a> {
    /// This one first.
    pub builds: &'a [Build],
    pub protocols: &'a [String],
    pub baselines: &'a [Baseline],
    /// In place of the case's own.
    pub duration: Option<&'a str>,
    pub runs: &'a str,
    /// Whether the protocols get ns-3's channel, too.
    pub stock_channel: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Baseline {
    /// ns-3's AODV, on ns-3's channel and scheduler
    Ns3Aodv,
    /// Shortest paths without control traffic, on the protocols' channel
    Oracle,
}

impl Baseline {
    const ALL: [Self; 2] = [Self::Ns3Aodv, Self::Oracle];

    fn name(self) -> &'static str {
        match self {
            Self::Ns3Aodv => "ns3-aodv",
            Self::Oracle => "oracle",
        }
    }
}

/// A case whose every setting has been checked.
pub struct Trial {
    case: Case,
    description: String,
    rows: Vec<Row>,
}

/// One protocol in one scenario, on one build.
struct Row {
    protocol: String,
    build: Build,
    scenario: Scenario,
    is_baseline: bool,
    /// One per run.
    simulations: Vec<Simulation>,
    samples: Vec<Sample>,
}

/// What one simulation took and did.
struct Sample {
    cpu_seconds: f64,
    peak_bytes: f64,
    outcome: Outcome,
}

impl Trial {
    pub fn new(case: Case, choices: &Choices<'_>) -> Result<Self> {
        let duration = case.duration(choices.duration)?;
        let rows_of = |protocols: &str, seconds: f64, stock_channel: bool| {
            let mut entries = case.entries(seconds, choices.duration);
            entries.extend([
                Entry::from_flag(&format!("--protocols {protocols}"), "protocols", protocols),
                Entry::from_flag(&format!("--runs {}", choices.runs), "runs", choices.runs),
                Entry::from_flag(
                    "--stock-channel",
                    "radio.stock_channel",
                    &stock_channel.to_string(),
                ),
            ]);
            let study = Study::from_flags(entries.clone())?;
            study.check_inputs()?;
            let rows = choices
                .builds
                .iter()
                .map(|build| Row::all_of(&study, &entries, build));
            anyhow::Ok(
                rows.collect::<Result<Vec<_>>>()?
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>(),
            )
        };
        let protocols = choices.protocols.join(",");
        let mut rows = rows_of(&protocols, duration, choices.stock_channel)?;
        let description = case.describe(&rows[0].scenario);
        if case == Case::Long {
            let long = rows_of(&protocols, duration * STRETCH, choices.stock_channel)?;
            rows = rows
                .into_iter()
                .zip(long)
                .flat_map(<[_; 2]>::from)
                .collect();
        } else {
            let chosen = |baseline: &Baseline| choices.baselines.contains(baseline);
            for baseline in Baseline::ALL.into_iter().filter(chosen) {
                let stock_channel = choices.stock_channel || baseline == Baseline::Ns3Aodv;
                let found = rows_of(baseline.name(), duration, stock_channel)?;
                rows.extend(found.into_iter().map(|row| Row {
                    is_baseline: true,
                    ..row
                }));
            }
        }
        Ok(Self {
            case,
            description,
            rows,
        })
    }

    /// Runs the simulations one at a time, and returns the table.
    pub fn measure(mut self) -> Result<String> {
        // Run by run, so that a change in the machine's load falls on all rows alike.
        for run in 0..self.rows[0].simulations.len() {
            for row in &mut self.rows {
                let (protocol, seconds) = (row.name(), row.scenario.run.duration);
                let what = format!("{}: {protocol}, {seconds} s, run {}", self.case, run + 1);
                note(&what);
                row.samples
                    .push(Sample::take(&row.build, &row.simulations[run]).context(what)?);
            }
        }
        let table = match self.case {
            Case::Long => table::growth(&self.rows),
            _ => table::comparison(&self.rows),
        };
        Ok(format!("{}\n{table}", self.description))
    }
}

impl Row {
    fn all_of(study: &Study, entries: &[Entry], build: &Build) -> Result<Vec<Self>> {
        let manifest = build.manifest(entries)?;
        let row = |(index, contender): (usize, &crate::study::protocols::Contender)| {
            let tasks = manifest.rows().filter(|task| task.protocol == index);
            Self {
                protocol: contender.name.clone(),
                build: build.clone(),
                scenario: study.points[0].scenario.clone(),
                is_baseline: false,
                simulations: tasks.map(|task| manifest.simulation(&task)).collect(),
                samples: Vec::new(),
            }
        };
        Ok(study.contenders.iter().enumerate().map(row).collect())
    }

    fn name(&self) -> String {
        format!("{}{}", self.protocol, self.build.mark())
    }

    /// Over the runs, if each of them defines the value.
    fn mean(&self, value: impl Fn(&Sample) -> Option<f64>) -> Option<f64> {
        let sum: f64 = self.samples.iter().map(value).sum::<Option<_>>()?;
        Some(sum / self.samples.len() as f64)
    }
}

impl Sample {
    fn take(build: &Build, simulation: &Simulation) -> Result<Self> {
        let scratch = tempfile::tempdir().context("cannot create a temporary folder")?;
        let outcome = child::run_with(
            &build.program,
            simulation,
            scratch.path(),
            scratch.path(),
            None,
            |_| {},
        )?;
        let outcome = outcome.map_err(|reason| anyhow!(reason))?;
        let cost = child::cost(scratch.path())?;
        Ok(Self {
            cpu_seconds: cost.cpu_seconds,
            peak_bytes: cost.peak_bytes as f64,
            outcome,
        })
    }
}
