use crate::support::*;
use manet_scenario::settings::{MobilityModel, TrafficKind};
use manet_scenario::{Settings, World};
use std::collections::BTreeSet;

/// Stored results name only their seed and run, so these may never change.
#[test]
fn a_seed_means_the_same_in_every_release() {
    let other_models = |s: &mut Settings| {
        s.mobility.model = MobilityModel::GaussMarkov;
        s.traffic.kind = TrafficKind::RequestResponse;
        s.failures.share = 0.2;
    };
    let digests = [world(|_| {}).digest(), world(other_models).digest()];
    assert_eq!(
        digests.each_ref().map(|digest| &digest[..16]),
        ["c819ba7208408385", "70be6ce165d078a4"]
    );
}

#[test]
fn each_seed_and_run_gives_another_world() {
    let digest = |(seed, run)| {
        World::generate(&settings(|s| s.seed = seed), run)
            .unwrap()
            .digest()
    };
    let digests: BTreeSet<_> = [(1, 1), (1, 2), (2, 1), (2, 2)].map(digest).into();
    assert_eq!(digests.len(), 4);
}

#[test]
fn the_digest_covers_movement_traffic_and_failures() {
    let changes: [fn(&mut Settings); 6] = [
        |_| {},
        |s| s.mobility.speed[1] = 21.0,
        |s| s.traffic.packet_size = 513,
        |s| s.traffic.packets_per_second = 5.0,
        |s| s.traffic.kind = TrafficKind::Ftp,
        |s| s.failures.share = 0.02,
    ];
    assert_eq!(
        BTreeSet::from(changes.map(|change| world(change).digest())).len(),
        6
    );
}

#[test]
fn changing_one_part_leaves_the_others_alone() {
    let classic = world(|_| {});
    let busier = world(|s| s.traffic.flows = 30);
    assert_eq!(busier.nodes, classic.nodes);
    assert_eq!(busier.flows[..10], classic.flows);
    assert_eq!(
        world(|s| s.mobility.speed = [20.0, 40.0]).flows,
        classic.flows
    );
    assert_eq!(world(|s| s.failures.share = 0.5).flows, classic.flows);
    assert_eq!(world(|s| s.nodes.count = 80).nodes[..50], classic.nodes);
    assert_eq!(world(|s| s.radio.range = 100.0), classic);
    let position = classic.nodes[7].track.position_at(150.0);
    assert_passes(
        &world(|s| s.duration = 900.0),
        7,
        &[(150.0, position.x, position.y)],
    );
}

#[test]
fn a_world_written_for_ns2_reads_back_the_same() {
    for kind in [TrafficKind::Cbr, TrafficKind::Ftp] {
        let original = world(|s| {
            s.mobility.pause = [0.0, 20.0];
            s.traffic.kind = kind;
            s.failures.share = 0.2;
            s.failures.downtime = Some(30.0);
        });
        let (mut movements, mut traffic) = (Vec::new(), Vec::new());
        original.write_ns2_movements(&mut movements).unwrap();
        original.write_ns2_traffic(&mut traffic).unwrap();
        let (movements, traffic) = (file(movements), file(traffic));
        let mut settings = moving_as(&movements);
        settings.traffic = sending_as(&traffic).traffic;
        let copy = World::generate(&settings, 1).unwrap();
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
    let exchanges = world(|s| s.traffic.kind = TrafficKind::RequestResponse);
    assert!(exchanges.write_ns2_traffic(Vec::new()).is_err());
}
