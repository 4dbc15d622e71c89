//! `manet repeat`: one simulation in the foreground, where a debugger and `NS_LOG` reach it.

use super::print;
use crate::execution::child;
use crate::folder::files::{self, Stored};
use crate::folder::record::{Measured, Simulation};
use crate::note;
use anyhow::{Result, ensure};
use manet_scenario::metrics::{METRICS, split_class};
use std::path::Path;

pub fn repeat(record: &Path) -> Result<()> {
    for name in child::NS3_OVERRIDES {
        let is_unset = std::env::var_os(name).is_none();
        ensure!(
            is_unset,
            "unset {name}, with which ns-3 would run another simulation"
        );
    }
    let simulation: Simulation = files::read_json(record)?.required(record)?;
    if let Err(difference) = child::check_code(&simulation.case.code) {
        note(format_args!("warning: {difference}"));
    }
    let records = record.with_file_name("..");
    let outcome = child::simulate(&simulation, &records, None)?;
    let of_classes = outcome
        .scalars
        .keys()
        .filter(|name| split_class(name).0.is_some());
    let names = METRICS
        .iter()
        .map(|metric| metric.name)
        .chain(of_classes.map(String::as_str));
    let lines = names.filter_map(|name| Some(format!("{name} = {}\n", outcome.get(name)?)));
    print(&lines.collect::<String>())?;
    if let Stored::Found(Measured {
        outcome: stored, ..
    }) = files::read_json(record)?
    {
        ensure!(
            simulation.repeats(outcome, &stored),
            "this differs from the stored result"
        );
        note("This equals the stored result.");
    }
    Ok(())
}
