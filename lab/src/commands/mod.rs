//! What each command does.

mod arguments;
mod bench;
mod catalogue;
mod completions;
mod keys;
mod plan;
mod repeat;
mod report;
mod reproduce;
mod run;
pub(crate) mod summary;

use crate::execution::{Shard, child, slurm};
use crate::folder::Folder;
use crate::folder::code::Code;
use crate::note;
use anyhow::{Context, Result, bail};
use arguments::{Arguments, Command};
use clap::Parser;
use std::io::{self, Write};
use std::process::ExitCode;

/// Runs the command line. The status is 2 for refused input, and 1 for any other failure.
pub fn main() -> ExitCode {
    match dispatch(Arguments::parse().command) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            note(format_args!("error: {error:#}"));
            ExitCode::from(if error.is::<crate::study::Error>() {
                2
            } else {
                1
            })
        }
    }
}

fn dispatch(command: Command) -> Result<()> {
    match command {
        Command::Compare {
            flags,
            out,
            execution,
        } => run::run(flags.study()?, &Folder::at(&out), &execution),
        Command::Run {
            study,
            out,
            execution,
        } => {
            let out = out.unwrap_or(study.default_folder());
            run::run(study.open()?, &Folder::at(&out), &execution)
        }
        Command::Reproduce {
            papers,
            out,
            execution,
        } => {
            let out = out.unwrap_or(papers.overrides.default_folder("papers".as_ref()));
            reproduce::reproduce(&papers, &out, &execution)
        }
        Command::Plan { study, out } => plan::show(study.open()?, out.as_deref().map(Folder::at)),
        Command::Report {
            folder,
            merge,
            study,
        } => report::again(&Folder::at(&folder), study.as_deref(), &merge),
        Command::Replay(flags) => print(&format!(
            "Replay: {}",
            crate::replay::replay(&flags)?.display()
        )),
        Command::Completions { shell } => print(&completions::script(shell)?),
        Command::Keys => print(&keys::page()),
        Command::Repeat { record } => repeat::repeat(&record),
        Command::Bench(flags) => bench::run(&flags),
        Command::Protocols { markdown: true, .. } => print(&catalogue::markdown()?),
        Command::Protocols { names, .. } => print(&catalogue::text(&names)?),
        Command::Tune { .. } => {
            bail!("tuning builds the tool anew, so run ./manet tune in its checkout")
        }
        Command::Facts => print(&facts()?),
        Command::Worker {
            parent,
            records,
            scratch,
        } => child::work(parent, &records, &scratch),
        Command::SlurmTask {
            job_folder,
            study,
            task,
            tasks,
            timeout,
        } => {
            let (index, count) = (task.get(), tasks.get());
            slurm::work(&job_folder, &study, Shard { index, count }, timeout)
        }
    }
}

fn facts() -> Result<String> {
    let code = Code::current()?;
    let facts = serde_json::json!({
        "ns3": code.ns3,
        "ns3_build": code.ns3_build,
        "include": env!("MANET_NS3_INCLUDE"),
        "protocols": crate::study::protocols::names(),
    });
    Ok(facts.to_string())
}

/// Writes lines to standard output. A reader that has seen enough, as `head` has, is no fault.
fn print(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}
