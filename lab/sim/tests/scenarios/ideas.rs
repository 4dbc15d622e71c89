//! An idea in Python sees what a rule in Rust sees, and gives the same results.

use std::path::Path;

use manet_core::idea::{Idea, OnDemandRule, Own};
use manet_core::{Config, Family, LinkReadings};
use manet_sim::idea;

use crate::*;

fn in_python(file: &Path, scenario: &Keys) -> Outcome {
    let world = scenario.world();
    let description = idea::describe(file).unwrap();
    let config = description.config();
    let text = |(name, value): (String, serde_json::Value)| match config.value(&name) {
        Some(manet_core::Value::Span(_)) => (name, format!("{value}s")),
        _ => (name, value.to_string()),
    };
    let defaults = description.attributes.into_iter().map(text).collect();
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

/// Only an idea keeps readings of its links, so its count of entries differs.
fn but_state(outcome: Outcome) -> impl PartialEq + std::fmt::Debug {
    let scalars = outcome.scalars.into_iter();
    let scalars = scalars.filter(|(name, _)| !name.contains("entries"));
    (scalars.collect::<Vec<_>>(), outcome.nodes)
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

#[test]
fn a_link_state_idea_that_changes_nothing_equals_olsr() {
    let code = "class Same(manet.LinkState):\n  def choose_willingness(self, node): return 3";
    let scenario = restless().with(json!({"duration": 12, "traffic.start": [7, 8]}));
    let outcome = run("olsr", &scenario);
    assert!(outcome.scalars["delivered"] > 10.0);
    assert_eq!(but_state(of_text(code, &scenario)), but_state(outcome));
}

#[test]
fn a_link_state_idea_sees_its_neighbours_and_its_costs_steer_the_packets() {
    for dear in [1, 2] {
        let code = format!(
            "class Avoid(manet.LinkState):
  def link_cost(self, node, link):
    if node.id == 0 and node.time > 10:
      assert (link.reaches, link.willingness) == ({{3}}, 3), link
      assert min(link.reception, link.reverse_reception) > 0.7 and link.signal_dbm < -60, link
    return 2.5 if link.id == {dear} else 1"
        );
        let outcome = of_text(&code, &olsr::diamond());
        let relayed = [dear, 3 - dear].map(|node| outcome.nodes[node].relayed);
        assert_eq!(relayed, [0, 40]);
    }
}

#[test]
fn the_example_with_batteries_spares_the_emptier_relay() {
    // The others have no battery, which counts as a full one. OLSR's own rule takes the lower number.
    let scenario = olsr::diamond().with(json!({
        "groups": ["weak", "mains"],
        "groups.weak.mobility.positions": [[200, 50]],
        "groups.weak.battery": {"energy": 40, "idle_power": 1},
        "groups.mains.mobility.positions": [[0, 0], [200, -50], [400, 0]],
        "traffic.pairs": [[1, 3]],
    }));
    let outcomes = [
        run("olsr", &scenario),
        example("battery_relays.py", &scenario),
    ];
    let relayed = outcomes.map(|outcome| [0, 2].map(|node| outcome.nodes[node].relayed));
    assert_eq!(relayed, [[40, 0], [0, 40]]);
}

#[test]
fn the_example_with_etx_takes_two_good_links_in_place_of_one_that_fades() {
    let scenario = line(&[0.0, 125.0, 250.0]).with(json!({
        "duration": 51,
        "traffic": {"start": [30, 30], "stop": 50},
        "radio.nakagami_m": 1,
    }));
    let hops =
        [run("rfc-olsr", &scenario), example("etx.py", &scenario)].map(|it| it.scalars["hops"]);
    assert!(hops[0] < 1.5 && hops[1] > 1.9, "{hops:?}");
}

#[test]
fn a_wrong_answer_of_a_link_state_idea_says_what_is_allowed() {
    for (method, advice) in [
        (
            "choose_relays(self, node, neighbours): pass",
            "a list of some of the objects in neighbours",
        ),
        (
            "choose_relays(self, node, neighbours): return [7]",
            "a list of some of the objects",
        ),
        (
            "choose_willingness(self, node): return 2.5",
            "a whole number from 0 to 7",
        ),
        (
            "link_cost(self, node, link): return link.position",
            "do not tell how a neighbour moves",
        ),
        (
            "choose_relays(self, node, neighbours): return [n for n in neighbours if n.reverse_reception]",
            "give your class the method link_cost",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let (file, settings) = (folder.path().join("idea.py"), olsr::diamond());
        std::fs::write(
            &file,
            format!("import manet\nclass Mine(manet.LinkState):\n  def {method}"),
        )
        .unwrap();
        let outcome = idea::simulate(
            &settings.scenario(),
            &settings.world(),
            &file,
            &[].into(),
            1,
            None,
        );
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(advice), "{message}");
    }
}
