use crate::support::*;
use manet_scenario::{InputChecker, World};
use std::collections::BTreeSet;

/// Stored results name only their seed and run, so these may never change.
#[test]
fn a_seed_means_the_same_in_every_release() {
    let other_models = json!({
        "mobility.model": "gauss-markov", "traffic.kind": "request-response", "failures.share": 0.2,
    });
    let digests = [world(json!({})).digest(), world(other_models).digest()];
    assert_eq!(
        digests.each_ref().map(|digest| &digest[..16]),
        ["c819ba7208408385", "70be6ce165d078a4"]
    );
}

#[test]
fn a_seed_means_the_same_on_streets_and_among_attackers() {
    let streets = json!({"model": "manhattan", "pause": [0, 5], "steady_state": false});
    assert_eq!(
        &world(json!({"mobility": streets})).digest()[..16],
        "83d09c2bf32b47dd"
    );
    let attacked = world(json!({
        "nodes.area": [1500, 300, 100],
        "mobility": {"model": "rpgm", "pause": [0, 5]},
        "traffic.flows": 45,
        "attack.kind": "blackhole",
    }));
    assert_eq!(&attacked.digest()[..16], "2e9e65849ce5744f");
    assert_eq!(attacked.attackers, [2, 13, 42, 47, 49]);
}

#[test]
fn each_seed_and_run_gives_another_world() {
    let digest = |(seed, run): (u32, u32)| {
        keys(json!({"seed": seed}))
            .scenario()
            .world(run)
            .unwrap()
            .digest()
    };
    let digests: BTreeSet<_> = [(1, 1), (1, 2), (2, 1), (2, 2)].map(digest).into();
    assert_eq!(digests.len(), 4);
}

#[test]
fn the_digest_covers_movement_traffic_and_failures() {
    let changes = [
        json!({}),
        json!({"mobility.speed": [1, 21]}),
        json!({"traffic.packet_size": 513}),
        json!({"traffic.packets_per_second": 5}),
        json!({"traffic.kind": "ftp"}),
        json!({"failures.share": 0.02}),
    ];
    assert_eq!(
        BTreeSet::from(changes.map(|change| world(change).digest())).len(),
        6
    );
}

#[test]
fn changing_one_part_leaves_the_others_alone() {
    let classic = world(json!({}));
    let busier = world(json!({"traffic.flows": 30}));
    assert_eq!(busier.nodes, classic.nodes);
    assert_eq!(busier.flows[..10], classic.flows);
    assert_eq!(
        world(json!({"mobility.speed": [20.0, 40.0]})).flows,
        classic.flows
    );
    assert_eq!(world(json!({"failures.share": 0.5})).flows, classic.flows);
    assert_eq!(world(json!({"nodes.count": 80})).nodes[..50], classic.nodes);
    assert_eq!(world(json!({"radio.range": 100.0})), classic);
    let position = classic.nodes[7].track.position_at(150.0);
    assert_passes(
        &world(json!({"duration": 900.0})),
        7,
        &[(150.0, position.x, position.y)],
    );
}

#[test]
fn a_world_written_for_ns2_reads_back_the_same() {
    for kind in ["cbr", "ftp"] {
        let original = world(json!({
            "mobility.pause": [0, 20], "traffic.kind": kind,
            "failures": {"share": 0.2, "downtime": 30},
        }));
        let (mut movements, mut traffic) = (Vec::new(), Vec::new());
        original.write_ns2_movements(&mut movements).unwrap();
        original.write_ns2_traffic(&mut traffic).unwrap();
        let (movements, traffic) = (file(movements), file(traffic));
        let listed = json!({"traffic.kind": "file", "traffic.file": traffic.to_str()});
        let copy = moving_as(&movements).with(listed).world();
        for (number, node) in original.nodes.iter().enumerate() {
            let places: Vec<_> = node
                .track
                .waypoints()
                .iter()
                .map(|w| (w.time, w.x, w.y))
                .collect();
            assert_passes(&copy, number, &places);
            assert_eq!(copy.nodes[number].switches, node.switches);
        }
        let described = |world: &World| -> Vec<_> {
            let flows = world.flows.iter();
            flows
                .map(|f| {
                    (
                        f.source,
                        f.destination,
                        f.start,
                        f.packet_size,
                        f.send_times().last(),
                    )
                })
                .collect()
        };
        assert_eq!(described(&copy), described(&original));
    }
    let exchanges = world(json!({"traffic.kind": "request-response"}));
    assert!(exchanges.write_ns2_traffic(Vec::new()).is_err());
}

#[test]
fn each_run_reads_its_own_files() {
    let folder = tempfile::tempdir().unwrap();
    for run in [1, 12] {
        let path = folder.path().join(format!("{run}-of-{run}.txt"));
        std::fs::write(path, format!("0 0 0\n0 {run} 0")).unwrap();
    }
    let path = folder.path().join("{run}-of-{run}.txt");
    let scenario = keys(json!({"mobility": {"model": "file", "file": path}})).scenario();
    assert!(scenario.has_files_for_each_run());
    for run in [1, 12] {
        let world = scenario.with_files_of(run).world(run).unwrap();
        assert_eq!(place(&world, 1, 0.0), [run.into(), 0.0, 0.0]);
    }
    let missing = InputChecker::default().examine(&scenario.with_files_of(7), 7);
    assert!(
        missing
            .unwrap_err()
            .to_string()
            .contains("7-of-7.txt: cannot be read")
    );
}

#[test]
fn the_run_s_number_goes_into_every_kind_of_path() {
    let scenario = keys(json!({
        "groups": ["cars", "buses"],
        "groups.cars.mobility": {"model": "file", "file": "{run}/a", "activity_file": "b{run}"},
        "groups.buses.mobility": {"model": "file", "file": "c"},
        "traffic": {"kind": "file", "file": "d{run}"},
    }));
    let third = scenario.scenario().with_files_of(3);
    assert_eq!(
        third.files(),
        ["3/a", "b3", "c", "d3"].map(std::path::Path::new)
    );
    assert!(!third.has_files_for_each_run());
}
