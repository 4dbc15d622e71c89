//! A study file is refused, or gives a study that can be written out and read back unchanged.
//!
//! The reader's source is included and not linked, as its crate needs all of ns-3. This file
//! stands in for the few questions that the reader asks the simulator, and for one type of the
//! report, whose crate is slow to build.

#![no_main]

extern crate self as manet_report;
extern crate self as manet_sim;

#[allow(dead_code, unused_imports)]
#[path = "../../../lab/src/study/mod.rs"]
mod study;

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::path::Path;

use manet_scenario::Scenario;
use study::Study;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let read = |text| Study::parse(text, Path::new("/study.toml"), Vec::new());
    let study = match read(text) {
        Ok(study) => study,
        Err(error) => return assert!(error.to_string().starts_with("/study.toml"), "{error}"),
    };
    study.warnings();
    study.notes();
    let written = study.resolved();
    let again = read(&written).unwrap_or_else(|error| panic!("{error} in\n{written}"));
    assert_eq!(again.resolved(), written);
    assert_eq!(again.presentation, study.presentation, "{written}");
    for (point, again) in study.points.iter().zip(&again.points) {
        assert_eq!(point.parameters, again.parameters, "{written}");
    }
    if let [point] = &study.points[..]
        && study.runs <= 10
        && is_quick_and_opens_no_file(&point.scenario)
    {
        // It draws a world, and may refuse one; it must not panic.
        drop(study.check_inputs());
    }
});

fn is_quick_and_opens_no_file(scenario: &Scenario) -> bool {
    let nodes: u32 = scenario.groups.iter().filter_map(|it| it.nodes.count).sum();
    scenario.files().is_empty() && f64::from(nodes) * scenario.run.duration <= 20_000.0
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Presentation {
    pub about: String,
    pub citation: String,
    pub axes: BTreeMap<String, String>,
    pub points: Vec<String>,
    pub values: BTreeMap<String, Vec<String>>,
    pub table_metrics: Vec<String>,
    pub table_label: String,
}

pub mod idea {
    use std::collections::BTreeMap;

    #[derive(Clone, Debug)]
    pub struct Description {
        pub attributes: BTreeMap<String, serde_json::Value>,
    }

    impl Description {
        pub fn config(&self) -> manet_core::Config {
            manet_core::Config::for_idea(manet_core::Family::OnDemand)
        }
    }

    pub fn describe(_file: &std::path::Path) -> Result<Description, &'static str> {
        Err("the fuzzer runs no Python")
    }
}

pub struct Baseline {
    pub name: &'static str,
    pub summary: &'static str,
}

pub struct Parameter {
    pub name: &'static str,
    pub default: &'static str,
}

pub struct Routing {
    pub name: String,
    pub parameters: Vec<(String, String)>,
}

pub const BASELINES: [Baseline; 1] = [Baseline {
    name: "ns3-aodv",
    summary: "",
}];

pub fn baseline_parameters(_baseline: &str) -> Vec<Parameter> {
    let (name, default) = ("HelloInterval", "1s");
    vec![Parameter { name, default }]
}

pub fn check_attack(_name: &str, _scenario: &Scenario) -> Result<(), Error> {
    Ok(())
}

pub fn check(_routing: &Routing) -> Result<(), Infallible> {
    Ok(())
}

#[derive(Debug)]
pub enum Error {
    UnreceivableRate { mbps: f64 },
    LacksRadio { key: &'static str },
    Other,
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{self:?}")
    }
}

pub fn check_size(_name: &str, _nodes: u32, _bytes: u32) -> Result<(), Error> {
    Ok(())
}

pub fn check_scenario(_scenario: &Scenario) -> Result<(), Error> {
    Ok(())
}
