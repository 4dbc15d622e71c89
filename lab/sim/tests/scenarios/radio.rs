//! Ranges, rates and the queue are what the settings say.

use manet_scenario::model::Propagation;

use crate::*;

/// Two nodes, and a protocol that tries the link whatever the nominal range is.
fn delivered_over(metres: f64, radio: &Json) -> f64 {
    let settings = line(&[0.0, metres]).with(json!({"radio": radio}));
    let outcome = run("ns3-aodv", &settings);
    let in_range = metres <= settings.scenario().usual_range();
    assert_eq!(outcome.scalars["reachable"], f64::from(in_range));
    // A late acknowledgement would show as a break, and so as a search for a known neighbour.
    assert_eq!(outcome.scalars["discoveries"], f64::from(!in_range));
    outcome.scalars["delivered"]
}

#[test]
fn a_link_ends_at_the_range_under_every_law_and_rate() {
    use Propagation::*;
    for (law, rate) in [
        (TwoRayGround, 2e6),
        (TwoRayGround, 11e6),
        (Friis, 1e6),
        (LogDistance, 5.5e6),
    ] {
        let radio = &json!({"propagation": law, "rate": rate});
        assert_eq!(delivered_over(249.0, radio), 12.0, "{law:?}");
        assert_eq!(delivered_over(250.0, radio), 12.0, "{law:?}");
        assert_eq!(delivered_over(251.0, radio), 0.0, "{law:?}");
    }
}

#[test]
fn long_links_work_even_beyond_the_standard_acknowledgement_timeout() {
    for (range, rts_cts) in [(3000.0, false), (20_000.0, false), (20_000.0, true)] {
        let radio = &json!({"range": range, "rts_cts": rts_cts});
        assert_eq!(delivered_over(range - 10.0, radio), 12.0, "{range}");
        assert_eq!(delivered_over(range + 10.0, radio), 0.0, "{range}");
    }
}

#[test]
fn senders_share_the_medium_within_the_carrier_sense_range() {
    let goodput = |gap: f64| {
        let settings = line(&[0.0, 100.0, 100.0 + gap, 200.0 + gap]).with(json!({
            "traffic.pairs": [[1, 0], [2, 3]],
            "traffic.packets_per_second": 400,
            "traffic.stop": 1.5,
            "duration": 1.5,
        }));
        run("oracle", &settings).scalars["goodput_kbps"]
    };
    let (sharing, apart) = (goodput(549.0), goodput(551.0));
    assert!(apart > 1.7 * sharing, "{apart} against {sharing}");
}

#[test]
fn delay_and_energy_follow_from_the_airtime() {
    // 512 bytes and 64 of headers, after 192 us of preamble and 50 us of waiting.
    for (rate, rts_cts, expected_us) in [
        (1e6, false, 50.0 + 192.0 + 4608.0),
        (2e6, false, 50.0 + 192.0 + 2304.0),
        (11e6, false, 50.0 + 192.0 + 419.0),
        (
            2e6,
            true,
            50.0 + 352.0 + 10.0 + 304.0 + 10.0 + 192.0 + 2304.0,
        ),
    ] {
        let settings =
            line(&[0.0, 10.0]).with(json!({"radio.rate": rate, "radio.rts_cts": rts_cts}));
        let outcome = run("oracle", &settings);
        let delay_us = outcome.scalars["delay_mean_ms"] * 1e3;
        assert!((delay_us - expected_us).abs() < 1.0, "{rate}: {delay_us}");
        if rate == 2e6 && !rts_cts {
            // The sink decodes 2304 us and acknowledges for 304 us, which is at 1 Mb/s.
            let joules = 12.0 * (1.2 * 2304e-6 + 1.6 * 304e-6);
            let used = outcome.nodes[1].energy_j;
            assert!((used - joules).abs() < 1e-9, "{used} against {joules}");
        }
    }
}

#[test]
fn fading_makes_a_link_at_the_edge_lossy() {
    let mut settings = line(&[0.0, 245.0]).with(json!({"traffic.packets_per_second": 30}));
    assert_eq!(run("oracle", &settings).scalars["pdr"], 1.0);
    settings = settings.with(json!({"radio.nakagami_m": 1}));
    let faded = run("oracle", &settings);
    assert!(faded.scalars["lost_retry_limit"] > 0.0 && faded.scalars["pdr"] > 0.7);
}

#[test]
fn the_queue_holds_its_length_in_all() {
    for length in [1, 2, 50] {
        // Eighty packets before the first has left.
        let settings = line(&[0.0, 100.0]).with(json!({
            "radio.queue_length": length,
            "traffic.packets_per_second": 100_000,
            "traffic.stop": 1.000_795,
        }));
        let (kept, refused) = (f64::from(length), f64::from(80 - length));
        let expected = [("delivered", kept), ("lost_queue_overflow", refused)];
        assert_scalars(&run("oracle", &settings), &expected);
    }
}

#[test]
fn routing_packets_pass_a_full_queue() {
    // The queue holds ten seconds of data, and is full from the second second on.
    let settings = line(&[0.0, 100.0]).with(json!({
        "duration": 20,
        "radio.rate": 1e6,
        "radio.queue_length": 500,
        "traffic.packet_size": 2200,
        "traffic.start": [6, 6],
        "traffic.stop": 20,
        "traffic.packets_per_second": 400,
    }));
    let outcome = run("ns3-olsr", &settings);
    // OLSR would lose the link if its HELLOs waited behind the data or were refused.
    assert_scalars(&outcome, &[("lost_no_route", 0.0)]);
    assert!(outcome.scalars["lost_in_flight"] >= 499.0);
    assert!(outcome.scalars["control_packets_hello"] >= 19.0);
}
