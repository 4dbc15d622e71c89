//! What an idea costs in Python, beside the same rule in Rust: CPU time on the classic scenario.
//!
//! `cargo run --release -p manet-sim --example python_cost -- SECONDS RUNS`

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;

use manet_core::idea::{Candidate, Choice, HopByHopRule, Idea, OnDemandRule, Own, Trip};
use manet_core::{Config, Family, LinkReadings};
use manet_scenario::Scenario;
use manet_sim::idea;

#[derive(Debug)]
struct StrongLinks;

impl OnDemandRule for StrongLinks {
    fn copy(&self) -> Box<dyn OnDemandRule> {
        Box::new(Self)
    }

    fn link_cost(&mut self, _: &Own, link: &LinkReadings) -> f64 {
        if link.signal.is_some_and(|signal| signal.dbm >= -60.0) {
            1.0
        } else {
            3.0
        }
    }
}

#[derive(Debug)]
struct Greedy;

impl HopByHopRule for Greedy {
    fn copy(&self) -> Box<dyn HopByHopRule> {
        Box::new(Self)
    }

    fn next_hop(&mut self, own: &Own, trip: &mut Trip, neighbours: &[Candidate]) -> Choice {
        let goal = trip.destination_position.unwrap_or_default();
        let left = |at: [f64; 3]| {
            (0..3)
                .map(|axis| (at[axis] - goal[axis]).powi(2))
                .sum::<f64>()
        };
        let ranked = neighbours.iter().map(|Candidate { link, .. }| {
            match link.neighbour.address == trip.destination {
                true => (-1.0, link.neighbour),
                false => (link.position.map_or(f64::INFINITY, left), link.neighbour),
            }
        });
        let best = ranked
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|best| best.0 < left(own.position));
        best.map_or(Choice::NoWay, |best| Choice::Forward(best.1))
    }
}

/// The clock ticks of this process and of its children that have ended.
fn ticks() -> Result<f64, Box<dyn Error>> {
    let status = std::fs::read_to_string("/proc/self/stat")?;
    let fields = status
        .rsplit(')')
        .next()
        .unwrap_or_default()
        .split_whitespace();
    Ok(fields
        .skip(11)
        .take(4)
        .map(str::parse::<f64>)
        .sum::<Result<_, _>>()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |index| {
        std::env::args()
            .nth(index)
            .ok_or("give the seconds and the runs")
    };
    let mut scenario = Scenario::default();
    scenario.run.duration = argument(1)?.parse()?;
    for (name, family) in [
        ("strong_links.py", Family::OnDemand),
        ("greedy.py", Family::HopByHop),
    ] {
        let file = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../../examples/ideas")
            .join(name);
        let rule = move || match family {
            Family::OnDemand => Idea::OnDemand(Box::new(StrongLinks)),
            _ => Idea::HopByHop(Box::new(Greedy)),
        };
        let (mut rust, mut python, mut are_equal) = (0.0, 0.0, true);
        for run in 1..=argument(2)?.parse()? {
            let (world, start) = (scenario.world(run)?, ticks()?);
            let in_rust =
                idea::simulate_in_rust(&scenario, &world, Config::for_idea(family), rule, run)?;
            let middle = ticks()?;
            are_equal &=
                in_rust == idea::simulate(&scenario, &world, &file, &BTreeMap::new(), run, None)?;
            (rust, python) = (rust + middle - start, python + ticks()? - middle);
        }
        println!(
            "{name}: {:.2} times Rust's CPU time; equal results: {are_equal}",
            python / rust
        );
    }
    Ok(())
}
