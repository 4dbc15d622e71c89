//! Semi-TCP whose congested relays refuse an RTS.

use crate::*;

/// Transfers along a chain of `hops` hops, for seven seconds.
fn chain(hops: u32, pairs: &[[u32; 2]]) -> Keys {
    let places: Vec<f64> = (0..=hops).map(|node| 200.0 * f64::from(node)).collect();
    line(&places).with(json!({
        "duration": 12,
        "traffic.stop": 8,
        "traffic.kind": "ftp",
        "traffic.transport": "semi-tcp-rts",
        "traffic.pairs": pairs,
        "radio.queue_length": 20,
    }))
}

#[test]
fn no_queue_of_a_static_chain_overflows_as_it_does_without_the_refusals() {
    for protocol in ["rfc-aodv", "aodv", "ns3-aodv", "oracle"] {
        let mut scenario = chain(6, &[[0, 6]]);
        let pushed = run(protocol, &scenario).scalars;
        assert_eq!(pushed["lost_queue_overflow"], 0.0, "{protocol}");
        assert!(
            pushed["refused_frames"] > 100.0 && pushed["goodput_kbps"] > 150.0,
            "{pushed:?}"
        );
        if protocol == "aodv" {
            scenario =
                scenario.with(json!({"traffic.transport": "semi-tcp", "radio.rts_cts": true}));
            let open = run(protocol, &scenario).scalars;
            assert!(open["lost_queue_overflow"] > 50.0, "{open:?}");
        }
    }
}

#[test]
fn a_refusal_is_no_break_and_no_transmission() {
    for detection in ["mac", "hello"] {
        let outcome = run_with(
            &with("aodv", &[("LinkFailure", detection)]),
            &chain(4, &[[0, 4]]),
        );
        let frames = 4.0 * outcome.scalars["sent"];
        assert!(outcome.scalars["refused_frames"] > 50.0);
        assert_scalars(
            &outcome,
            &[
                ("discoveries", 1.0),
                ("pdr", 1.0),
                ("data_transmissions", frames),
            ],
        );
    }
}

#[test]
fn flows_that_block_each_other_keep_going_without_overflow() {
    let outcome = run("aodv", &chain(5, &[[0, 5], [5, 0], [1, 4]]));
    assert_scalars(&outcome, &[("lost_queue_overflow", 0.0), ("pdr", 1.0)]);
    for end in [0, 4, 5] {
        assert!(outcome.nodes[end].received > 20, "{:?}", outcome.nodes);
    }
}

#[test]
fn the_threshold_sets_how_long_packets_wait() {
    let [short, long] = [2, 12].map(|threshold| {
        let scenario = chain(4, &[[0, 4]]).with(json!({"traffic.relay_threshold": threshold}));
        run("aodv", &scenario).scalars["delay_mean_ms"]
    });
    assert!(long > 2.0 * short, "{short} and {long}");
}

#[test]
fn a_transfer_resumes_after_its_relay_was_off() {
    let scenario = chain(3, &[[0, 3]]).with(json!({
        "failures.scheduled": [{"node": 2, "time": 2}],
        "failures.downtime": 1,
    }));
    let outcome = run("rfc-aodv", &scenario);
    assert!(outcome.scalars["retransmissions"] > 0.0);
    assert!(
        outcome.series.values["goodput_kbps"][7] > Some(200.0),
        "{:?}",
        outcome.series
    );
}
