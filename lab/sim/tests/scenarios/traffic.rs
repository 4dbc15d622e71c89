//! The applications, and the metrics that they give.

use manet_scenario::Exchange;
use manet_scenario::outcome::Role;
use manet_sim::Routing;

use crate::*;

fn ftp(xs: &[f64], transport: &str) -> Keys {
    line(xs).with(json!({"traffic.kind": "ftp", "traffic.transport": transport}))
}

#[test]
fn a_chain_gives_the_metrics_that_one_can_count() {
    let outcome = run("oracle", &line(&[0.0, 200.0, 400.0, 600.0]));
    let expected = [
        ("sent", 12.0),
        ("pdr", 1.0),
        ("hops", 3.0),
        ("data_transmissions", 36.0),
        ("goodput_kbps", 16.384),
        ("throughput_kbps", 16.384),
        ("control_packets", 0.0),
        ("jain_relayed", 0.5),
    ];
    assert_scalars(&outcome, &expected);
    let rows = outcome.nodes.iter();
    let rows: Vec<_> = rows
        .map(|n| (n.role, n.sent, n.relayed, n.received))
        .collect();
    let relay = (Role::Relay, 0, 12, 0);
    assert_eq!(
        rows,
        [
            (Role::Source, 12, 0, 0),
            relay,
            relay,
            (Role::Sink, 0, 0, 12)
        ]
    );
    let goodput = [0.0, 16.384, 16.384, 16.384, 0.0].map(Some);
    assert_eq!(outcome.series.values["goodput_kbps"], goodput);
    let pdr = [None, Some(1.0), Some(1.0), Some(1.0), None];
    assert_eq!(outcome.series.values["pdr"], pdr);
}

#[test]
fn control_traffic_is_counted_at_every_hop() {
    let one_flood = [("TtlStart", "7"), ("EnableHello", "false")];
    for protocol in ["aodv", "ns3-aodv"] {
        let outcome = run_with(
            &with(protocol, &one_flood),
            &line(&[0.0, 200.0, 400.0, 600.0]),
        );
        let expected = [
            ("discoveries", 1.0),
            ("control_packets_rreq", 3.0),
            ("control_bytes_rreq", 3.0 * (20.0 + 8.0 + 24.0)),
            ("control_packets_rrep", 3.0),
        ];
        assert_scalars(&outcome, &expected);
    }
}

#[test]
fn a_server_answers_only_the_requests_that_reach_it() {
    let settings = line(&[0.0, 200.0, 400.0, 1400.0]);
    let mut world = settings.world();
    world.flows.clear();
    world
        .nodes
        .iter_mut()
        .for_each(|node| node.role = Role::Client);
    world.nodes[2].role = Role::Server;
    let exchange = |client| Exchange {
        class: 0,
        time: 1.0,
        client,
        server: 2,
        request_size: 64,
        response_packets: 5,
        packet_size: 512,
        interval: 0.1,
    };
    world.exchanges = vec![exchange(0), exchange(3)];
    let outcome = replay(&Routing::new("oracle"), &settings, &world);
    let rows: Vec<_> = outcome
        .nodes
        .iter()
        .map(|n| (n.role, n.sent, n.received))
        .collect();
    let client = |sent, received| (Role::Client, sent, received);
    assert_eq!(
        rows,
        [
            client(1, 5),
            client(0, 0),
            (Role::Server, 5, 1),
            client(1, 0)
        ]
    );
}

#[test]
fn tcp_overruns_its_own_queue_and_semi_tcp_does_not() {
    let [tcp, semi] = ["tcp", "semi-tcp"].map(|transport| {
        let settings = ftp(&[0.0, 200.0], transport).with(json!({"radio.queue_length": 20}));
        run("aodv", &settings).scalars
    });
    assert!(tcp["lost_queue_overflow"] > 0.0 && tcp["retransmissions"] > 0.0);
    assert_eq!((semi["pdr"], semi["retransmissions"]), (1.0, 0.0));
    assert!(tcp["goodput_kbps"] > 600.0 && semi["goodput_kbps"] > 900.0);
}

#[test]
fn semi_tcp_has_no_slow_start() {
    let [tcp, semi] = ["tcp", "semi-tcp"].map(|transport| {
        // Too short for an acknowledgement of data.
        let settings = ftp(&[0.0, 200.0], transport).with(json!({"traffic.stop": 1.004}));
        run("oracle", &settings).scalars["sent"]
    });
    assert_eq!((tcp, semi), (10.0, 17.0));
}

#[test]
fn a_finite_transfer_arrives_whole_despite_losses() {
    for transport in ["tcp", "semi-tcp"] {
        let settings = ftp(&[0.0, 200.0, 400.0], transport).with(json!({
            "duration": 41,
            "traffic.stop": 41,
            "failures.scheduled": [{"node": 1, "time": 1.2}],
            "failures.downtime": 0.3,
        }));
        let mut world = settings.world();
        world.flows[0].max_packets = Some(200);
        let outcome = replay(&Routing::new("oracle"), &settings, &world);
        assert!(outcome.scalars["retransmissions"] > 0.0);
        assert_scalars(&outcome, &[("goodput_kbps", 200.0 * 4.096 / 40.0)]);
    }
}

#[test]
fn tcp_connects_once_a_proactive_protocol_has_a_route() {
    let settings = ftp(&[0.0, 200.0, 400.0], "tcp").with(json!({"duration": 8, "traffic.stop": 8}));
    assert!(run("ns3-olsr", &settings).scalars["goodput_kbps"] > 0.0);
}

#[test]
fn opposed_flows_keep_going_under_congestion_aodv() {
    for transport in ["tcp", "semi-tcp"] {
        let mut settings = ftp(&[0.0, 200.0, 400.0, 600.0], transport)
            .with(json!({"radio.queue_length": 10, "traffic.pairs": [[0, 3], [3, 0]]}));
        // The longer run repeats the shorter, so the difference is what came later.
        let [earlier, later] = [11.0, 21.0].map(|duration| {
            settings = settings.with(json!({"duration": duration, "traffic.stop": duration}));
            run("congestion-aodv", &settings)
        });
        for end in [0, 3] {
            let (before, after) = (earlier.nodes[end].received, later.nodes[end].received);
            assert!(
                before > 20 && after > before + 20,
                "{transport:?}: {before}, {after}"
            );
        }
    }
}

#[test]
fn a_relays_own_semi_tcp_flow_does_not_keep_it_congested() {
    let mut settings =
        ftp(&[0.0, 200.0, 400.0], "semi-tcp").with(json!({"traffic.pairs": [[0, 2], [1, 2]]}));
    let [earlier, later] = [4.0, 8.0].map(|duration| {
        settings = settings.with(json!({"duration": duration, "traffic.stop": duration}));
        run("congestion-aodv", &settings)
    });
    assert!(earlier.scalars["congestion_notices"] > 0.0);
    let (before, after) = (earlier.nodes[1].relayed, later.nodes[1].relayed);
    assert!(after > before + 100, "{before}, {after}");
}
