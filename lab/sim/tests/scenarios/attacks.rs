//! Attackers against every kind of protocol, and the defences.

use crate::*;

fn attacked(settings: Keys, kind: &str, nodes: &[u32]) -> Keys {
    settings.with(json!({"attack": {"kind": kind, "nodes": nodes}}))
}

/// Node 0 reaches node 4 through the attacker 1, or by a longer way through 2 and 3.
pub fn with_a_way_round(kind: &str) -> Keys {
    let places = [[0, 0], [200, 0], [100, 200], [300, 200], [400, 0]];
    let settings = placed(&places.map(|place| place.map(f64::from)))
        .with(json!({"duration": 32, "traffic.stop": 31}));
    attacked(settings, kind, &[1])
}

fn scalars(protocol: &str, scenario: &Keys) -> impl Fn(&str) -> f64 + use<> {
    let outcome = run(protocol, scenario);
    move |name| outcome.scalars[name]
}

#[test]
fn a_blackhole_on_the_only_path_takes_every_packet_of_every_protocol() {
    let settings = line(&[0.0, 200.0, 400.0])
        .with(json!({"duration": 24, "traffic.stop": 22, "traffic.start": [20, 20]}));
    let scenario = attacked(settings, "blackhole", &[1]);
    for protocol in all_protocols().into_iter().filter(|&it| it != "ns3-dsr") {
        let of = scalars(protocol, &scenario);
        assert_eq!((of("sent"), of("delivered")), (8.0, 0.0), "{protocol}");
        let avoids_it = ["oracle", "trust-aodv"].contains(&protocol);
        assert_eq!(of("lost_attacker") == 0.0, avoids_it, "{protocol}");
    }
}

#[test]
fn the_defence_finds_the_attacker_and_the_way_round_on_any_radio() {
    for (standard, rts_cts) in [
        (Standard::B, false),
        (Standard::G, true),
        (Standard::N, false),
    ] {
        for kind in ["blackhole", "grayhole"] {
            let settings = with_a_way_round(kind);
            let scenario = on(standard, settings).with(json!({"radio.rts_cts": rts_cts}));
            let context = format!("{standard:?} {kind:?}");
            assert!(scalars("aodv", &scenario)("pdr") < 0.7, "{context}");
            assert_eq!(scalars("oracle", &scenario)("pdr"), 1.0, "{context}");
            let of = scalars("trust-aodv", &scenario);
            assert!(of("pdr") > 0.85, "{context}: {}", of("pdr"));
            assert_eq!(
                [of("attackers_found"), of("honest_accused")],
                [1.0, 0.0],
                "{context}"
            );
        }
    }
}

#[test]
fn the_limit_on_requests_keeps_a_flood_from_spreading() {
    let scenario = with_a_way_round("flooding");
    let requests = |protocol| scalars(protocol, &scenario)("control_packets_rreq");
    // The attacker's own are 50 a second.
    let own = 50.0 * scenario.world().duration;
    assert!(requests("aodv") > 4.0 * own && requests("ns3-aodv") > 3.0 * own);
    assert!(requests("trust-aodv") < 1.2 * own);
}

#[test]
fn a_flood_disturbs_no_protocol_that_has_no_requests() {
    let scenario = with_a_way_round("flooding").with(json!({"traffic.start": [20, 20]}));
    for protocol in [
        "oracle",
        "gpsr",
        "q-routing",
        "olsr",
        "ns3-olsr",
        "ns3-dsdv",
    ] {
        assert_eq!(scalars(protocol, &scenario)("pdr"), 1.0, "{protocol}");
    }
}

#[test]
fn the_table_of_observations_shows_the_attacker_and_changes_no_result() {
    for protocol in ["aodv", "ns3-aodv"] {
        let mut scenario = with_a_way_round("blackhole").with(json!({"attack.stop": 20}));
        let (folder, routing) = (tempfile::tempdir().unwrap(), Routing::new(protocol));
        let without = run_with(&routing, &scenario);
        scenario = scenario.with(json!({"output.observations": true}));
        assert_eq!(run_into(folder.path(), protocol, &scenario), without);
        let text = std::fs::read_to_string(folder.path().join("observations.csv")).unwrap();
        let (mut missed, mut lead) = (0.0, 0.0_f64);
        for line in text.lines().skip(1) {
            let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
            let (time, node, neighbour, attacking) = (row[0], row[1], row[2], row[12]);
            assert_eq!(attacking == 1.0, neighbour == 1.0 && time < 20.0, "{line}");
            assert!(node != 1.0, "{line}");
            if (node, neighbour) == (0.0, 1.0) {
                missed += row[6];
                lead = lead.max(row[11]);
            }
        }
        assert!(
            missed > 60.0 && lead == 100.0,
            "{protocol}: {missed} {lead}"
        );
    }
}
