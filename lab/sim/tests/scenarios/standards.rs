//! Range, carrier sense and the books hold on every standard, rate and rate manager.

use manet_scenario::model::RateManager;

use crate::*;

const MANAGERS: [RateManager; 4] = [
    RateManager::Arf,
    RateManager::Aarf,
    RateManager::Minstrel,
    RateManager::Ideal,
];

fn pair(standard: Standard, axis: usize, metres: f64) -> Keys {
    let mut place = [0.0; 3];
    place[axis] = metres;
    on(standard, placed(&[[0.0; 3], place]))
}

/// ns-3's AODV tries the link whatever the nominal range is.
#[track_caller]
fn assert_range(standard: Standard, axis: usize, radio: Json) {
    for (share, delivered) in [(0.99, 12.0), (1.01, 0.0)] {
        let scenario = pair(standard, axis, 250.0 * share).with(json!({"radio": radio}));
        let outcome = run("ns3-aodv", &scenario);
        let found = ["delivered", "reachable"].map(|name| outcome.scalars[name]);
        assert_eq!(found, [delivered, delivered / 12.0], "{scenario:?}");
    }
}

#[test]
fn a_link_ends_at_the_range_along_any_axis() {
    for &standard in Standard::ALL {
        for axis in 0..3 {
            assert_range(standard, axis, json!({}));
        }
        assert_range(standard, 2, json!({"propagation": "friis"}));
        assert_range(standard, 0, json!({"propagation": "log-distance"}));
        assert_range(standard, 0, json!({"rts_cts": true}));
    }
    assert_range(Standard::N, 1, json!({"band": "5GHz"}));
}

#[test]
fn every_rate_reaches_the_range_at_the_least_power_that_is_accepted() {
    for &standard in Standard::ALL {
        for &rate in standard.rates() {
            let accepts = |dbm: &i32| {
                can_run(
                    &pair(standard, 0, 1.0).with(json!({"radio": {"rate": rate, "tx_power": dbm}})),
                )
            };
            let needed = (-50..50).find(accepts).unwrap();
            assert!(needed > -50, "{standard} at {rate} accepts any power");
            assert_range(standard, 0, json!({"rate": rate, "tx_power": needed}));
        }
    }
}

#[test]
fn a_frame_takes_as_long_as_its_standard_says() {
    // Waiting, preamble, and symbols for 512 bytes and the headers. At 2.4 GHz 6 us of silence follow.
    for (standard, rate, expected_us) in [
        (Standard::A, 6e6, 34.0 + 20.0 + 193.0 * 4.0),
        (Standard::A, 54e6, 34.0 + 20.0 + 22.0 * 4.0),
        (Standard::G, 24e6, 50.0 + 20.0 + 49.0 * 4.0 + 6.0),
        // Under QoS an idle sender waits only for the next slot, 10 us on average.
        (Standard::N, 65e6, 10.0 + 36.0 + 18.0 * 4.0 + 6.0),
        (Standard::P, 4.5e6, 58.0 + 40.0 + 129.0 * 8.0),
    ] {
        let scenario = pair(standard, 0, 10.0).with(json!({"radio.rate": rate}));
        let delay_us = run("oracle", &scenario).scalars["delay_mean_ms"] * 1e3;
        assert!(
            (delay_us - expected_us).abs() < 1.0,
            "{standard} {rate}: {delay_us}"
        );
    }
}

#[test]
fn senders_share_the_medium_within_the_carrier_sense_range() {
    for &standard in Standard::ALL {
        let goodput = |gap: f64| {
            let scenario = on(standard, line(&[0.0, 20.0, 20.0 + gap, 40.0 + gap])).with(json!({
                "traffic.pairs": [[1, 0], [2, 3]],
                "traffic.packets_per_second": 1500,
                "traffic.stop": 1.15,
                "duration": 1.15,
            }));
            run("oracle", &scenario).scalars["goodput_kbps"]
        };
        let (sharing, apart) = (goodput(549.0), goodput(551.0));
        assert!(
            apart > 1.6 * sharing,
            "{standard}: {apart} against {sharing}"
        );
    }
}

#[test]
fn a_long_link_gets_a_longer_slot() {
    for &standard in Standard::ALL {
        let scenario = pair(standard, 0, 4990.0).with(json!({"radio.range": 5000}));
        let outcome = run("ns3-aodv", &scenario);
        assert_scalars(&outcome, &[("delivered", 12.0), ("discoveries", 0.0)]);
    }
}

#[test]
fn a_rate_manager_keeps_the_range() {
    for &standard in Standard::ALL {
        for (manager, rts_cts) in MANAGERS.into_iter().flat_map(|m| [(m, false), (m, true)]) {
            let radio = json!({"rate_manager": manager, "rts_cts": rts_cts});
            if can_run(&pair(standard, 0, 1.0).with(json!({"radio": radio}))) {
                assert_range(standard, 0, radio);
            }
        }
    }
}

#[test]
fn a_rate_manager_is_quicker_over_a_short_link() {
    for (standard, manager) in [
        (Standard::A, RateManager::Arf),
        (Standard::G, RateManager::Aarf),
        (Standard::N, RateManager::Minstrel),
        (Standard::N, RateManager::Ideal),
        (Standard::P, RateManager::Minstrel),
    ] {
        let delay = |metres: f64| {
            let scenario = pair(standard, 0, metres).with(json!({
                "radio.rate_manager": manager,
                "traffic.packets_per_second": 100,
            }));
            run("oracle", &scenario).scalars["delay_median_ms"]
        };
        let (near, far) = (delay(20.0), delay(245.0));
        assert!(
            near < 0.8 * far,
            "{standard} {manager:?}: {near} against {far}"
        );
    }
}

#[test]
fn a_rate_manager_has_only_the_lowest_rate_at_the_edge() {
    for &standard in Standard::ALL {
        let busy = pair(standard, 0, 249.0).with(json!({"traffic.packets_per_second": 30}));
        let airtime = |radio: Json| {
            let outcome = run("oracle", &busy.with(json!({"radio": radio})));
            assert_scalars(&outcome, &[("pdr", 1.0)]);
            // Of each frame's first try. One in eleven probes the next rate.
            outcome.scalars["airtime_needed_s"]
        };
        let [lowest, next] = [0, 1].map(|rank| airtime(json!({"rate": standard.rates()[rank]})));
        for manager in [RateManager::Arf, RateManager::Aarf, RateManager::Ideal] {
            let radio = json!({"rate_manager": manager});
            if can_run(&busy.with(json!({"radio": radio}))) {
                let found = airtime(radio);
                assert!(
                    (found - lowest).abs() < 0.25 * (lowest - next),
                    "{standard} {manager:?}: {found}, against {lowest} and {next}"
                );
            }
        }
    }
}

#[test]
fn a_frame_to_a_node_that_is_gone_is_given_up() {
    let managers = || MANAGERS.into_iter().chain([RateManager::Constant]);
    for (&standard, manager) in Standard::ALL
        .iter()
        .flat_map(|s| managers().map(move |m| (s, m)))
    {
        for rts_cts in [false, true] {
            // OLSR goes on using a link for seconds after it has broken.
            let scenario = pair(standard, 0, 100.0).with(json!({
                "radio.rate_manager": manager,
                "traffic.start": [6, 6],
                "traffic.stop": 8,
                "duration": 9,
                "failures.scheduled": [{"node": 1, "time": 6.9}],
                "radio.rts_cts": rts_cts,
            }));
            if can_run(&scenario) {
                let outcome = run("ns3-olsr", &scenario);
                let found = ["delivered", "lost_retry_limit"].map(|name| outcome.scalars[name]);
                assert_eq!(found, [4.0, 4.0], "{standard} {manager:?} {rts_cts}");
            }
        }
    }
}

#[test]
fn the_queue_holds_its_length_under_qos() {
    let scenario = pair(Standard::N, 0, 100.0).with(json!({
        "radio.queue_length": 5,
        "traffic.packets_per_second": 100_000,
        "traffic.stop": 1.000_395,
    }));
    let outcome = run("oracle", &scenario);
    assert_scalars(
        &outcome,
        &[("delivered", 5.0), ("lost_queue_overflow", 35.0)],
    );
}

#[test]
fn both_channels_give_the_same_results() {
    for &standard in Standard::ALL {
        let mut scenario =
            on(standard, restless()).with(json!({"duration": 3, "nodes.area": [1100, 300, 100]}));
        if standard == Standard::G {
            scenario = scenario.with(json!({"radio.rate_manager": RateManager::Arf}));
        }
        scenario =
            scenario.with(json!({"radio.nakagami_m": (standard == Standard::P).then_some(2)}));
        let quick = run("aodv", &scenario);
        scenario = scenario.with(json!({"radio.stock_channel": true}));
        assert_eq!(quick, run("aodv", &scenario), "{standard}");
        assert!(quick.scalars["delivered"] > 0.0, "{standard}");
    }
}
