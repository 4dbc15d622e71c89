//! Small scenarios in real ns-3. They share one binary, so that ns-3 is linked once.

mod accounting;
mod airtime;
mod attacks;
mod back_pressure;
mod bad_input;
mod batteries_and_failures;
mod broadcasts;
mod classes;
mod dsr;
mod heights;
mod ideas;
#[path = "../../../scenario/tests/scenario/keys.rs"]
mod keys;
mod link_budgets;
mod link_table;
mod mechanisms;
mod olsr;
mod priority;
mod radio;
#[path = "../../../scenario/tests/scenario/random_keys.rs"]
mod random_keys;
mod random_scenarios;
mod readings;
mod repeatability;
mod retries;
mod sites;
mod standards;
mod traffic;

use std::path::Path;

use keys::{Keys, keys};
use manet_scenario::World;
use manet_scenario::metrics::{METRICS, class_metrics};
use manet_scenario::model::Standard;
use manet_scenario::outcome::{Destination, FlowOutcome, Outcome};
use manet_sim::{BASELINES, Routing, Traces};
use serde_json::{Value as Json, json};

/// Every protocol of the registry and every baseline.
fn all_protocols() -> Vec<&'static str> {
    let ours = manet_core::protocols().iter().map(|protocol| protocol.name);
    ours.chain(BASELINES.iter().map(|b| b.name)).collect()
}

/// Nodes at rest, with a flow of four packets a second from the first to the last, from 1 to 4 s.
fn placed<const AXES: usize>(places: &[[f64; AXES]]) -> Keys {
    keys(json!({
        "duration": 5,
        "mobility.model": "static",
        "mobility.positions": Vec::from_iter(places.iter().map(|place| &place[..])),
        "traffic": {"pairs": [[0, places.len() - 1]], "start": [1, 1], "stop": 4},
        "output.sample_interval": 1,
    }))
}

/// The same on a line.
fn line(xs: &[f64]) -> Keys {
    placed(&Vec::from_iter(xs.iter().map(|&x| [x, 0.0])))
}

/// A few fast nodes whose links keep breaking.
fn restless() -> Keys {
    keys(json!({
        "duration": 8,
        "nodes": {"count": 12, "area": [1100, 300]},
        "mobility.speed": [30, 60],
        "traffic.flows": 4,
        "output.sample_interval": 1,
    }))
}

/// `settings` on a standard at its usual rate.
fn on(standard: Standard, settings: Keys) -> Keys {
    settings.with(json!({"radio.standard": standard}))
}

fn run(protocol: &str, settings: &Keys) -> Outcome {
    run_with(&Routing::new(protocol), settings)
}

fn run_with(routing: &Routing, settings: &Keys) -> Outcome {
    replay(routing, settings, &settings.world())
}

fn replay(routing: &Routing, settings: &Keys, world: &World) -> Outcome {
    let outcome = manet_sim::simulate(&settings.scenario(), world, routing, 1, None);
    checked(routing, outcome.unwrap())
}

/// Writes the files that `output` asks for into `dir`.
fn run_into(dir: &Path, protocol: &str, settings: &Keys) -> Outcome {
    let (scenario, routing) = (settings.scenario(), Routing::new(protocol));
    let outcome = manet_sim::simulate(
        &scenario,
        &settings.world(),
        &routing,
        1,
        Some(Traces::at(dir)),
    );
    checked(&routing, outcome.unwrap())
}

fn can_run(settings: &Keys) -> bool {
    let scenario = settings.scenario();
    scenario.world(1).is_ok() && manet_sim::check_scenario(&scenario).is_ok()
}

/// Checks what must hold after any run.
fn checked(routing: &Routing, outcome: Outcome) -> Outcome {
    let context = format!("{}: {:?}", routing.name, outcome.scalars);
    let causes = METRICS.iter().filter(|m| m.loss_cause().is_some());
    let lost: f64 = causes.map(|cause| outcome.scalars[cause.name]).sum();
    let (sent, delivered) = (outcome.scalars["sent"], outcome.scalars["delivered"]);
    assert_eq!(lost, sent - delivered, "{context}");
    assert_eq!(outcome.scalars["lost_unexplained"], 0.0, "{context}");
    assert!(outcome.scalars.values().all(|v| v.is_finite()), "{context}");
    let airtimes = outcome
        .scalars
        .iter()
        .filter(|(name, _)| name.starts_with("airtime_"));
    let whole = outcome.scalars["airtime_s"];
    let parts = airtimes.map(|(_, seconds)| seconds).sum::<f64>() - whole;
    assert!((parts - whole).abs() < 1e-6, "{context}");
    assert_flows_add_up(&outcome, &context);
    outcome
}

/// Each flow explains its losses. The flows add up to their class, and the unicast ones to the run.
fn assert_flows_add_up(outcome: &Outcome, context: &str) {
    for flow in &outcome.flows {
        let lost: u64 = flow.lost.values().sum();
        assert_eq!(flow.delivered + lost, flow.intended, "{flow:?} {context}");
        assert!(
            !flow.lost.contains_key("lost_unexplained"),
            "{flow:?} {context}"
        );
    }
    let add_up = |prefix: &str, flows: Vec<&FlowOutcome>| {
        let get = |name: &str| outcome.get(&format!("{prefix}{name}")).unwrap_or(0.0);
        let sum = |of: &dyn Fn(&FlowOutcome) -> f64| flows.iter().map(|it| of(it)).sum::<f64>();
        let intended = if prefix.is_empty() {
            "sent"
        } else {
            "intended"
        };
        for (name, total) in [
            ("sent", sum(&|it| it.sent as f64)),
            (intended, sum(&|it| it.intended as f64)),
            ("delivered", sum(&|it| it.delivered as f64)),
            (
                "data_transmissions",
                sum(&|it| it.data_transmissions as f64),
            ),
        ] {
            assert_eq!(total, get(name), "{prefix}{name} {context}");
        }
        for cause in class_metrics().filter(|it| it.loss_cause().is_some()) {
            let total = sum(&|it| it.lost.get(cause.name).map_or(0.0, |&count| count as f64));
            assert_eq!(total, get(cause.name), "{prefix}{} {context}", cause.name);
        }
        let delay = sum(&|it| it.delay_mean_ms.unwrap_or(0.0) * it.delivered as f64);
        let error = delay - get("delay_mean_ms") * get("delivered");
        assert!(
            error.abs() <= 1e-9 * delay,
            "{prefix}delay_mean_ms {context}"
        );
    };
    let flows = || outcome.flows.iter();
    add_up(
        "",
        flows()
            .filter(|it| matches!(it.destination, Destination::Node(_)))
            .collect(),
    );
    for class in outcome
        .scalars
        .keys()
        .filter_map(|name| name.strip_suffix(".sent"))
    {
        add_up(
            &format!("{class}."),
            flows().filter(|it| it.class == class).collect(),
        );
    }
}

fn with(protocol: &str, parameters: &[(&str, &str)]) -> Routing {
    let owned = |&(name, value): &(&str, &str)| (name.to_owned(), value.to_owned());
    Routing {
        name: protocol.to_owned(),
        parameters: parameters.iter().map(owned).collect(),
    }
}

#[track_caller]
fn assert_scalars(outcome: &Outcome, expected: &[(&str, f64)]) {
    for &(name, value) in expected {
        assert_eq!(outcome.get(name), Some(value), "{name}: {outcome:?}");
    }
}
