use crate::support::*;
use manet_scenario::World;

fn with_attackers(share: f64) -> Keys {
    keys(json!({"attack.kind": "blackhole", "attack.share": share}))
}

#[test]
fn attackers_leave_movement_and_traffic_alone_and_a_larger_share_adds_to_them() {
    let honest = Keys::default().scenario();
    let mut of_each_run = Vec::new();
    for run in 1..=5 {
        let world = honest.world(run).unwrap();
        assert!(world.attackers.is_empty());
        let [few, many] = [0.1, 0.3].map(|share| {
            let mut attacked = with_attackers(share).scenario().world(run).unwrap();
            let attackers = std::mem::take(&mut attacked.attackers);
            assert_eq!(attacked, world);
            attackers
        });
        assert_eq!((few.len(), many.len()), (5, 15));
        assert!(few.iter().all(|node| many.contains(node)));
        assert!(!of_each_run.contains(&few));
        of_each_run.push(few);
    }
}

#[test]
fn no_traffic_starts_or_ends_at_an_attacker_however_much_there_is() {
    for kind in ["cbr", "request-response"] {
        let busy = json!({"traffic.kind": kind, "traffic.flows": 45});
        let scenario = with_attackers(0.4).with(busy).scenario();
        for run in 1..=5 {
            let world = scenario.world(run).unwrap();
            let attackers = &world.attackers;
            let flows = world.flows.iter().map(|it| [it.source, it.destination]);
            let pairs: Vec<_> = flows
                .chain(world.exchanges.iter().map(|it| [it.client, it.server]))
                .collect();
            assert!(pairs.len() >= 45 && attackers.len() == 20);
            for [from, to] in pairs {
                assert!(from != to && !attackers.contains(&from) && !attackers.contains(&to));
            }
        }
    }
}

/// Nodes 0 to 19 report to node 20, and 21 to 30 only relay.
fn reporting() -> Keys {
    keys(json!({
        "groups": ["drones", "base", "relays"],
        "groups.drones.count": 20, "groups.base.count": 1, "groups.relays.count": 10,
        "traffic": {"from": ["drones"], "to": ["base"]},
        "attack.kind": "grayhole",
    }))
}

#[test]
fn a_share_of_one_group_attacks() {
    let attack = json!({"attack.group": "relays", "attack.share": 0.3});
    let scenario = reporting().with(attack).scenario();
    for run in 1..=10 {
        let World {
            attackers, flows, ..
        } = scenario.world(run).unwrap();
        assert_eq!((attackers.len(), flows.len()), (3, 20));
        assert!(attackers.iter().all(|node| (21..31).contains(node)));
    }
    let named = reporting().with(json!({"attack.nodes": ["relays", "drones.4"]}));
    assert_eq!(
        named.world().attackers,
        Vec::from_iter([4].into_iter().chain(21..31))
    );
}

#[test]
fn a_source_that_attacks_loses_its_flow_and_the_others_keep_theirs() {
    let mut honest = reporting().with(json!({"attack.kind": null})).world();
    let world = reporting()
        .with(json!({"attack.group": "drones", "attack.share": 0.25}))
        .world();
    honest
        .flows
        .retain(|flow| !world.attackers.contains(&flow.source));
    assert_eq!((world.flows.len(), &world.flows), (15, &honest.flows));
}

#[test]
fn the_only_destination_is_the_last_to_attack() {
    let scenario = reporting().with(json!({"attack.share": 0.9})).scenario();
    for run in 1..=10 {
        let world = scenario.world(run).unwrap();
        assert!(world.attackers.len() == 28 && !world.attackers.contains(&20));
    }
}

#[test]
fn an_attacker_sends_no_broadcast() {
    for count in [json!(null), json!(5)] {
        let beacons = json!({"traffic.to": ["neighbours"], "traffic.flows": count});
        let world = with_attackers(0.5).with(beacons).world();
        assert_eq!(world.broadcasts.len() as u64, count.as_u64().unwrap_or(25));
        assert!(
            world
                .broadcasts
                .iter()
                .all(|it| !world.attackers.contains(&it.source))
        );
    }
}

#[test]
fn attackers_that_leave_a_class_no_ends_are_refused() {
    for (attack, key, words) in [
        (
            json!({"group": "relay"}),
            "attack.group",
            "drones, base, relays",
        ),
        (json!({"nodes": ["base"]}), "attack.nodes", "at node 20"),
        (
            json!({"nodes": ["drones"]}),
            "attack.nodes",
            "honest nodes remain",
        ),
        (
            json!({"group": "drones", "share": 1}),
            "attack.share",
            "honest nodes remain",
        ),
    ] {
        let attacked = reporting().with(json!({"attack": attack}));
        assert_key_refused(&attacked, key, words);
    }
    let requests = json!({"traffic.kind": "request-response", "attack.nodes": ["base"]});
    assert_key_refused(
        &reporting().with(requests),
        "attack.nodes",
        "honest nodes remain",
    );
}
