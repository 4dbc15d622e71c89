//! Our OLSR beside ns-3's, under attack, and as the carrier of floods.

use crate::*;

/// Node 0 sends to node 3 from 15 s on. Nodes 1 and 2 can each relay, and all but the ends hear each other.
pub fn diamond() -> Keys {
    placed(&[[0.0, 0.0], [200.0, 50.0], [200.0, -50.0], [400.0, 0.0]])
        .with(json!({"duration": 26, "traffic.start": [15, 15], "traffic.stop": 25}))
}

#[test]
fn only_olsr_saves_the_packets_when_a_relay_fails() {
    for standard in [Standard::B, Standard::N] {
        let lost = |protocol| {
            let outcomes = [1, 2].map(|node| {
                let failure = json!({"failures.scheduled": [{"node": node, "time": 17.1}]});
                run(protocol, &on(standard, diamond().with(failure))).scalars
            });
            let sum = |name: &str| outcomes.iter().map(|it| it[name]).sum::<f64>();
            (sum("sent") - sum("delivered"), sum("lost_retry_limit"))
        };
        assert_eq!(lost("olsr"), (0.0, 0.0), "{standard:?}");
        // Four to six seconds pass before the relay's last HELLO expires.
        let (all, at_the_mac) = lost("rfc-olsr");
        assert!(
            (16.0..=24.0).contains(&all) && all == at_the_mac,
            "{standard:?} {all} {at_the_mac}"
        );
    }
}

#[test]
fn a_blackhole_beside_the_path_draws_the_packets_of_every_olsr() {
    let places = [[0, 0], [200, 0], [400, 0], [600, 0], [-200, 0]];
    let honest = placed(&places.map(|place| place.map(f64::from))).with(
        json!({"duration": 21, "traffic": {"pairs": [[0, 3]], "start": [17, 17], "stop": 20}}),
    );
    let attacked = honest.with(json!({"attack": {"kind": "blackhole", "nodes": [4]}}));
    for protocol in ["olsr", "rfc-olsr", "ns3-olsr"] {
        assert_scalars(&run(protocol, &honest), &[("delivered", 12.0)]);
        assert_scalars(&run(protocol, &attacked), &[("lost_attacker", 12.0)]);
    }
}

#[test]
fn with_mpr_flooding_one_relay_carries_a_flood_in_place_of_all_nodes() {
    let flood =
        diamond().with(json!({"flows": ["b"], "flows.b": {"from": [0], "to": ["everyone"]}}));
    for (flag, frames) in [("false", 4.0), ("true", 2.0)] {
        let outcome = run_with(&with("olsr", &[("MprFlooding", flag)]), &flood);
        assert_scalars(&outcome, &[("b.pdr", 1.0), ("b.frames_per_packet", frames)]);
    }
}

#[test]
fn the_table_of_observations_takes_no_routing_packet_for_data() {
    let settings = line(&[0.0, 200.0])
        .with(json!({"duration": 12, "traffic.start": [8, 8], "traffic.stop": 11, "output.observations": true}));
    for protocol in ["olsr", "ns3-olsr", "ns3-dsdv"] {
        let folder = tempfile::tempdir().unwrap();
        run_into(folder.path(), protocol, &settings);
        let text = std::fs::read_to_string(folder.path().join("observations.csv")).unwrap();
        let data_sent = |line: &str| line.split(',').nth(3)?.parse::<u32>().ok();
        assert_eq!(
            text.lines().filter_map(data_sent).sum::<u32>(),
            12,
            "{protocol}"
        );
    }
}
