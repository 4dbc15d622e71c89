//! What must not change a result, and what must be the same for all protocols.

use std::fs;

use manet_scenario::outcome::Outcome;
use manet_scenario::settings::{Battery, Propagation, TrafficKind};
use manet_scenario::{Settings, World};
use manet_sim::Routing;
use tempfile::TempDir;

use crate::*;

fn traced(protocol: &str, settings: &Settings) -> (Outcome, TempDir) {
    let dir = TempDir::new().unwrap();
    let (world, routing) = (
        World::generate(settings, 1).unwrap(),
        Routing::new(protocol),
    );
    let outcome = manet_sim::simulate(settings, &world, &routing, 1, Some(dir.path())).unwrap();
    (outcome, dir)
}

/// The outcome, and every frame that each node sent or decoded with its time and power.
fn recorded(protocol: &str, settings: &Settings) -> (Outcome, Vec<Vec<u8>>) {
    let mut settings = settings.clone();
    settings.output.pcap = true;
    let (outcome, dir) = traced(protocol, &settings);
    let capture = |node| fs::read(dir.path().join(format!("node-{node}.pcap"))).unwrap();
    let captures: Vec<_> = (0..settings.nodes.count).map(capture).collect();
    assert!(captures.concat().len() > 10_000);
    (outcome, captures)
}

#[test]
fn the_same_seed_gives_the_same_bytes() {
    let mut settings = restless();
    settings.duration = 4.0;
    settings.radio.nakagami_m = Some(3.0);
    for protocol in all_protocols() {
        assert!(
            recorded(protocol, &settings) == recorded(protocol, &settings),
            "{protocol}"
        );
    }
}

#[test]
fn seed_and_run_number_reach_the_simulator() {
    let mut settings = line(&[0.0, 200.0, 400.0]);
    let (world, routing) = (World::generate(&settings, 1).unwrap(), Routing::new("aodv"));
    let delays = [(1, 1), (1, 2), (2, 1), (2_147_483_647, u32::MAX)].map(|(seed, run)| {
        settings.seed = seed;
        let outcome = manet_sim::simulate(&settings, &world, &routing, run, None);
        outcome.unwrap().scalars["delay_mean_ms"].to_bits()
    });
    assert_eq!(std::collections::BTreeSet::from(delays).len(), 4);
}

#[test]
fn the_fast_channel_gives_the_stock_channels_bytes() {
    let mut wide = restless();
    wide.nodes.count = 25;
    wide.nodes.area = [2000.0, 200.0];
    wide.duration = 4.0;
    wide.failures.share = 0.3;
    wide.failures.downtime = Some(0.7);
    wide.battery = Some(Battery::default());
    let mut busy = wide.clone();
    busy.duration = 1.5;
    busy.radio.rts_cts = true;
    busy.radio.propagation = Propagation::LogDistance;
    busy.traffic.kind = TrafficKind::Ftp;
    // Without batteries and failures, the fast channel also sums up the airtime its own way.
    (busy.battery, busy.failures) = (None, Default::default());
    let mut fading = Settings {
        battery: None,
        failures: Default::default(),
        ..wide.clone()
    };
    fading.radio.nakagami_m = Some(1.0);
    for (protocol, mut settings) in [
        ("aomdv", wide.clone()),
        ("ns3-aodv", wide),
        ("aodv", busy),
        ("aodv", fading),
    ] {
        let fast = recorded(protocol, &settings);
        settings.radio.stock_channel = true;
        assert!(fast == recorded(protocol, &settings), "{protocol}");
    }
}

#[test]
fn every_protocol_meets_the_same_movement_and_traffic() {
    let mut settings = restless();
    settings.duration = 3.0;
    settings.output.netanim = true;
    let world = World::generate(&settings, 1).unwrap();
    let mut planned = vec![0; world.nodes.len()];
    for flow in &world.flows {
        planned[flow.source as usize] += flow.send_times().count() as u64;
    }
    let reachable = run("oracle", &settings).scalars["reachable"];
    for protocol in all_protocols() {
        let (outcome, dir) = traced(protocol, &settings);
        let sent: Vec<u64> = outcome.nodes.iter().map(|node| node.sent).collect();
        assert_eq!((&sent, outcome.scalars["reachable"]), (&planned, reachable));

        // NetAnim records time, node, x and y as ns-3 sees them.
        let animation = fs::read_to_string(dir.path().join("netanim.xml")).unwrap();
        let moves = animation
            .lines()
            .filter(|line| line.starts_with("<nu p=\"p\""));
        assert!(moves.clone().count() >= 12 * 12, "{protocol}");
        for line in moves {
            let values = line.split('"').skip(3).step_by(2);
            let values: Vec<f64> = values.map(|value| value.parse().unwrap()).collect();
            let place = world.nodes[values[1] as usize].track.position_at(values[0]);
            let error = (place.x - values[2]).abs() + (place.y - values[3]).abs();
            assert!(error < 1e-3, "{protocol}: {line}");
        }
    }
}

#[test]
fn traces_change_no_result() {
    let mut settings = restless();
    settings.duration = 3.0;
    let plain = run("aodv", &settings);
    settings.output.netanim = true;
    assert_eq!(recorded("aodv", &settings).0, plain);
}
