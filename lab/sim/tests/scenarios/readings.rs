//! Protocols can read the scenario's battery and queue.

use manet_scenario::{Flow, FlowKind, Pace};
use manet_sim::Routing;

use crate::*;

#[test]
fn a_relay_that_has_drained_its_battery_is_avoided() {
    let settings = placed(&[[0.0, 0.0], [200.0, 0.0], [200.0, 50.0], [400.0, 0.0]]).with(json!({
        "duration": 30,
        "traffic.stop": 29,
        "traffic.start": [20, 20],
        "battery": {"energy": 1.2, "receive_power": 0},
    }));
    for (drained, fresh) in [(1, 2), (2, 1)] {
        let mut world = settings.world();
        world.flows.push(Flow {
            source: drained,
            destination: 0,
            start: 0.0,
            stop: 2.0,
            kind: FlowKind::Udp(Pace::constant(0.01)),
            ..world.flows[0]
        });
        let outcome = replay(&Routing::new("am-aodv"), &settings, &world);
        assert_scalars(&outcome, &[("deaths", 0.0)]);
        assert!(outcome.nodes[fresh].relayed >= 35, "{:?}", outcome.nodes);
    }
}

#[test]
fn a_full_queue_is_seen_before_it_overflows() {
    let settings =
        line(&[0.0, 200.0]).with(json!({"traffic.packets_per_second": 1000, "traffic.stop": 1.5}));
    let plain = run("aodv", &settings);
    assert!(plain.scalars["lost_queue_overflow"] > 0.0);
    assert_scalars(&plain, &[("congestion_notices", 0.0)]);
    let outcome = run("congestion-aodv", &settings);
    assert_scalars(&outcome, &[("lost_queue_overflow", 0.0)]);
    let notices = outcome.scalars["congestion_notices"];
    assert!(notices > 0.0);
    assert_scalars(&outcome, &[("control_packets_rerr", notices)]);
}
