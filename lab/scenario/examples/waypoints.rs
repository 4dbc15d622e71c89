//! Prints the waypoints that movement files give a run, as CSV. How they were read goes to stderr.
//!
//! Usage: `waypoints [--check] KEYS`, where KEYS is JSON such as `{"mobility.files": ["logs"]}`, in
//! SI units. With `--check` it only checks the files, as `manet plan` does.

use manet_scenario::keys::Values;
use manet_scenario::{InputChecker, Scenario};
use std::error::Error;
use std::io::{BufWriter, Write, stdout};
use std::process::ExitCode;

fn main() -> ExitCode {
    let printed = print().inspect_err(|error| eprintln!("{error}"));
    printed.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn print() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let mut values = Values {
        keys: serde_json::from_str(arguments.last().ok_or("give the keys as JSON")?)?,
        ..Values::default()
    };
    values.keys.insert("mobility.model".into(), "file".into());
    let scenario = Scenario::from_values(&values)?.0.with_files_of(1);
    let examined = InputChecker::default().examine(&scenario, 1)?;
    let findings = examined.traces.iter().flat_map(|trace| &trace.1);
    findings.for_each(|sentence| eprintln!("{sentence}."));
    examined
        .inputs
        .warnings
        .iter()
        .for_each(|it| eprintln!("warning: {it}"));
    if arguments[0] == "--check" {
        return Ok(());
    }
    let mut out = BufWriter::new(stdout().lock());
    writeln!(out, "node,name,time,x,y,z,is_on")?;
    for (number, node) in scenario.world(1)?.nodes.iter().enumerate() {
        for (time, place) in node.track.places() {
            let ([x, y, z], is_on) = (<[f64; 3]>::from(place), node.is_on_at(time));
            writeln!(out, "{number},{},{time},{x},{y},{z},{is_on}", node.name)?;
        }
    }
    Ok(out.flush()?)
}
