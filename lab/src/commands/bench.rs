//! `manet bench`.

use super::print;
use crate::bench::{Baseline, Build, Case, Choices, Trial};
use crate::note;
use anyhow::Result;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Flags {
    /// The protocols to measure
    #[arg(long, value_name = "A,B,...", default_value = "aodv,aomdv", num_args = 1..)]
    protocols: Vec<String>,
    /// What to measure them beside; nothing if the flag stands alone
    #[arg(
        long,
        value_name = "A,B",
        default_value = "ns3-aodv,oracle",
        value_delimiter = ',',
        num_args = 0..
    )]
    baselines: Vec<Baseline>,
    /// Any of: classic; a number of nodes, in a square as dense; long, which sets a classic run
    /// beside one ten times as long
    #[arg(
        long,
        value_name = "A,B,...",
        default_value = "classic,50,200,1000,long",
        value_delimiter = ',',
        num_args = 1..
    )]
    cases: Vec<Case>,
    /// Simulated time, in seconds unless a unit is given [default: by case, from 200s down to 10s]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    duration: Option<String>,
    /// Runs per protocol and case; the table has their means
    #[arg(
        long,
        value_name = "N",
        default_value = "1",
        allow_negative_numbers = true
    )]
    runs: String,
    /// Give every protocol ns-3's channel and scheduler, as ns3-aodv has
    #[arg(long)]
    stock_channel: bool,
    /// Measure everything on this build of the tool too, such as the untuned target/release/manet
    #[arg(long, value_name = "PROGRAM")]
    beside: Vec<PathBuf>,
}

pub fn run(flags: &Flags) -> Result<()> {
    let others = (1..)
        .zip(&flags.beside)
        .map(|(number, path)| Build::other(path, number));
    let builds = [Build::this()]
        .into_iter()
        .chain(others)
        .collect::<Result<Vec<_>>>()?;
    let choices = Choices {
        builds: &builds,
        protocols: &flags.protocols,
        baselines: &flags.baselines,
        duration: flags.duration.as_deref(),
        runs: &flags.runs,
        stock_channel: flags.stock_channel,
    };
    // A fault in the last case must not show only after the others have run.
    let trials = flags.cases.iter().map(|&case| Trial::new(case, &choices));
    let trials = trials.collect::<Result<Vec<_>>>()?;
    if cfg!(debug_assertions) {
        note("warning: this build is not optimised; measure with ./manet or cargo's --release");
    }
    print(&format!(
        "{}\n\
         Each simulation is a process of its own, and all have the allocator mimalloc.\n\
         Memory is the peak resident set. Frames are packets given to a MAC. Runs per row: {}",
        builds
            .iter()
            .map(Build::to_string)
            .collect::<Vec<_>>()
            .join("\n"),
        flags.runs
    ))?;
    for trial in trials {
        print(&format!("\n{}", trial.measure()?))?;
    }
    Ok(())
}
