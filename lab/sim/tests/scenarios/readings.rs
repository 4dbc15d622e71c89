//! Protocols can read the scenario's battery and queue.

use manet_scenario::settings::Battery;
use manet_scenario::{Cbr, Flow, FlowKind, World};
use manet_sim::Routing;

use crate::*;

#[test]
fn a_relay_that_has_drained_its_battery_is_avoided() {
    let mut settings = line(&[0.0, 200.0, 200.0, 400.0]);
    settings.mobility.positions[2][1] = 50.0;
    (settings.duration, settings.traffic.stop) = (30.0, Some(29.0));
    settings.traffic.start = Some([20.0, 20.0]);
    settings.battery = Some(Battery {
        energy: 1.2,
        receive_power: 0.0,
        ..Battery::default()
    });
    for (drained, fresh) in [(1, 2), (2, 1)] {
        let mut world = World::generate(&settings, 1).unwrap();
        world.flows.push(Flow {
            source: drained,
            destination: 0,
            start: 0.0,
            stop: 2.0,
            kind: FlowKind::Cbr(Cbr {
                interval: 0.01,
                jitter_seed: None,
            }),
            ..world.flows[0]
        });
        let outcome = replay(&Routing::new("am-aodv"), &settings, &world);
        assert_scalars(&outcome, &[("deaths", 0.0)]);
        assert!(outcome.nodes[fresh].relayed >= 35, "{:?}", outcome.nodes);
    }
}

#[test]
fn a_full_queue_is_seen_before_it_overflows() {
    let mut settings = line(&[0.0, 200.0]);
    settings.traffic.packets_per_second = 1000.0;
    settings.traffic.stop = Some(1.5);
    let plain = run("aodv", &settings);
    assert!(plain.scalars["lost_queue_overflow"] > 0.0);
    assert_scalars(&plain, &[("congestion_notices", 0.0)]);
    let outcome = run("congestion-aodv", &settings);
    assert_scalars(&outcome, &[("lost_queue_overflow", 0.0)]);
    let notices = outcome.scalars["congestion_notices"];
    assert!(notices > 0.0);
    assert_scalars(&outcome, &[("control_packets_rerr", notices)]);
}
