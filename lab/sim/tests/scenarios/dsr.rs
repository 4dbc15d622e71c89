//! ns-3's DSR is counted like the other protocols.

use crate::*;

#[test]
fn a_chain_delivers_and_its_control_traffic_is_counted() {
    let outcome = run("ns3-dsr", &line(&[0.0, 200.0, 400.0, 600.0]));
    // One request to the neighbours alone, and one that two relays pass on.
    assert_scalars(
        &outcome,
        &[
            ("pdr", 1.0),
            ("hops", 3.0),
            ("data_transmissions", 36.0),
            ("discoveries", 1.0),
            ("control_packets_rreq", 4.0),
            ("control_packets_rrep", 3.0),
            ("control_packets", 7.0),
        ],
    );
    assert_eq!(outcome.nodes[1].relayed, 12);
}

#[test]
fn a_break_draws_an_error_and_the_repeated_packet_keeps_its_hops() {
    let mut settings = line(&[0.0, 200.0, 400.0, 600.0]).with(json!({
        "failures.scheduled": [{"node": 3, "time": 1.99}],
        "failures.downtime": 0.1,
    }));
    let outcome = run("ns3-dsr", &settings);
    assert_scalars(
        &outcome,
        &[("pdr", 1.0), ("hops", 3.0), ("data_transmissions", 37.0)],
    );
    settings = settings.with(json!({"failures.downtime": null}));
    let outcome = run("ns3-dsr", &settings);
    assert_scalars(
        &outcome,
        &[
            ("delivered", 4.0),
            ("lost_retry_limit", 1.0),
            ("control_packets_rerr", 2.0),
        ],
    );
}

#[test]
fn packets_without_a_route_are_found_in_the_buffer_or_have_a_cause() {
    let apart = line(&[0.0, 1000.0]);
    assert_scalars(&run("ns3-dsr", &apart), &[("lost_in_flight", 12.0)]);
    let small = run_with(&with("ns3-dsr", &[("MaxSendBuffLen", "5")]), &apart);
    assert_scalars(
        &small,
        &[("lost_in_flight", 5.0), ("lost_buffer_overflow", 7.0)],
    );
    let hasty = run_with(&with("ns3-dsr", &[("max_send_buff_time", "900ms")]), &apart);
    assert_scalars(
        &hasty,
        &[("lost_in_flight", 4.0), ("lost_buffer_timeout", 8.0)],
    );
    let brief = [("RreqRetries", "2"), ("MaxRequestPeriod", "400ms")];
    assert_scalars(
        &run_with(&with("ns3-dsr", &brief), &apart),
        &[("lost_no_route", 12.0)],
    );
}

#[test]
fn a_packet_behind_an_unconfirmed_one_is_taken_for_a_duplicate() {
    let mut settings = line(&[0.0, 200.0]);
    // A frame takes 2.6 ms.
    settings = settings.with(json!({"traffic.packets_per_second": 500, "traffic.stop": 2}));
    let outcome = run("ns3-dsr", &settings);
    let refused = outcome.scalars["lost_false_duplicate"];
    assert!(
        refused > 150.0 && refused + outcome.scalars["delivered"] == 500.0,
        "{outcome:?}"
    );
}

#[test]
fn tcp_runs_over_it() {
    let settings = line(&[0.0, 200.0, 400.0]).with(json!({"traffic.kind": "ftp"}));
    let outcome = run("ns3-dsr", &settings);
    assert!(
        outcome.scalars["goodput_kbps"] > 0.0 && outcome.scalars["hops"] == 2.0,
        "{outcome:?}"
    );
}

#[test]
fn what_it_cannot_carry_is_refused_before_the_run() {
    assert!(manet_sim::check_size("ns3-dsr", 256, 2000).is_ok());
    assert!(manet_sim::check_size("ns3-aodv", 257, 2001).is_ok());
    let refusal = manet_sim::check_size("ns3-dsr", 257, 512).unwrap_err();
    assert!(refusal.to_string().contains("can address 256 nodes"));
    let settings = line(&[0.0, 100.0]).with(json!({"traffic.packet_size": 2001}));
    let world = settings.world();
    let refusal = manet_sim::simulate(
        &settings.scenario(),
        &world,
        &Routing::new("ns3-dsr"),
        1,
        None,
    );
    assert!(
        refusal
            .unwrap_err()
            .to_string()
            .contains("2000 bytes, not 2001")
    );
}
