//! Classes of traffic: their ends, and when their packets are sent.

use crate::support::*;
use manet_scenario::outcome::{Audience, Role};
use manet_scenario::{Broadcast, Exchange, Flow, World};
use std::collections::BTreeSet;

/// Nodes 0 to 5 are cars, 6 and 7 units, and 8 the base.
fn town() -> Keys {
    keys(json!({
        "groups": ["cars", "units", "base"],
        "groups.cars.count": 6, "groups.units.count": 2, "groups.base.count": 1,
    }))
}

fn with_class(class: Json) -> World {
    town()
        .with(json!({"flows": ["a"], "flows.a": class}))
        .world()
}

#[test]
fn without_a_count_each_node_of_a_side_has_one_flow() {
    let of = |from: Json, to: Json| pairs(&with_class(json!({"from": from, "to": to})));
    assert_eq!(of(json!(["units"]), json!(["base"])), [[6, 8], [7, 8]]);
    assert_eq!(of(json!(["base"]), json!(["units"])), [[8, 6], [8, 7]]);
    assert_eq!(
        of(json!([3, "units", 6]), json!([0])),
        [[3, 0], [6, 0], [7, 0]]
    );
    // No node sends to itself.
    assert_eq!(of(json!(["units"]), json!([7])), [[6, 7]]);
    assert_eq!(of(json!([7]), json!(["units"])), [[7, 6]]);
    assert_eq!(of(json!(["units"]), json!(["units"])), [[6, 7], [7, 6]]);
    assert_eq!(
        of(json!([]), json!(["base"])),
        Vec::from_iter((0..8).map(|node| [node, 8]))
    );
    let to_any_unit = of(json!(["cars"]), json!(["units"]));
    assert!(to_any_unit.iter().map(|pair| pair[0]).eq(0..6));
    assert!(to_any_unit.iter().all(|pair| [6, 7].contains(&pair[1])));
}

#[test]
fn random_pairs_keep_to_their_sides_and_more_of_them_only_add() {
    let of = |count: u32| with_class(json!({"from": ["cars"], "to": ["units"], "count": count}));
    let all: BTreeSet<_> = (0..6).flat_map(|car| [[car, 6], [car, 7]]).collect();
    assert_eq!(BTreeSet::from_iter(pairs(&of(12))), all);
    assert_eq!(of(12).flows[..5], of(5).flows);
    assert_eq!(of(0).flows, []);
}

#[test]
fn a_class_inherits_from_traffic_but_not_its_way_to_choose_ends() {
    let world = town()
        .with(json!({
            "traffic": {"flows": 3, "packet_size": 100},
            "flows": ["inherits", "reports", "listed"],
            "flows.reports": {"from": ["units"], "to": ["base"], "packet_size": 64, "stop": 50},
            "flows.listed.pairs": [["base", "cars.2"]],
        }))
        .world();
    let flows = world.flows.iter();
    let described: Vec<_> = flows
        .map(|it| (it.class, it.packet_size, it.stop))
        .collect();
    let (usual, report) = ((0, 100, 195.0), (1, 64, 50.0));
    assert_eq!(
        described,
        [usual, usual, usual, report, report, (2, 100, 195.0)]
    );
    assert_eq!(pairs(&world)[3..], [[6, 8], [7, 8], [8, 2]]);
}

#[test]
fn one_group_asks_and_another_serves() {
    let requests = json!({"kind": "request-response", "from": ["cars"], "to": ["units"]});
    let world = with_class(requests.clone());
    let roles: Vec<_> = world.nodes.iter().map(|node| node.role).collect();
    assert_eq!(roles[..6], [Role::Client; 6]);
    assert_eq!(roles[6..], [Role::Server, Role::Server, Role::Relay]);
    let ends = |world: &World, end: fn(&Exchange) -> u32| -> BTreeSet<u32> {
        world.exchanges.iter().map(end).collect()
    };
    assert_eq!(ends(&world, |it| it.client), (0..6).collect());
    assert_eq!(ends(&world, |it| it.server), [6, 7].into());
    let one = town().with(json!({"traffic": requests, "traffic.servers": 1}));
    assert_eq!(ends(&one.world(), |it| it.server).len(), 1);
    assert_key_refused(
        &one.with(json!({"traffic.servers": 3})),
        "traffic.servers",
        "1 to 2",
    );
}

#[test]
fn each_source_broadcasts_at_a_phase_of_its_own() {
    for (word, audience) in [
        ("neighbours", Audience::Neighbours),
        ("neighbors", Audience::Neighbours),
        ("everyone", Audience::Everyone),
    ] {
        let world = with_class(json!({"from": ["cars"], "to": [word], "start": [5, 5]}));
        assert!(world.flows.is_empty() && world.broadcasts.iter().map(|it| it.source).eq(0..6));
        for it in &world.broadcasts {
            assert!(
                it.audience == audience && (5.0..5.25).contains(&it.start),
                "{it:?}"
            );
            assert_eq!(it.pace.times(it.start, it.stop).count(), 760);
        }
        let starts = world.broadcasts.iter().map(|it| it.start.to_bits());
        assert_eq!(starts.collect::<BTreeSet<_>>().len(), 6);
    }
    assert_eq!(with_class(json!({"to": ["everyone"]})).broadcasts.len(), 9);
    assert_eq!(
        with_class(json!({"to": ["everyone"], "count": 2}))
            .broadcasts
            .len(),
        2
    );
    assert_eq!(
        with_class(json!({"from": [8], "to": ["everyone"]}))
            .broadcasts
            .len(),
        1
    );
}

/// The gaps in each of two flows of about 5000 s.
fn gaps(traffic: Json) -> [Vec<f64>; 2] {
    let long = json!({"duration": 5000, "nodes.count": 2, "traffic.flows": 2, "traffic": traffic});
    let world = world(long);
    [0, 1].map(|flow| {
        let times: Vec<f64> = world.flows[flow].send_times().collect();
        times.windows(2).map(|pair| pair[1] - pair[0]).collect()
    })
}

#[test]
fn poisson_gaps_are_exponential_and_each_flow_has_its_own() {
    let [gaps, others] = gaps(json!({"kind": "poisson", "packets_per_second": 10}));
    assert_near(mean(gaps.iter().copied()), 0.1, 0.002);
    assert_near(
        mean(gaps.iter().map(|gap| (gap - 0.1).powi(2))),
        0.01,
        0.0005,
    );
    let long = gaps.iter().map(|&gap| f64::from(gap > 0.2));
    assert_near(mean(long), (-2f64).exp(), 0.006);
    let products = gaps.iter().zip(&others).map(|(a, b)| (a - 0.1) * (b - 0.1));
    assert_near(mean(products), 0.0, 0.0002);
}

#[test]
fn bursts_and_silences_last_as_long_as_asked() {
    let bursts =
        json!({"kind": "on-off", "packets_per_second": 100, "on_time": 0.5, "off_time": 1.5});
    let [gaps, _] = gaps(bursts);
    assert!(gaps.iter().all(|&gap| gap > 0.01 - 1e-9));
    let is_silence = |gap: &f64| *gap > 0.01 + 1e-9;
    assert_near(mean(gaps.iter().copied().filter(is_silence)), 1.5, 0.1);
    let lengths = || {
        gaps.split(is_silence)
            .map(|burst| (burst.len() + 1) as f64 / 100.0)
    };
    assert_near(mean(lengths()), 0.5, 0.035);
    assert_near(
        mean(lengths().map(|it| (it - 0.5).powi(2))).sqrt(),
        0.5,
        0.05,
    );
    assert_near(1.0 / mean(gaps.iter().copied()), 25.0, 1.7);
}

#[test]
fn bursts_shorter_than_a_gap_keep_the_mean_rate() {
    let brief = json!({"kind": "on-off", "packets_per_second": 2, "on_time": 0.1, "off_time": 0.3});
    let [gaps, _] = gaps(brief);
    assert_near(1.0 / mean(gaps.into_iter()), 0.5, 0.02);
}

#[test]
fn a_class_s_run_stays_when_another_class_or_group_comes() {
    let of_class = |world: &World, class: usize| {
        let flows = world.flows.iter().filter(|it| it.class == class);
        let broadcasts = world.broadcasts.iter().filter(|it| it.class == class);
        let exchanges = world.exchanges.iter().filter(|it| it.class == class);
        (
            Vec::from_iter(flows.map(|&it| Flow { class: 0, ..it })),
            Vec::from_iter(broadcasts.map(|&it| Broadcast { class: 0, ..it })),
            Vec::from_iter(exchanges.map(|&it| Exchange { class: 0, ..it })),
        )
    };
    for class in [
        json!({"kind": "poisson", "count": 4, "to": ["cars"]}),
        json!({"kind": "on-off", "to": ["units"]}),
        json!({"kind": "ftp", "to": ["base"]}),
        json!({"kind": "request-response", "to": ["units"]}),
        json!({"to": ["everyone"], "count": 3}),
    ] {
        let alike = town().with(json!({
            "traffic.from": ["cars"], "flows.a": class, "flows.b": class, "groups.more.count": 4,
        }));
        let world = |changes| alike.with(changes).scenario().world(3).unwrap();
        let (alone, both) = (
            world(json!({"flows": ["a"]})),
            world(json!({"flows": ["a", "b"]})),
        );
        let expected = of_class(&alone, 0);
        assert_eq!(of_class(&both, 0), expected);
        assert_ne!(of_class(&both, 1), expected);
        assert_eq!(of_class(&world(json!({"flows": ["b", "a"]})), 1), expected);
        let larger = json!({"flows": ["a"], "groups": ["cars", "units", "base", "more"]});
        assert_eq!(of_class(&world(larger), 0), expected);
        assert_eq!(both.nodes, alone.nodes);
    }
}

#[test]
fn a_class_keeps_its_ends_when_a_group_comes_before_them() {
    let named = |groups: Json| -> Vec<_> {
        let traffic = json!({"from": ["cars"], "to": ["units"], "flows": 5});
        let changes = json!({"groups": groups, "traffic": traffic});
        let world = town().with(changes).world();
        let name = |node: u32| world.nodes[node as usize].name.clone();
        let flows = world.flows.iter();
        flows
            .map(|it| (name(it.source), name(it.destination), it.start))
            .collect()
    };
    assert_eq!(
        named(json!(["base", "units", "cars"])),
        named(json!(["cars", "units"]))
    );
}
