//! What must not change a result, and what must be the same for all protocols.

use std::fs;

use manet_scenario::outcome::Outcome;

use manet_sim::Routing;
use tempfile::TempDir;

use crate::*;

fn traced(protocol: &str, settings: &Keys) -> (Outcome, TempDir) {
    let dir = TempDir::new().unwrap();
    (run_into(dir.path(), protocol, settings), dir)
}

/// The outcome, and every frame that each node sent or decoded with its time and power.
fn recorded(protocol: &str, settings: &Keys) -> (Outcome, Vec<Vec<u8>>) {
    let settings = settings.with(json!({"output.pcap": true}));
    let (outcome, dir) = traced(protocol, &settings);
    let capture = |node| fs::read(dir.path().join(format!("node-{node}.pcap"))).unwrap();
    let captures: Vec<_> = (0..outcome.nodes.len()).map(capture).collect();
    assert!(captures.concat().len() > 10_000);
    (outcome, captures)
}

#[test]
fn the_same_seed_gives_the_same_bytes() {
    let settings = restless().with(json!({"duration": 4, "radio.nakagami_m": 3}));
    for protocol in all_protocols() {
        assert!(
            recorded(protocol, &settings) == recorded(protocol, &settings),
            "{protocol}"
        );
    }
}

#[test]
fn seed_and_run_number_reach_the_simulator() {
    let settings = line(&[0.0, 200.0, 400.0]);
    let (world, routing) = (settings.world(), Routing::new("aodv"));
    let delays = [(1, 1), (1, 2), (2, 1), (2_147_483_647, u32::MAX)].map(|(seed, run)| {
        let scenario = settings.with(json!({"seed": seed})).scenario();
        let outcome = manet_sim::simulate(&scenario, &world, &routing, run, None);
        outcome.unwrap().scalars["delay_mean_ms"].to_bits()
    });
    assert_eq!(std::collections::BTreeSet::from(delays).len(), 4);
}

#[test]
fn the_fast_channel_gives_the_stock_channels_bytes() {
    let wide =
        restless().with(json!({"nodes.count": 25, "nodes.area": [2000, 200], "duration": 4}));
    let failing =
        wide.with(json!({"failures": {"share": 0.3, "downtime": 0.7}, "battery.energy": 200}));
    // Without batteries and failures, the fast channel also sums up the airtime its own way.
    let busy = wide.with(json!({
        "duration": 1.5,
        "radio": {"rts_cts": true, "propagation": "log-distance"},
        "traffic.kind": "ftp",
    }));
    let fading = wide.with(json!({"radio.nakagami_m": 1}));
    for (protocol, mut settings) in [
        ("aomdv", failing.clone()),
        ("ns3-aodv", failing),
        ("aodv", busy),
        ("aodv", fading),
    ] {
        let fast = recorded(protocol, &settings);
        settings = settings.with(json!({"radio.stock_channel": true}));
        assert!(fast == recorded(protocol, &settings), "{protocol}");
    }
}

#[test]
fn every_protocol_meets_the_same_movement_and_traffic() {
    let settings = restless().with(json!({"duration": 3, "output.netanim": true}));
    let world = settings.world();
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
    let mut settings = restless().with(json!({"duration": 3}));
    let plain = run("aodv", &settings);
    settings = settings.with(json!({"output.netanim": true}));
    assert_eq!(recorded("aodv", &settings).0, plain);
}
