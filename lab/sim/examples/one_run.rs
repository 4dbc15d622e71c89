//! Runs one simulation and prints its metrics, for work on the protocols or the scenario.
//!
//! ```sh
//! cargo run --release -p manet-sim --example one_run -- aomdv run=2 traffic.flows=20 MaxPaths=2
//! ```
//!
//! A key that starts in upper case is a parameter of the protocol, `run` the run's number, and any
//! other a key of a study, with a JSON value in SI units: `'mobility.speed=[1,5]'`. Groups and
//! classes come in the order of their first keys. Traces go to the current folder.

use std::error::Error;
use std::path::Path;

use manet_scenario::Scenario;
use manet_scenario::keys::{self, Owner, Values};
use manet_sim::{Routing, Traces};
use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let mut routing = Routing::new(&arguments.next().ok_or("name a protocol")?);
    let mut values = Values::default();
    let mut run = 1;
    for argument in arguments {
        let (key, text) = argument.split_once('=').ok_or("expected KEY=VALUE")?;
        if key == "run" {
            run = text.parse()?;
        } else if key.starts_with(char::is_uppercase) {
            routing.parameters.push((key.to_owned(), text.to_owned()));
        } else {
            set(&mut values, key, text)?;
        }
    }
    let (scenario, sources) = Scenario::from_values(&values)?;
    if let Some(idle) = values
        .keys
        .keys()
        .find(|&key| !sources.values().any(|used| used == key))
    {
        return Err(format!("the chosen model or kind has no key {idle}").into());
    }
    let scenario = scenario.with_files_of(run);
    let (world, traces) = (scenario.world(run)?, Traces::at(Path::new(".")));
    let outcome = manet_sim::simulate(&scenario, &world, &routing, run, Some(traces))?;
    for (name, value) in outcome.scalars.iter().filter(|it| *it.1 != 0.0) {
        print!("{name}={} ", (value * 1e4).round() / 1e4);
    }
    println!();
    Ok(())
}

fn set(values: &mut Values, key: &str, text: &str) -> Result<(), String> {
    keys::find(key).ok_or(format!("no key {key}"))?;
    let value = serde_json::from_str(text).unwrap_or(json!(text));
    values.keys.insert(key.to_owned(), value);
    let (names, name) = match Owner::of(key).0 {
        Owner::Group(name) => (&mut values.groups, name),
        Owner::Class(name) => (&mut values.classes, name),
        Owner::Scenario => return Ok(()),
    };
    if !names.iter().any(|known| known == name) {
        names.push(name.to_owned());
    }
    Ok(())
}
