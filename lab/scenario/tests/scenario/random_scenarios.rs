//! What holds for any mix of groups, classes, failures and attackers.

use crate::random_keys::Dice;
use crate::support::*;
use manet_scenario::{InputChecker, Scenario, World};

#[test]
fn a_stored_scenario_reads_back_equal() {
    for seed in 0..100 {
        let scenario = Dice::new(seed).scenario(20.0).scenario();
        let stored = serde_json::to_string(&scenario).unwrap();
        assert_eq!(
            serde_json::from_str::<Scenario>(&stored).unwrap(),
            scenario,
            "{seed}"
        );
    }
}

#[test]
fn a_scenario_is_refused_before_its_run_or_keeps_its_promises() {
    let path = file("t,id,x,y\n0,p,0,0\n4,p,9,0\n8,q,0,0\n12,q,9,0\n19.5,r,0,0\n30,r,9,0\n");
    let passing = json!({
        "count": null,
        "mobility": {"model": "file", "file": path.to_str(), "presence": "listed"},
    });
    let mut accepted = 0;
    for seed in 0..300 {
        let mut dice = Dice::new(seed);
        let mut keys = dice.scenario(20.0).with(dice.choose(json!({
            "attack.share": [0, 0.25, 0.6, 1],
            "traffic.servers": [null, null, 1, 3],
            "traffic.while_present": [null, false, true],
        })));
        if seed % 3 == 0 {
            let group = dice.pick(&keys.0.groups);
            keys.set(&format!("groups.{group}"), passing.clone());
        }
        let scenario = keys.scenario();
        match (
            InputChecker::default().examine(&scenario, 1),
            scenario.world(1),
        ) {
            (Ok(examined), Ok(world)) => {
                assert_eq!(examined.node_count(), world.node_count());
                assert_eq!(
                    examined.class_sizes.iter().sum::<usize>(),
                    world.flow_count()
                );
                assert_traffic_is_possible(&world, seed);
                accepted += 1;
            }
            (checked, drawn) => assert_eq!(checked.err(), drawn.err(), "{seed}"),
        }
    }
    assert!(accepted > 80, "{accepted}");
}

fn assert_traffic_is_possible(world: &World, seed: u32) {
    let is_honest = |node: u32| node < world.node_count() && !world.attackers.contains(&node);
    let are_ends = |a: u32, b: u32| a != b && is_honest(a) && is_honest(b);
    let is_span = |start: f64, stop: f64| 0.0 <= start && start < stop && stop <= world.duration;
    for it in &world.flows {
        assert!(
            are_ends(it.source, it.destination) && is_span(it.start, it.stop),
            "{seed}: {it:?}"
        );
    }
    for it in &world.broadcasts {
        assert!(
            is_honest(it.source) && is_span(it.start, it.stop),
            "{seed}: {it:?}"
        );
    }
    for it in &world.exchanges {
        assert!(
            are_ends(it.client, it.server) && it.time < world.duration,
            "{seed}: {it:?}"
        );
    }
    assert!(world.flows.is_sorted_by_key(|it| it.class), "{seed}");
    assert!(world.broadcasts.is_sorted_by_key(|it| it.class), "{seed}");
}
