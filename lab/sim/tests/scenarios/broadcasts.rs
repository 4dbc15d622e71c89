//! Broadcasts reach their receivers under any protocol, and each miss has its cause.

use crate::*;

const CHAIN: [f64; 4] = [0.0, 200.0, 400.0, 600.0];

/// The class `b` has twelve packets from each node of `from`.
fn broadcasting(xs: &[f64], from: &[u32], to: &str) -> Keys {
    line(xs).with(json!({"flows": ["b"], "flows.b": {"from": from, "to": [to]}}))
}

#[test]
fn a_broadcast_reaches_the_neighbours_alone_and_a_flood_everyone_under_every_protocol() {
    for protocol in all_protocols() {
        for (to, receivers, hops, frames) in [
            ("neighbours", 2.0, 1.0, 1.0),
            ("everyone", 3.0, 4.0 / 3.0, 4.0),
        ] {
            let outcome = run(protocol, &broadcasting(&CHAIN, &[1], to));
            let expected = [
                ("b.sent", 12.0),
                ("b.intended", 12.0 * receivers),
                ("b.pdr", 1.0),
                ("b.hops", hops),
                ("b.frames_per_packet", frames),
                ("sent", 0.0),
                ("data_transmissions", 0.0),
                ("discoveries", 0.0),
            ];
            let found = expected.map(|(name, _)| (name, outcome.scalars[name]));
            assert_eq!(found, expected, "{protocol} {to}");
        }
    }
}

#[test]
fn a_flood_crosses_a_chain_on_every_standard() {
    for &standard in Standard::ALL {
        let outcome = run(
            "oracle",
            &on(
                standard,
                broadcasting(&[0.0, 249.0, 498.0], &[0], "everyone"),
            ),
        );
        assert_scalars(
            &outcome,
            &[
                ("b.delivered", 24.0),
                ("b.hops", 1.5),
                ("b.frames_per_packet", 3.0),
            ],
        );
    }
}

#[test]
fn delay_and_airtime_are_those_of_one_frame_without_an_acknowledgement() {
    let outcome = run("oracle", &broadcasting(&[0.0, 10.0], &[0], "neighbours"));
    // A preamble of 192 us, then 512 bytes and 64 of headers at 2 Mb/s.
    let frame_us = 192.0 + 576.0 * 4.0;
    assert!(
        (outcome.scalars["b.delay_mean_ms"] * 1e3 - 50.0 - frame_us).abs() < 1.0,
        "{outcome:?}"
    );
    for name in ["airtime_s", "airtime_broadcast_s"] {
        assert!(
            (outcome.scalars[name] * 1e6 - 12.0 * frame_us).abs() < 0.01,
            "{name}"
        );
    }
}

#[test]
fn hidden_terminals_lose_their_frames_on_the_air() {
    // At lower rates, the spreading code saves some frames from an equally strong one.
    let settings =
        broadcasting(&CHAIN[..3], &[0, 2], "neighbours").with(json!({"radio.rate": 11e6}));
    let mut world = settings.world();
    // The second frame begins while the first is on the air.
    world.broadcasts[1].start = world.broadcasts[0].start + 0.000_3;
    let oracle = Routing::new("oracle");
    assert_scalars(
        &replay(&oracle, &settings, &world),
        &[("b.delivered", 24.0)],
    );
    let hidden = settings.with(json!({"radio.carrier_sense_range": 250}));
    assert_scalars(
        &replay(&oracle, &hidden, &world),
        &[("b.intended", 24.0), ("b.lost_on_air", 24.0)],
    );
}

#[test]
fn a_partition_or_a_dead_relay_leaves_no_route_and_a_dead_node_is_no_receiver() {
    let apart = run(
        "oracle",
        &broadcasting(&[0.0, 200.0, 900.0], &[0], "everyone"),
    );
    assert_scalars(
        &apart,
        &[
            ("b.delivered", 12.0),
            ("b.lost_no_route", 12.0),
            ("b.reachable", 0.5),
        ],
    );
    let alone = run("oracle", &broadcasting(&[0.0, 900.0], &[0], "neighbours"));
    assert_scalars(&alone, &[("b.intended", 0.0), ("b.frames_per_packet", 1.0)]);
    assert_eq!(alone.get("b.pdr"), None);
    // Four packets come before the failure, and eight after it.
    let failing = |node: u32| {
        let failure = json!({"failures.scheduled": [{"node": node, "time": 2}]});
        let settings = broadcasting(&CHAIN, &[0], "everyone").with(failure);
        let mut world = settings.world();
        world.broadcasts[0].start = 1.0;
        replay(&Routing::new("aodv"), &settings, &world)
    };
    assert_scalars(
        &failing(2),
        &[
            ("b.intended", 28.0),
            ("b.delivered", 20.0),
            ("b.lost_no_route", 8.0),
        ],
    );
    assert_scalars(
        &failing(0),
        &[
            ("b.intended", 36.0),
            ("b.delivered", 12.0),
            ("b.lost_dead_node", 24.0),
        ],
    );
}

#[test]
fn an_attacker_is_no_receiver_and_a_blackhole_passes_nothing_on() {
    for protocol in ["aodv", "ns3-olsr", "oracle"] {
        let attacked = |kind: &str| {
            let attack =
                json!({"attack": {"kind": kind, "nodes": [1], "requests_per_second": 0.01}});
            run(
                protocol,
                &broadcasting(&CHAIN, &[0], "everyone").with(attack),
            )
        };
        let expected = [
            ("b.intended", 24.0),
            ("b.delivered", 0.0),
            ("b.lost_attacker", 12.0),
            ("b.lost_not_reached", 12.0),
        ];
        assert_scalars(&attacked("blackhole"), &expected);
        assert_scalars(
            &attacked("flooding"),
            &[("b.intended", 24.0), ("b.delivered", 24.0)],
        );
        assert!((2.0..=10.0).contains(&attacked("grayhole").scalars["b.lost_attacker"]));
    }
}

#[test]
fn a_full_queue_and_the_end_of_the_run_cost_every_receiver() {
    // Eighty packets come during the first frame, which leaves the queue as it goes on the air.
    let burst = broadcasting(&[0.0, 100.0, 200.0], &[0], "neighbours").with(json!({
        "radio.queue_length": 10, "traffic.packets_per_second": 100_000, "traffic.stop": 1.000_8,
    }));
    assert_scalars(
        &run("oracle", &burst),
        &[("b.delivered", 22.0), ("b.lost_queue_overflow", 138.0)],
    );
    let cut_short = run("oracle", &burst.with(json!({"duration": 1.001})));
    assert_scalars(
        &cut_short,
        &[("b.lost_in_flight", 22.0), ("b.lost_queue_overflow", 138.0)],
    );
}

#[test]
fn broadcasts_out_of_earshot_change_no_figure_of_unicast() {
    let quiet = line(&[0.0, 200.0, 400.0, 9000.0, 9100.0]).with(json!({
        "duration": 10,
        "traffic": {"start": [7, 7], "stop": 9},
        "flows": ["data"],
        "flows.data.pairs": [[0, 2]],
        "flows.b": {"from": [3, 4], "to": ["everyone"], "packets_per_second": 20},
    }));
    for protocol in ["aodv", "ns3-aodv", "ns3-olsr", "oracle"] {
        let before = run(protocol, &quiet);
        let after = run(protocol, &quiet.with(json!({"flows": ["b", "data"]})));
        assert!(before.scalars["delivered"] == 8.0 && after.scalars["b.delivered"] > 70.0);
        // These are of the radios, whatever they send.
        let of_radios = ["energy_j", "airtime_s", "airtime_broadcast_s"];
        let scalars = before.scalars.iter();
        for (name, value) in scalars.filter(|it| !of_radios.contains(&it.0.as_str())) {
            assert_eq!(after.get(name), Some(*value), "{protocol}: {name}");
        }
        for (name, values) in &before.series.values {
            assert_eq!(&after.series.values[name], values, "{protocol}: {name}");
        }
    }
}
