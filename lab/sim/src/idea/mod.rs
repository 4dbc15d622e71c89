//! Runs a user's idea: a Python file that makes the choices for one family of protocols.
//!
//! This module serves the tool, and any release may change it.

mod process;
mod rules;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use manet_core::idea::Idea;
use manet_core::{Config, Value};
use manet_ns3::ideas::{Supply, with_supply};
use manet_scenario::outcome::Outcome;
use manet_scenario::{Scenario, World};
use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::bridge::{self, Family, RoutingPlan};
use crate::{Error, Traces, plan};
use process::Python;

/// The class of the module `manet` that an idea is derived from.
#[derive(Clone, Copy, Debug, Deserialize)]
pub enum Kind {
    OnDemand,
    HopByHop,
    LinkState,
}

/// What Python finds in a file.
#[derive(Clone, Debug, Deserialize)]
pub struct Description {
    pub kind: Kind,
    /// The first line of the class's docstring, or else its name.
    pub summary: String,
    /// The class attributes that are flags, numbers or text.
    pub attributes: BTreeMap<String, Json>,
    /// The methods that it defines, of those that manet calls.
    pub methods: Vec<String>,
    /// The file itself, and those from its folder that it imports or reads, relative to the folder.
    pub files: Vec<String>,
}

impl Description {
    /// The protocol that the idea is part of, at its defaults.
    pub fn config(&self) -> Config {
        Config::for_idea(match self.kind {
            Kind::OnDemand => manet_core::Family::OnDemand,
            Kind::HopByHop => manet_core::Family::HopByHop,
            Kind::LinkState => manet_core::Family::LinkState,
        })
    }
}

/// Imports the file, and so runs its code. What it prints meanwhile goes to standard error.
pub fn describe(file: &Path) -> Result<Description, Error> {
    Ok(Python::start(file, process::Purpose::Describe)?.1)
}

/// As [`simulate`](crate::simulate), with the idea in `file`. `parameters` has
/// every class attribute, and may have others of its family's. What it prints goes to standard output.
pub fn simulate(
    scenario: &Scenario,
    world: &World,
    file: &Path,
    parameters: &BTreeMap<String, String>,
    run: u32,
    traces: Option<Traces<'_>>,
) -> Result<Outcome, Error> {
    let (mut python, description) = Python::start(file, process::Purpose::Run)?;
    let mut config = description.config();
    for (name, text) in parameters {
        if config.has(name) {
            config.set(name, text)?;
        }
    }
    config.validate()?;
    let values: BTreeMap<_, _> = description
        .attributes
        .keys()
        .filter_map(|name| {
            let text = match config.value(name) {
                Some(Value::Span(span)) => span.as_secs_f64().to_string(),
                Some(value) => value.to_string(),
                None => parameters.get(name)?.clone(),
            };
            Some((name, text))
        })
        .collect();
    python.begin(&json!({ "seed": scenario.run.seed, "run": run, "values": values }))?;

    let shared = Arc::new(rules::Shared::new(python, &description));
    let (for_rules, has_failed) = (shared.clone(), shared.has_failed.clone());
    let make = Box::new(move || for_rules.new_idea());
    let outcome = supplied(
        scenario,
        world,
        Supply { config, make },
        run,
        traces,
        has_failed,
    );
    shared.finish()?;
    outcome
}

/// The same with an idea that is written in Rust.
pub fn simulate_in_rust(
    scenario: &Scenario,
    world: &World,
    config: Config,
    make: impl Fn() -> Idea + 'static,
    run: u32,
) -> Result<Outcome, Error> {
    let make = Box::new(make);
    supplied(
        scenario,
        world,
        Supply { config, make },
        run,
        None,
        Arc::default(),
    )
}

fn supplied(
    scenario: &Scenario,
    world: &World,
    supply: Supply,
    run: u32,
    traces: Option<Traces<'_>>,
    has_failed: Arc<AtomicBool>,
) -> Result<Outcome, Error> {
    let _ns3 = bridge::lock_ns3();
    let routing = RoutingPlan {
        family: Family::Manet,
        name: supply.config.protocol().name.to_owned(),
        settings: Vec::new(),
    };
    let plan = plan::plan(scenario, world, routing, run, traces)?;
    with_supply(supply, || {
        crate::carry_out(&plan, scenario, world, traces, has_failed)
    })
}
