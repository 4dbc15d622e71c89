//! The papers' mechanisms in ns-3, and the metrics that count them.

use crate::*;

/// Node 0 reaches node 4 through any of three relays.
fn three_arms() -> Keys {
    placed(&[
        [0.0, 0.0],
        [200.0, 100.0],
        [200.0, -100.0],
        [200.0, 0.0],
        [400.0, 0.0],
    ])
}

#[test]
fn packets_that_each_need_a_search_travel_on_all_their_paths() {
    let settings = three_arms().with(json!({
        "duration": 200,
        "traffic.stop": 195,
        "traffic.packets_per_second": 0.05,
    }));
    for (protocol, copies) in [("aomdv", 1.0), ("dispersity-aomdv", 2.0), ("md-aodv", 3.0)] {
        let outcome = run(protocol, &settings);
        let sent_copies = 10.0 + outcome.scalars["extra_copies"];
        assert_scalars(
            &outcome,
            &[
                ("discoveries", 10.0),
                ("data_transmissions", 2.0 * sent_copies),
            ],
        );
        // Now and then two relays' requests collide, and a search finds fewer paths.
        assert!(
            (9.0 * copies..=10.0 * copies).contains(&sent_copies),
            "{protocol}: {sent_copies}"
        );
    }
}

#[test]
fn the_paths_of_a_flow_are_counted_at_its_source_alone() {
    for (protocol, paths) in [("rfc-aodv", 1.0), ("classic-aomdv", 3.0), ("md-aodv", 3.0)] {
        let outcome = run(protocol, &three_arms());
        assert_eq!(outcome.series.values["flow_paths"][..1], [None]);
        assert_eq!(
            outcome.series.values["flow_paths"][2],
            Some(paths),
            "{protocol}"
        );
    }
    assert_eq!(run("ns3-aodv", &three_arms()).get("flow_paths"), None);
}

#[test]
fn a_relay_that_has_used_a_thousandth_of_its_battery_loses_the_next_flow() {
    let settings =
        placed(&[[0.0, 0.0], [200.0, 140.0], [200.0, -140.0], [400.0, 0.0]]).with(json!({
            "battery": {"energy": 200},
            "duration": 200,
            "traffic.stop": 195,
            "traffic.packets_per_second": 0.05,
        }));
    let outcome = run("am-aodv", &settings);
    assert!(outcome.nodes.iter().all(|node| node.energy_j < 0.2));
    assert_eq!([outcome.nodes[1].relayed, outcome.nodes[2].relayed], [5, 5]);
    assert!(outcome.scalars["steered_replies"] > 0.0);
}

#[test]
fn a_mark_stops_the_packets_that_are_queued_already() {
    let settings = line(&[0.0, 200.0, 400.0, 600.0, 800.0, 1000.0]).with(json!({
        "traffic.kind": "ftp",
        "traffic.transport": "semi-tcp",
        "duration": 12,
        "traffic.stop": 7,
    }));
    let plain = run("aodv", &settings).scalars;
    let marking = run("congestion-aodv", &settings).scalars;
    assert!(plain["lost_queue_overflow"] > 50.0, "{plain:?}");
    assert!(
        marking["held_back"] > 0.0 && marking["lost_queue_overflow"] <= 2.0,
        "{marking:?}"
    );
}
