//! Runs one scenario in ns-3 and accounts for every packet.
//!
//! The C++ in `cpp/` builds nodes, radios and applications and reports what happens. The Rust here
//! plans the run, keeps the books and works out the metrics. `docs/reference/simulation.md` describes the
//! model.

mod airtime;
mod baselines;
mod bridge;
mod broadcasts;
mod causes;
mod control;
mod energy;
mod error;
#[doc(hidden)]
pub mod film;
mod flow_paths;
#[doc(hidden)]
pub mod idea;
mod ledger;
mod link_table;
mod metrics;
mod neighbours;
mod observation_table;
mod packet_table;
mod plan;
mod radio;
mod routing;
mod run;
mod standards;
mod statistics;
mod summary;
mod tally;
mod topology;
mod traffic;
mod verdicts;

use std::net::Ipv4Addr;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use manet_scenario::outcome::Outcome;
use manet_scenario::{Scenario, World};

pub use baselines::{BASELINES, Baseline, Parameter, baseline_parameters};
pub use error::Error;
pub use routing::Routing;

const NS3_MINOR: u32 = match u32::from_str_radix(env!("MANET_NS3_MINOR"), 10) {
    Ok(minor) => minor,
    Err(_) => panic!("the build script gives a number"),
};

/// Where a run writes the files that its scenario's `output` asks for.
#[derive(Clone, Copy, Debug)]
pub struct Traces<'a> {
    pub dir: &'a Path,
    /// The seconds from and until which it is also recorded for a replay.
    pub film: Option<[f64; 2]>,
}

impl<'a> Traces<'a> {
    pub fn at(dir: &'a Path) -> Self {
        Self { dir, film: None }
    }
}

/// Replays `world`, which is run number `run` of `scenario`, with one protocol.
///
/// Calls from several threads take turns, since ns-3 runs one simulation in a process at a time.
pub fn simulate(
    scenario: &Scenario,
    world: &World,
    routing: &Routing,
    run: u32,
    traces: Option<Traces<'_>>,
) -> Result<Outcome, Error> {
    let _ns3 = bridge::lock_ns3();
    check_size(&routing.name, world.node_count(), world.largest_packet())?;
    check_attack(&routing.name, scenario)?;
    let plan = plan::plan(scenario, world, routing.plan()?, run, traces)?;
    carry_out(&plan, scenario, world, traces, Default::default())
}

/// The caller holds the ns-3 lock. The run ends early once it `should_abort`.
fn carry_out(
    plan: &bridge::Plan,
    scenario: &Scenario,
    world: &World,
    traces: Option<Traces<'_>>,
    should_abort: Arc<AtomicBool>,
) -> Result<Outcome, Error> {
    let film = traces.and_then(|traces| traces.film);
    let mut run = run::Run::new(scenario, world, plan, film, should_abort);
    bridge::simulate(plan, &mut run).map_err(|fault| Error::Simulator(fault.to_string()))?;
    run.finish(scenario, world, traces.map(|traces| traces.dir))
}

/// Whether [`simulate`] would accept a protocol's name and parameters.
pub fn check(routing: &Routing) -> Result<(), Error> {
    let _ns3 = bridge::lock_ns3();
    routing.plan().map(drop)
}

/// Whether this release of ns-3 has the radio of a valid scenario.
pub fn check_scenario(scenario: &Scenario) -> Result<(), Error> {
    radio::check_release(scenario, NS3_MINOR)
}

/// Whether the protocol called `name` can run with that many nodes, and with that many bytes of
/// data in a packet.
pub fn check_size(name: &str, nodes: u32, packet_size: u32) -> Result<(), Error> {
    Baseline::named(name).map_or(Ok(()), |baseline| baseline.check_size(nodes, packet_size))
}

/// Whether the scenario's attackers, if it has any, can act on the protocol called `name`.
pub fn check_attack(name: &str, scenario: &Scenario) -> Result<(), Error> {
    let is_dsr = Baseline::named(name).is_some_and(|it| it.family == bridge::Family::Dsr);
    match is_dsr && scenario.attack.is_some() {
        true => Err(Error::AttackOnDsr),
        false => Ok(()),
    }
}

/// The release of ns-3 that runs the simulations, such as `3.37`.
pub fn ns3_version() -> String {
    format!("3.{NS3_MINOR}")
}

/// Node 0, as in `cpp/reporter.h`.
const FIRST_ADDRESS: u32 = 0x0a00_0001;

fn address_of(node: u32) -> Ipv4Addr {
    (FIRST_ADDRESS + node).into()
}

fn seconds(nanoseconds: i64) -> f64 {
    nanoseconds as f64 / 1e9
}

fn nanoseconds(seconds: f64) -> i64 {
    (seconds * 1e9).round() as i64
}
