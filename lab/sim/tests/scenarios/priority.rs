//! A class with priority goes ahead of the others in a full queue.

use crate::*;

/// From 7 s on, when OLSR has its routes, `bulk` overloads a chain that `voice` uses too.
fn overloaded(standard: Standard, bulk: &Json, priority: bool) -> Keys {
    on(standard, line(&[0.0, 200.0, 400.0]))
        .with(json!({
            "duration": 10,
            "traffic": {"start": [7, 7], "stop": 9},
            "flows": ["bulk", "voice"],
            "flows.bulk": {"packet_size": 1400, "packets_per_second": 600},
            "flows.voice": {"packet_size": 100, "packets_per_second": 19, "start": [7.5, 7.5]},
            "flows.voice.priority": priority,
        }))
        .with(json!({"flows.bulk": bulk}))
}

/// The delivery ratio and the mean delay of `voice`, without priority and with it.
fn voice(protocol: &str, standard: Standard, bulk: &Json) -> [[f64; 2]; 2] {
    [false, true].map(|priority| {
        let outcome = run(protocol, &overloaded(standard, bulk, priority));
        assert!(outcome.scalars["bulk.delivered"] > 50.0, "{protocol}");
        ["voice.pdr", "voice.delay_mean_ms"].map(|name| outcome.get(name).unwrap_or(f64::INFINITY))
    })
}

const PROTOCOLS: [&str; 5] = ["aodv", "gpsr", "ns3-aodv", "ns3-olsr", "oracle"];

#[test]
fn under_an_overload_of_udp_the_class_with_priority_loses_nothing() {
    for standard in [Standard::B, Standard::N] {
        for protocol in PROTOCOLS {
            let [without, with] = voice(protocol, standard, &json!({}));
            let context = format!("{standard} {protocol}: {with:?} against {without:?}");
            assert!(
                with[0] == 1.0 && without[0] < 0.5 && with[1] < 0.1 * without[1],
                "{context}"
            );
        }
    }
}

#[test]
fn the_class_with_priority_does_not_wait_behind_a_transfer() {
    // Back-pressure keeps the queues short, so there is less to gain.
    for (standard, transport, share) in [
        (Standard::B, "tcp", 0.2),
        (Standard::N, "tcp", 0.2),
        (Standard::B, "semi-tcp-rts", 0.7),
    ] {
        for protocol in ["aodv", "ns3-aodv", "ns3-olsr", "oracle"] {
            let [without, with] = voice(
                protocol,
                standard,
                &json!({"kind": "ftp", "transport": transport}),
            );
            let context =
                format!("{standard} {transport} {protocol}: {with:?} against {without:?}");
            assert!(with[0] == 1.0 && with[1] < share * without[1], "{context}");
        }
    }
}

#[test]
fn dsr_s_packets_keep_their_priority_in_a_relay_s_queue() {
    // DSR drops its own surplus before the queue, so only a broadcast can fill that.
    let beacons = json!({"from": [1], "to": ["neighbours"]});
    for standard in [Standard::B, Standard::N] {
        let [without, with] = voice("ns3-dsr", standard, &beacons);
        assert!(
            with[0] > 0.9 && without[0] < 0.5,
            "{standard}: {with:?} against {without:?}"
        );
    }
}

#[test]
fn a_packet_with_priority_takes_the_place_of_the_newest_other_and_leaves_next() {
    // Eighty packets fill the queue before the first has left, and then three with priority come.
    let settings = line(&[0.0, 100.0]).with(json!({
        "radio.queue_length": 10,
        "traffic.packets_per_second": 100_000,
        "flows": ["bulk", "voice"],
        "flows.bulk.stop": 1.000_795,
        "flows.voice": {"start": [1.001, 1.001], "stop": 1.001_025, "priority": true},
    }));
    for standard in [Standard::B, Standard::P] {
        let outcome = run(
            "oracle",
            &on(
                standard,
                settings.with(json!({"radio.rate": standard.rates()[0]})),
            ),
        );
        let expected = [
            ("voice.delivered", 3.0),
            ("bulk.delivered", 7.0),
            ("bulk.lost_queue_overflow", 73.0),
        ];
        assert_scalars(&outcome, &expected);
        assert!(outcome.delays["voice"].last().unwrap() < &outcome.scalars["bulk.delay_median_ms"]);
    }
}

#[test]
fn a_transfer_and_a_broadcast_can_have_priority_too() {
    for voice in [
        json!({"kind": "ftp", "packet_size": 1000}),
        json!({"from": [0], "to": ["everyone"]}),
    ] {
        let [without, with] = [false, true].map(|priority| {
            let settings = overloaded(Standard::B, &json!({}), priority);
            run("oracle", &settings.with(json!({"flows.voice": voice}))).scalars["voice.delivered"]
        });
        assert!(
            with > 40.0 && with > 2.0 * without,
            "{voice}: {with} against {without}"
        );
    }
}
