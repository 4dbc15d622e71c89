//! A node that fails or runs empty really stops, and its neighbours see a break.

use crate::*;

#[test]
fn an_idle_battery_ends_on_time() {
    let settings = line(&[0.0, 100.0]).with(json!({
        "battery": {"energy": 1.3, "send_power": 0.5, "receive_power": 0.5, "idle_power": 0.5},
    }));
    let outcome = run("oracle", &settings);
    assert!((outcome.scalars["first_death_s"] - 2.6).abs() < 1e-6);
    let expected = [
        ("deaths", 2.0),
        ("energy_j", 2.6),
        ("delivered", 7.0),
        ("lost_dead_node", 5.0),
    ];
    assert_scalars(&outcome, &expected);
    let alive = [2.0, 2.0, 2.0, 0.0, 0.0].map(Some);
    assert_eq!(outcome.series.values["alive_nodes"], alive);
}

#[test]
fn a_relay_that_runs_empty_relays_no_more() {
    let mut settings = line(&[400.0, 200.0, 0.0]).with(json!({"traffic.packets_per_second": 20}));
    // Only decoding costs, and the relay decodes acknowledgements as well as all data.
    settings = settings.with(json!({
        "battery": {"energy": 0.05, "send_power": 0, "receive_power": 1, "idle_power": 0},
    }));

    for protocol in ["aodv", "ns3-aodv"] {
        let outcome = run(protocol, &settings);
        let relay = &outcome.nodes[1];
        assert!(relay.death_s.is_some_and(|time| time < 2.5), "{outcome:?}");
        assert_eq!(outcome.scalars["delivered"], relay.relayed as f64);
        assert!((10..=21).contains(&relay.relayed), "{relay:?}");
    }
}

#[test]
fn traffic_goes_around_a_failed_relay() {
    let whole = placed(&[[0.0, 0.0], [200.0, 0.0], [200.0, 50.0], [400.0, 0.0]]);
    for protocol in ["aodv", "ns3-aodv", "oracle"] {
        let busy = 1 + u32::from(run(protocol, &whole).nodes[2].relayed > 0);
        let settings = whole.with(json!({"failures.scheduled": [{"node": busy, "time": 2.1}]}));
        let outcome = run(protocol, &settings);
        assert_eq!(outcome.nodes[busy as usize].relayed, 5, "{protocol}");
        assert!(outcome.nodes[3 - busy as usize].relayed >= 6, "{protocol}");
    }
}

#[test]
fn a_node_works_again_after_its_downtime() {
    let settings = line(&[0.0, 200.0]).with(json!({
        "duration": 12,
        "traffic.start": [6, 6],
        "traffic.stop": 11,
        "failures.scheduled": [{"node": 0, "time": 7.1}],
        "failures.downtime": 1,
    }));
    for protocol in all_protocols() {
        let expected = [
            ("lost_dead_node", 4.0),
            ("delivered", 16.0),
            ("reachable", 0.8),
        ];
        assert_scalars(&run(protocol, &settings), &expected);
    }
}

#[test]
fn only_the_group_with_batteries_runs_empty() {
    let settings = line(&[0.0, 100.0]).with(json!({
        "groups": ["sensors", "mains"],
        "groups.sensors.battery": {
            "energy": 1.3, "send_power": 0.5, "receive_power": 0.5, "idle_power": 0.5,
        },
        "groups.mains.mobility.positions": [[50, 50]],
        "traffic.pairs": [["mains", "sensors.1"]],
    }));
    let outcome = run("oracle", &settings);
    let nodes = outcome.nodes.iter();
    let deaths = nodes.map(|it| (&*it.group, &*it.name, it.death_s.map(|s| (s * 1e3).round())));
    let expected = [
        ("sensors", "sensors.0", Some(2600.0)),
        ("sensors", "sensors.1", Some(2600.0)),
        ("mains", "mains", None),
    ];
    assert_eq!(Vec::from_iter(deaths), expected);
    assert_scalars(
        &outcome,
        &[("deaths", 2.0), ("sent", 12.0), ("delivered", 7.0)],
    );
}
