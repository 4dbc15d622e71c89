//! Small scenarios in real ns-3. They share one binary, so that ns-3 is linked once.

mod accounting;
mod airtime;
mod attacks;
mod back_pressure;
mod bad_input;
mod batteries_and_failures;
mod dsr;
mod heights;
mod ideas;
mod link_table;
mod mechanisms;
mod radio;
mod random_scenarios;
mod readings;
mod repeatability;
mod retries;
mod standards;
mod traffic;

use manet_scenario::outcome::{METRICS, Outcome};
use manet_scenario::settings::MobilityModel;
use manet_scenario::{Scenario, Settings, Standard, World};
use manet_sim::{BASELINES, Routing};

/// Every protocol of the registry and every baseline.
fn all_protocols() -> Vec<&'static str> {
    let ours = manet_core::protocols().iter().map(|protocol| protocol.name);
    ours.chain(BASELINES.iter().map(|b| b.name)).collect()
}

/// Nodes at rest on a line, with a flow of four packets a second from the first to the last
/// between 1 and 4 s.
fn line(xs: &[f64]) -> Settings {
    let mut settings = Settings {
        duration: 5.0,
        ..Settings::default()
    };
    settings.nodes.count = xs.len() as u32;
    settings.mobility.model = MobilityModel::Static;
    settings.mobility.positions = xs.iter().map(|&x| [x, 0.0]).collect();
    settings.traffic.pairs = vec![[0, xs.len() as u32 - 1]];
    settings.traffic.start = Some([1.0, 1.0]);
    settings.traffic.stop = Some(4.0);
    settings.output.sample_interval = 1.0;
    settings
}

/// A few fast nodes whose links keep breaking.
fn restless() -> Settings {
    let mut settings = Settings {
        duration: 8.0,
        ..Settings::default()
    };
    settings.nodes.count = 12;
    settings.nodes.area = [1100.0, 300.0];
    settings.mobility.speed = [30.0, 60.0];
    settings.traffic.flows = 4;
    settings.output.sample_interval = 1.0;
    settings
}

/// `settings` on a standard at its usual rate.
fn on(standard: Standard, settings: Settings) -> Scenario {
    let mut scenario = Scenario::from(settings);
    scenario.extras.standard = standard;
    scenario.settings.radio.rate = standard.usual_rate();
    scenario
}

fn run(protocol: &str, settings: &Settings) -> Outcome {
    run_with(&Routing::new(protocol), settings)
}

fn run_with(routing: &Routing, settings: &Settings) -> Outcome {
    replay(routing, settings, &World::generate(settings, 1).unwrap())
}

fn replay(routing: &Routing, settings: &Settings, world: &World) -> Outcome {
    checked(
        routing,
        manet_sim::simulate(settings, world, routing, 1, None).unwrap(),
    )
}

fn run_scenario(routing: &Routing, scenario: &Scenario) -> Outcome {
    let world = scenario.world(1).unwrap();
    checked(
        routing,
        manet_sim::simulate_scenario(scenario, &world, routing, 1, None).unwrap(),
    )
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
    outcome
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
