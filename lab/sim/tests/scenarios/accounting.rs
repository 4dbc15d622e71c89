//! Every lost packet has one observed cause. `replay` checks the sum after each run.

use manet_scenario::Position;
use manet_scenario::metrics::{Metric, SERIES};
use manet_scenario::outcome::Role;
use manet_sim::Routing;

use crate::*;

/// Runs every protocol, and expects each of `causes` from at least one.
fn every_protocol_accounts_for(settings: &Keys, causes: &[&str]) {
    let mut protocols = all_protocols();
    let world = settings.world();
    let (nodes, bytes) = (world.node_count(), world.largest_packet());
    protocols.retain(|protocol| manet_sim::check_size(protocol, nodes, bytes).is_ok());
    let outcomes: Vec<_> = protocols.iter().map(|p| run(p, settings)).collect();
    for (&protocol, outcome) in protocols.iter().zip(&outcomes) {
        // DSR sends a packet again whose acknowledgement is late, and does not know it twice.
        let duplicates = outcome.scalars["duplicates"];
        assert!(duplicates == 0.0 || protocol == "ns3-dsr", "{protocol}");
    }
    for cause in causes {
        assert!(outcomes.iter().any(|o| o.scalars[*cause] > 0.0), "{cause}");
    }
}

#[test]
fn breaks_failures_and_empty_batteries() {
    let settings = restless().with(json!({
        "failures.share": 0.3,
        "failures.downtime": 1.5,
        "battery": {"energy": 0.8, "idle_power": 0.03},
    }));
    let causes = [
        "deaths",
        "lost_dead_node",
        "lost_no_route",
        "lost_retry_limit",
    ];
    every_protocol_accounts_for(&settings, &causes);
}

#[test]
fn overload_until_the_last_instant() {
    let settings = restless().with(json!({
        "duration": 2,
        "traffic.stop": 2,
        "traffic.packets_per_second": 200,
        "radio.queue_length": 10,
    }));
    let causes = [
        "lost_queue_overflow",
        "lost_buffer_overflow",
        "lost_in_flight",
    ];
    every_protocol_accounts_for(&settings, &causes);
}

#[test]
fn tcp_and_semi_tcp_with_failures() {
    for transport in ["tcp", "semi-tcp"] {
        let settings = restless().with(json!({
            "duration": 4,
            "radio.rate": 1e6,
            "radio.queue_length": 8,
            "traffic.kind": "ftp",
            "traffic.packet_size": 1400,
            "traffic.transport": transport,
            "failures.share": 0.3,
        }));
        every_protocol_accounts_for(&settings, &["retransmissions", "lost_queue_overflow"]);
    }
}

#[test]
fn fragments() {
    let settings = restless().with(json!({
        "duration": 4,
        "traffic.packet_size": 6000,
        "radio.queue_length": 4,
    }));
    every_protocol_accounts_for(&settings, &["delivered", "lost_queue_overflow"]);
}

#[test]
fn a_buffer_tells_waiting_from_timeout_and_overflow() {
    // Twelve packets, a quarter of a second apart, for a node that is out of reach.
    let settings = line(&[0.0, 900.0]);
    let waiting = run("ns3-aodv", &settings);
    let expected = [
        ("lost_in_flight", 12.0),
        ("discoveries", 1.0),
        ("reachable", 0.0),
    ];
    assert_scalars(&waiting, &expected);
    let small = run_with(&with("ns3-aodv", &[("MaxQueueLen", "5")]), &settings);
    assert_scalars(
        &small,
        &[("lost_buffer_overflow", 7.0), ("lost_in_flight", 5.0)],
    );
    // DSDV holds five packets for a destination, and says nothing of those that it drops.
    let full = run("ns3-dsdv", &settings);
    assert_scalars(
        &full,
        &[("lost_buffer_overflow", 7.0), ("lost_in_flight", 5.0)],
    );
    // Both notice that a packet has expired when the next one comes.
    for protocol in ["ns3-aodv", "ns3-dsdv"] {
        let brief = run_with(&with(protocol, &[("max_queue_time", "100ms")]), &settings);
        assert_scalars(
            &brief,
            &[("lost_buffer_timeout", 11.0), ("lost_in_flight", 1.0)],
        );
    }
}

#[test]
fn a_failed_search_and_a_refused_packet_have_no_route() {
    let settings = line(&[0.0, 900.0]).with(json!({"duration": 25}));
    for protocol in ["ns3-aodv", "ns3-olsr", "oracle"] {
        assert_scalars(&run(protocol, &settings), &[("lost_no_route", 12.0)]);
    }
}

#[test]
fn a_path_longer_than_the_time_to_live() {
    let xs: Vec<f64> = (0..66).map(|node| f64::from(node) * 200.0).collect();
    let mut settings = line(&xs).with(json!({"traffic.stop": 1.1}));
    assert_scalars(&run("oracle", &settings), &[("lost_ttl", 1.0)]);
    settings = settings.with(json!({"traffic.pairs": [[0, 64]]}));
    assert_scalars(&run("oracle", &settings), &[("hops", 64.0)]);
}

#[test]
fn ns3_aodv_hears_of_a_break_from_the_mac() {
    let settings = line(&[0.0, 200.0, 400.0]).with(json!({"traffic.packets_per_second": 10}));
    let mut world = settings.world();
    let track = &mut world.nodes[2].track;
    track.push(2.02, Position { x: 400.0, y: 0.0 });
    track.push(2.02, Position { x: 900.0, y: 0.0 });
    let outcome = replay(&Routing::new("ns3-aodv"), &settings, &world);
    // Without the MAC's word it would send into the void until HELLOs are missed.
    assert_scalars(&outcome, &[("lost_retry_limit", 1.0), ("delivered", 11.0)]);
}

#[test]
fn a_run_gives_exactly_the_metrics_of_the_catalogue() {
    let settings =
        restless().with(json!({"battery": {"energy": 0.2}, "traffic.kind": "request-response"}));
    let outcome = run("aodv", &settings);
    let sorted = |metrics: &[Metric]| {
        let mut names: Vec<_> = metrics.iter().map(|metric| metric.name).collect();
        names.sort_unstable();
        names
    };
    let transfer = line(&[0.0, 200.0])
        .with(json!({"traffic.kind": "ftp", "traffic.transport": "semi-tcp-rts"}));
    let mut scalars = run("aodv", &transfer).scalars;
    scalars.extend(outcome.scalars);
    let attack = attacks::with_a_way_round("blackhole");
    scalars.extend(run("trust-aodv", &attack).scalars);
    let beacons = line(&[0.0, 200.0]).with(json!({"flows": ["a"], "flows.a.to": ["neighbours"]}));
    let (of_class, others): (Vec<_>, Vec<_>) = run("aodv", &beacons)
        .scalars
        .into_iter()
        .partition(|(name, _)| name.starts_with("a."));
    scalars.extend(others);
    let of_class = Vec::from_iter(of_class.iter().map(|(name, _)| &name[2..]));
    assert_eq!(of_class, sorted(&Vec::from_iter(class_metrics().copied())));
    assert_eq!(Vec::from_iter(scalars.keys()), sorted(METRICS));
    assert_eq!(Vec::from_iter(outcome.series.values.keys()), sorted(SERIES));
    assert!(outcome.series.values.values().all(|steps| steps.len() == 8));
}

#[test]
fn both_kinds_of_aodv_count_the_two_routes_of_a_link_as_valid_paths() {
    for protocol in ["aodv", "ns3-aodv"] {
        let outcome = run(protocol, &line(&[0.0, 200.0]));
        assert_eq!(
            outcome.series.values["valid_paths"][2],
            Some(2.0),
            "{protocol}"
        );
    }
    assert_eq!(
        run("ns3-olsr", &line(&[0.0, 200.0])).get("valid_paths"),
        None
    );
}

#[test]
fn servers_and_clients_are_measured_apart() {
    let settings = line(&[0.0, 200.0, 400.0, 600.0]).with(json!({
        "traffic.kind": "request-response",
        "traffic.response_packets": 2,
    }));
    let mut world = settings.world();
    world.exchanges.truncate(1);
    (world.exchanges[0].client, world.exchanges[0].server) = (0, 3);
    for (index, node) in world.nodes.iter_mut().enumerate() {
        node.role = if index > 0 {
            Role::Server
        } else {
            Role::Client
        };
    }
    // Nodes 1 and 2 each relay a request and two answers.
    let expected = [
        ("server_relayed", 2.0),
        ("client_relayed", 0.0),
        ("relayed_gap", 2.0),
        ("server_fair_value", 2.0),
        ("client_fair_value", 0.0),
        ("fair_value_sd", 1.5),
    ];
    assert_scalars(&replay(&Routing::new("aodv"), &settings, &world), &expected);
}
