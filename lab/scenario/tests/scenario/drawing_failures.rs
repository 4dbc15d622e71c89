use crate::support::*;
use manet_scenario::World;
use manet_scenario::settings::Failure;
use std::collections::BTreeSet;

fn failed(world: &World) -> BTreeSet<u32> {
    (0..world.node_count())
        .filter(|&n| !world.nodes[n as usize].is_on_at(200.0))
        .collect()
}

#[test]
fn a_share_of_the_nodes_fails_in_the_middle_of_the_run() {
    let world = world(|s| s.failures.share = 0.3);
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
    let [few, many] = [0.1, 0.3].map(|share| world(|s| s.failures.share = share));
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
    let world = world(|s| {
        s.failures.share = 1.0;
        s.failures.relays_only = true;
    });
    let ends: BTreeSet<u32> = world
        .flows
        .iter()
        .flat_map(|f| [f.source, f.destination])
        .collect();
    assert_eq!(failed(&world), &(0..50).collect() - &ends);
}

#[test]
fn outages_that_overlap_or_touch_become_one() {
    let world = world(|s| {
        let times = [40.0, 20.0, 25.0, 50.0, 30.0, 100.0, 195.0];
        s.failures.scheduled = times.map(|time| Failure { node: 3, time }).into();
        s.failures.downtime = Some(10.0);
    });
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
