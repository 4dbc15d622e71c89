//! An idea in Python sees what a rule in Rust sees, and gives the same results.

use std::path::Path;

use manet_core::idea::{Idea, OnDemandRule, Own};
use manet_core::{Config, Family, LinkReadings};
use manet_sim::idea;

use crate::*;

fn in_python(file: &Path, scenario: &Keys) -> Outcome {
    let world = scenario.world();
    let attributes = idea::describe(file).unwrap().attributes.into_iter();
    let defaults = attributes
        .map(|(name, value)| (name, value.to_string()))
        .collect();
    let outcome = idea::simulate(&scenario.scenario(), &world, file, &defaults, 1, None);
    checked(
        &Routing::new("an idea"),
        outcome.unwrap_or_else(|error| panic!("{error}")),
    )
}

fn example(name: &str, scenario: &Keys) -> Outcome {
    in_python(
        &Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../../examples/ideas")
            .join(name),
        scenario,
    )
}

fn of_text(code: &str, scenario: &Keys) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("idea.py");
    std::fs::write(&file, format!("import math, manet\n{code}")).unwrap();
    in_python(&file, scenario)
}

/// Away from the defaults: RTS/CTS, fading, TCP with failures, and another radio.
fn variations() -> Vec<Keys> {
    let changes = [
        json!({}),
        json!({"radio.rts_cts": true, "radio.nakagami_m": 2}),
        json!({"traffic.kind": "ftp", "failures.share": 0.3, "duration": 4}),
        json!({"radio.standard": "802.11n"}),
    ];
    changes.map(|change| restless().with(change)).into()
}

#[derive(Clone, Debug)]
struct StrongLinks;

impl OnDemandRule for StrongLinks {
    fn copy(&self) -> Box<dyn OnDemandRule> {
        Box::new(Self)
    }

    fn link_cost(&mut self, _: &Own, link: &LinkReadings) -> f64 {
        if link.signal.unwrap().dbm < -60.0 {
            3.0
        } else {
            1.0
        }
    }
}

#[test]
fn a_link_cost_in_python_equals_the_same_in_rust() {
    for scenario in variations() {
        let (world, config) = (scenario.world(), Config::for_idea(Family::OnDemand));
        let rule = || Idea::OnDemand(Box::new(StrongLinks));
        let in_rust =
            idea::simulate_in_rust(&scenario.scenario(), &world, config, rule, 1).unwrap();
        assert!(in_rust.scalars["delivered"] > 10.0);
        assert_eq!(example("strong_links.py", &scenario), in_rust);
    }
}

#[test]
fn greedy_forwarding_in_python_equals_gpsr_without_its_perimeters() {
    for scenario in variations() {
        let in_rust = run_with(&with("gpsr", &[("Planarisation", "none")]), &scenario);
        let in_python = example("greedy.py", &scenario);
        assert!(in_rust.scalars["delivered"] > 10.0);
        // Only the idea keeps readings of its links.
        let but_state = |outcome: Outcome| {
            let scalars = outcome
                .scalars
                .into_iter()
                .filter(|(name, _)| !name.contains("entries"));
            (scalars.collect::<Vec<_>>(), outcome.nodes)
        };
        assert_eq!(but_state(in_python), but_state(in_rust));
    }
}

#[test]
fn every_example_delivers_and_repeats() {
    let scenario = restless();
    for name in ["link_lifetime.py", "q_learning.py", "trained.py"] {
        let outcome = example(name, &scenario);
        assert!(
            outcome.scalars["pdr"] > 0.5 * outcome.scalars["reachable"],
            "{name}: {outcome:?}"
        );
        assert_eq!(outcome, example(name, &scenario), "{name}");
    }
}

#[test]
fn a_hop_by_hop_idea_reads_true_values() {
    let settings = line(&[0.0, 100.0, 300.0]).with(json!({"battery": {"energy": 200}}));
    let code = r#"
class Checks(manet.HopByHop):
    hops = 0
    def beacon(self, node, neighbours):
        return {node.id: 0.5, 77: node.position[0]}
    def hop_done(self, node, hop):
        assert (hop.neighbour, hop.destination, hop.acknowledged) == (node.id + 1, 2, True), hop
        assert 0.002 < hop.took < 0.02, hop
        self.hops += 1
    def next_hop(self, node, packet, neighbours):
        ahead = neighbours[-1]
        assert node.position == ([0, 100][node.id], 0, 0) and node.velocity == (0, 0, 0), node
        assert node.queue_capacity == 50 and 0.9 < node.battery < 1 and 1 <= node.time < 5, node
        assert (packet.source, packet.destination, packet.ttl) == (0, 2, 64 - node.id), packet
        assert packet.previous_hop == [None, 0][node.id] and packet.destination_position == (300, 0, 0)
        assert ahead.beacon == {ahead.id: 0.5, 77: ahead.position[0]}, ahead
        assert (ahead.acknowledged, ahead.failed) == (self.hops, 0), ahead
        assert ahead.overheard == [self.hops, 0][node.id] and ahead.silence <= ahead.age, ahead
        if node.id == 1:
            # Two-ray ground: twice the distance costs 12 dB.
            assert math.isclose(neighbours[0].signal_dbm - ahead.signal_dbm, 12.04, abs_tol=0.01)
        return ahead
"#;
    assert_scalars(&of_text(code, &settings), &[("delivered", 12.0)]);
}

#[test]
fn a_relay_can_refuse_requests() {
    let code = "class Refuses(manet.OnDemand):
    def relays_request(self, node, link, request):
        assert (request.source, request.destination, request.hops, link.id) == (0, 3, node.id, node.id - 1)
        return request.cost < LIMIT";
    for (limit, delivered) in [("2", 0.0), ("3", 12.0)] {
        let outcome = of_text(
            &code.replace("LIMIT", limit),
            &line(&[0.0, 200.0, 400.0, 600.0]),
        );
        assert_scalars(&outcome, &[("delivered", delivered)]);
    }
}

#[test]
fn an_idea_is_attacked_like_any_protocol_and_can_defend_itself() {
    let scenario = attacks::with_a_way_round("grayhole");
    for name in ["greedy.py", "strong_links.py"] {
        assert!(
            example(name, &scenario).scalars["lost_attacker"] > 40.0,
            "{name}"
        );
    }
    let defended = example("strict_watchdog.py", &scenario);
    assert!(defended.scalars["lost_attacker"] < 15.0, "{defended:?}");
    assert_scalars(
        &defended,
        &[("attackers_found", 1.0), ("honest_accused", 0.0)],
    );
}
