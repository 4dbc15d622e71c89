use crate::support::*;
use manet_scenario::World;

use std::collections::BTreeSet;

fn failed(world: &World) -> BTreeSet<u32> {
    (0..world.node_count())
        .filter(|&n| !world.nodes[n as usize].is_on_at(200.0))
        .collect()
}

#[test]
fn a_share_of_the_nodes_fails_in_the_middle_of_the_run() {
    let world = world(json!({"failures.share": 0.3}));
    assert_eq!(failed(&world).len(), 15);
    assert!(
        world
            .nodes
            .iter()
            .flat_map(|n| &n.switches)
            .all(|s| (50.0..150.0).contains(&s.time))
    );
}

#[test]
fn a_larger_share_only_adds_failures() {
    let [few, many] = [0.1, 0.3].map(|share| world(json!({"failures.share": share})));
    assert_eq!(failed(&few).len(), 5);
    for node in failed(&few) {
        assert_eq!(
            switches(&few, node as usize),
            switches(&many, node as usize)
        );
    }
}

#[test]
fn the_ends_of_flows_can_be_spared() {
    let world = world(json!({"failures.share": 1, "failures.relays_only": true}));
    let ends: BTreeSet<u32> = world
        .flows
        .iter()
        .flat_map(|f| [f.source, f.destination])
        .collect();
    assert_eq!(failed(&world), &(0..50).collect() - &ends);
}

#[test]
fn outages_that_overlap_or_touch_become_one() {
    let times = [40.0, 20.0, 25.0, 50.0, 30.0, 100.0, 195.0];
    let scheduled = times.map(|time| json!({"node": 3, "time": time}));
    let world = world(json!({"failures.scheduled": scheduled, "failures.downtime": 10}));
    let expected = [
        (20.0, false),
        (60.0, true),
        (100.0, false),
        (110.0, true),
        (195.0, false),
    ];
    assert_eq!(switches(&world, 3), expected);
    assert_eq!(
        [19.9, 20.0, 60.0].map(|time| world.nodes[3].is_on_at(time)),
        [true, false, true]
    );
}

fn two_groups() -> Keys {
    keys(json!({"groups": ["a", "b"], "groups.a.count": 10, "groups.b.count": 20}))
}

#[test]
fn failures_keep_to_their_group() {
    let failures = json!({"groups.b.failures": {"share": 0.25, "window": [10, 20]}});
    let world = two_groups().with(failures).world();
    assert_eq!(failed(&world).len(), 5);
    for node in failed(&world) {
        assert!(node >= 10 && (10.0..20.0).contains(&switches(&world, node as usize)[0].0));
    }
}

#[test]
fn a_share_for_all_groups_fails_that_share_of_each() {
    let failed = failed(&two_groups().with(json!({"failures.share": 0.2})).world());
    assert_eq!(
        [0..10, 10..30].map(|group| failed.range(group).count()),
        [2, 4]
    );
}

#[test]
fn a_whole_group_fails_on_schedule_and_each_node_has_its_group_s_downtime() {
    let world = two_groups()
        .with(json!({
            "failures.scheduled": [{"node": "a", "time": 50}, {"node": "b.3", "time": 60}],
            "groups.a.failures.downtime": 5,
        }))
        .world();
    assert!((0..10).all(|node| switches(&world, node) == [(50.0, false), (55.0, true)]));
    assert_eq!(switches(&world, 13), [(60.0, false)]);
    assert_eq!(failed(&world), [13].into());
}
