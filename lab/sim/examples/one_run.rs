//! Runs one simulation and prints its metrics, for work on the protocols or the scenario.
//!
//! ```sh
//! cargo run --release -p manet-sim --example one_run -- aomdv run=2 traffic.flows=20 MaxPaths=2
//! ```
//!
//! A key that starts in upper case is a parameter of the protocol, `run` the run's number, and any
//! other a field of `Settings`, with a JSON value in SI units. Traces go to the current folder.

use std::error::Error;
use std::path::Path;

use manet_scenario::outcome::METRICS;
use manet_scenario::{Settings, World};
use manet_sim::Routing;
use serde_json::{Value, json};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let mut routing = Routing::new(&arguments.next().ok_or("name a protocol")?);
    let mut settings = serde_json::to_value(Settings::default())?;
    let mut run = 1;
    for argument in arguments {
        let (key, text) = argument.split_once('=').ok_or("expected KEY=VALUE")?;
        if key == "run" {
            run = text.parse()?;
        } else if key.starts_with(char::is_uppercase) {
            routing.parameters.push((key.to_owned(), text.to_owned()));
        } else {
            let pointer = format!("/{}", key.replace('.', "/"));
            let field: Option<&mut Value> = settings.pointer_mut(&pointer);
            *field.ok_or(format!("no setting {key}"))? =
                serde_json::from_str(text).unwrap_or(json!(text));
        }
    }
    let settings: Settings = serde_json::from_value(settings)?;
    let world = World::generate(&settings, run)?;
    let outcome = manet_sim::simulate(&settings, &world, &routing, run, Some(Path::new(".")))?;
    for metric in METRICS {
        if let Some(value) = outcome.get(metric.name).filter(|&value| value != 0.0) {
            print!("{}={} ", metric.name, (value * 1e4).round() / 1e4);
        }
    }
    println!();
    Ok(())
}
