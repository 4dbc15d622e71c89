//! A node that fails or runs empty really stops, and its neighbours see a break.

use manet_scenario::settings::{Battery, Failure};

use crate::*;

#[test]
fn an_idle_battery_ends_on_time() {
    let mut settings = line(&[0.0, 100.0]);
    settings.battery = Some(Battery {
        energy: 1.3,
        send_power: 0.5,
        receive_power: 0.5,
        idle_power: 0.5,
    });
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
    let mut settings = line(&[0.0, 200.0, 400.0]);
    settings.traffic.packets_per_second = 20.0;
    // Only decoding costs, and the relay decodes acknowledgements as well as all data.
    settings.battery = Some(Battery {
        energy: 0.05,
        send_power: 0.0,
        receive_power: 1.0,
        idle_power: 0.0,
    });
    settings.mobility.positions.swap(0, 2);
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
    let mut settings = line(&[0.0, 200.0, 200.0, 400.0]);
    settings.mobility.positions[2][1] = 50.0;
    for protocol in ["aodv", "ns3-aodv", "oracle"] {
        settings.failures.scheduled.clear();
        let busy = 1 + u32::from(run(protocol, &settings).nodes[2].relayed > 0);
        settings.failures.scheduled = vec![Failure {
            node: busy,
            time: 2.1,
        }];
        let outcome = run(protocol, &settings);
        assert_eq!(outcome.nodes[busy as usize].relayed, 5, "{protocol}");
        assert!(outcome.nodes[3 - busy as usize].relayed >= 6, "{protocol}");
    }
}

#[test]
fn a_node_works_again_after_its_downtime() {
    let mut settings = line(&[0.0, 200.0]);
    settings.duration = 12.0;
    settings.traffic.start = Some([6.0, 6.0]);
    settings.traffic.stop = Some(11.0);
    settings.failures.scheduled = vec![Failure { node: 0, time: 7.1 }];
    settings.failures.downtime = Some(1.0);
    for protocol in all_protocols() {
        let expected = [
            ("lost_dead_node", 4.0),
            ("delivered", 16.0),
            ("reachable", 0.8),
        ];
        assert_scalars(&run(protocol, &settings), &expected);
    }
}
