//! The command line.

use crate::execution::Shard;
use crate::folder::Folder;
use crate::study::{Entry, Error, Study};
use clap::{Args, Parser, Subcommand};
use manet_scenario::keys::{Dimension, split_number};
use std::ffi::OsStr;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Compares MANET routing protocols in ns-3.
#[derive(Parser)]
#[command(name = "manet", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compare protocols in a scenario given by flags
    Compare {
        #[command(flatten)]
        flags: ScenarioFlags,
        /// The result folder
        #[arg(long, value_name = "DIR", default_value = "results/compare")]
        out: PathBuf,
        #[command(flatten)]
        execution: Execution,
    },
    /// Run a study file or a result folder, or what is left of it, and write its report
    Run {
        #[command(flatten)]
        study: StudyFile,
        /// The result folder [default: results/NAME for NAME.toml, or the given folder; with -quick under --quick]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        #[command(flatten)]
        execution: Execution,
    },
    /// Redraw the papers' figures and judge their claims
    Reproduce {
        #[command(flatten)]
        papers: Papers,
        /// The folder for all results [default: results/papers, or results/papers-quick]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        #[command(flatten)]
        execution: Execution,
    },
    /// Check a study file and show what it would run
    Plan {
        #[command(flatten)]
        study: StudyFile,
        /// Also count the simulations that this result folder already has
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Write the tables, figures and report of a result folder again
    Report {
        /// The result folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// First copy the study's runs from these folders, such as those of other shards
        #[arg(long, value_name = "OTHER", num_args = 1..)]
        merge: Vec<PathBuf>,
        /// Report on an earlier study of this folder
        #[arg(long, value_name = "ID")]
        study: Option<String>,
    },
    /// Write DIR/replay.html, a page that plays one run of two protocols
    Replay(crate::replay::Flags),
    /// Run one stored or failed simulation again, in this process, and print what it measures
    Repeat {
        /// A file in records/runs or records/failed of a result folder
        record: PathBuf,
    },
    /// Measure CPU time and memory beside ns-3's AODV and the oracle
    Bench(super::bench::Flags),
    /// Rebuild ns-3 so that simulations take about half the time (./manet tune --help)
    #[command(disable_help_flag = true)]
    Tune {
        #[arg(hide = true, allow_hyphen_values = true)]
        flags: Vec<String>,
    },
    /// List the protocols and their parameters
    Protocols {
        /// Show only these, each with all its parameters
        #[arg(value_name = "NAME")]
        names: Vec<String>,
        /// Write the reference page docs/reference/parameters.md
        #[arg(long, conflicts_with = "names")]
        markdown: bool,
    },
    /// List the keys of a scenario, as the reference page docs/reference/keys.md
    Keys,
    /// Print a script with which a shell completes commands and flags
    Completions { shell: clap_complete::Shell },
    /// What `./manet tune` needs to know of this build.
    #[command(hide = true)]
    Facts,
    #[command(hide = true)]
    Worker {
        parent: i32,
        records: PathBuf,
        scratch: PathBuf,
    },
    #[command(hide = true)]
    SlurmTask {
        job_folder: PathBuf,
        #[arg(long)]
        study: String,
        #[arg(long)]
        task: NonZeroUsize,
        #[arg(long)]
        tasks: NonZeroUsize,
        #[arg(long, value_parser = timeout)]
        timeout: Option<Duration>,
    },
}

#[derive(Args)]
pub struct Overrides {
    /// Set any key of a study: radio.range=200m, parameters.max_paths=3, sweep.nodes.count=20,50
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl Overrides {
    fn entries(&self) -> impl Iterator<Item = Result<Entry, Error>> {
        self.set.iter().map(|text| Entry::from_assignment(text))
    }
}

#[derive(Args)]
pub struct FileOverrides {
    /// Make fewer and shorter runs, as the study's [quick] section says
    #[arg(long)]
    quick: bool,
    #[command(flatten)]
    keys: Overrides,
}

impl FileOverrides {
    pub fn entries(&self) -> Result<Vec<Entry>, Error> {
        let quick = self.quick.then(|| Ok(Entry::quick()));
        quick.into_iter().chain(self.keys.entries()).collect()
    }

    /// Quick results have a folder of their own, so that they never replace a full report.
    pub fn default_folder(&self, name: &OsStr) -> PathBuf {
        let mut name = name.to_owned();
        if self.quick {
            name.push("-quick");
        }
        Path::new("results").join(name)
    }
}

#[derive(Args)]
pub struct Papers {
    /// md-aodv, dispersity-aomdv, am-aodv, congestion-aodv, fr-aodv, or study files [default: the five]
    #[arg(value_name = "PAPER")]
    pub names: Vec<String>,
    #[command(flatten)]
    pub overrides: FileOverrides,
}

#[derive(Args)]
pub struct StudyFile {
    /// The study file, or a result folder. Any Python file that the study names is run
    #[arg(value_name = "STUDY")]
    pub path: PathBuf,
    #[command(flatten)]
    pub overrides: FileOverrides,
}

impl StudyFile {
    pub fn open(&self) -> anyhow::Result<Study> {
        let file = match self.path.is_dir() {
            true => Folder::at(&self.path).study_to_run()?,
            false => self.path.clone(),
        };
        Ok(Study::open(&file, self.overrides.entries()?)?)
    }

    pub fn default_folder(&self) -> PathBuf {
        if !self.path.is_dir() {
            return self
                .overrides
                .default_folder(self.path.file_stem().unwrap_or_default());
        }
        match self.path.canonicalize() {
            Ok(whole) if self.overrides.quick => {
                let mut name = whole.into_os_string();
                name.push("-quick");
                name.into()
            }
            _ => self.path.clone(),
        }
    }
}

#[derive(Args)]
pub struct ScenarioFlags {
    /// The protocols; the others are compared with the first
    #[arg(long, value_name = "A,B,...", default_value = "aodv,ns3-aodv", num_args = 1..)]
    protocols: Vec<String>,
    /// The number of nodes [default: 50]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    nodes: Option<String>,
    /// The area, and perhaps a height as in 1000x1000x300, in metres unless a unit is given [default: 1500x300]
    #[arg(long, value_name = "WxH")]
    area: Option<String>,
    /// A range of speeds or a single one, in m/s unless a unit is given [default: 1-20]
    #[arg(long, value_name = "LOW-HIGH", allow_negative_numbers = true)]
    speed: Option<String>,
    /// The number of CBR flows [default: 10]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    flows: Option<String>,
    /// Simulated time, in seconds unless a unit is given; the classic scenario has 200s
    #[arg(
        long,
        value_name = "TIME",
        default_value = "60s",
        allow_negative_numbers = true
    )]
    duration: String,
    /// Runs per protocol
    #[arg(
        long,
        value_name = "N",
        default_value = "5",
        allow_negative_numbers = true
    )]
    runs: String,
    #[command(flatten)]
    overrides: Overrides,
}

impl ScenarioFlags {
    pub fn study(&self) -> Result<Study, Error> {
        let protocols = self.protocols.join(",");
        let flags: [(_, _, _, &[&str]); 7] = [
            ("protocols", "protocols", Some(&protocols), &[]),
            ("nodes", "nodes.count", self.nodes.as_ref(), &[]),
            (
                "area",
                "nodes.area",
                self.area.as_ref(),
                &["x", "X", "×", ","],
            ),
            (
                "speed",
                "mobility.speed",
                self.speed.as_ref(),
                &["..", "-", ":", ","],
            ),
            ("flows", "traffic.flows", self.flows.as_ref(), &[]),
            ("duration", "duration", Some(&self.duration), &[]),
            ("runs", "runs", Some(&self.runs), &[]),
        ];
        let given = flags
            .into_iter()
            .filter_map(|(flag, key, text, separators)| {
                let value = as_list(text?, separators).unwrap_or(text?.clone());
                Some(Ok(Entry::from_flag(
                    &format!("--{flag} {}", text?),
                    key,
                    &value,
                )))
            });
        let entries = given.chain(self.overrides.entries());
        Study::from_flags(entries.collect::<Result<_, _>>()?)
    }
}

/// Turns `2x1km` into `2km,1km`: a unit at the end holds for all.
fn as_list(text: &str, separators: &[&str]) -> Option<String> {
    let separator = separators.iter().find(|s| text.contains(**s))?;
    let (_, unit) = split_number(text.rsplit(separator).next()?)?;
    let with_unit = |value| {
        let (_, own_unit) = split_number(value)?;
        Some(format!(
            "{value}{}",
            if own_unit.is_empty() { unit } else { "" }
        ))
    };
    let values: Option<Vec<String>> = text.split(separator).map(with_unit).collect();
    Some(values?.join(","))
}

#[derive(Args)]
#[command(next_help_heading = "Execution")]
pub struct Execution {
    /// Simulations at a time [default: one per core; with --slurm, no limit]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Give up a simulation after this much wall-clock time, such as 30min
    #[arg(long, value_name = "TIME", value_parser = timeout)]
    pub timeout: Option<Duration>,
    /// Run only part I of N, counted from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Submit a Slurm job array, wait for it and collect its results
    #[arg(long)]
    pub slurm: bool,
    /// Pass an option on to sbatch, as in --sbatch=--time=2:00:00
    #[arg(
        long,
        value_name = "OPTION",
        requires = "slurm",
        allow_hyphen_values = true
    )]
    pub sbatch: Vec<String>,
    /// The most tasks in the job array; they share the simulations
    #[arg(long, value_name = "N", requires = "slurm", default_value = "1000")]
    pub array_size: NonZeroUsize,
}

fn timeout(text: &str) -> Result<Duration, &'static str> {
    let seconds = Dimension::Time.parse(text).or(text.parse().ok());
    let limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let limit = limit.filter(|limit| !limit.is_zero());
    limit.ok_or("write a time above zero, such as 90s, 30min or 2h")
}
