use crate::support::*;
use manet_scenario::FlowKind;
use manet_scenario::model::Transport;
use manet_scenario::outcome::Role;
use std::collections::BTreeSet;

#[test]
fn classic_flows_send_four_packets_a_second_from_their_start_until_195_s() {
    let world = world(json!({}));
    assert_eq!(
        world
            .flows
            .iter()
            .map(|f| f.source)
            .collect::<BTreeSet<_>>()
            .len(),
        10
    );
    for flow in &world.flows {
        let times: Vec<f64> = flow.send_times().collect();
        assert!((5.0..15.0).contains(&times[0]));
        assert_eq!(times.len() as f64, ((195.0 - times[0]) * 4.0).ceil());
        assert_near(times[400], times[0] + 100.0, 1e-9);
        assert_eq!(flow.packet_size, 512);
    }
}

#[test]
fn traffic_fits_into_a_short_run() {
    let world = world(json!({"duration": 10}));
    assert_eq!(world.flows.len(), 10);
    assert!(
        world
            .flows
            .iter()
            .all(|f| (1.0..3.0).contains(&f.start) && f.stop == 9.0)
    );
}

#[test]
fn every_pair_is_used_before_any_repeats() {
    let world = world(json!({"nodes.count": 4, "traffic.flows": 24}));
    for round in world.flows.chunks(12) {
        let pairs: BTreeSet<_> = round.iter().map(|f| (f.source, f.destination)).collect();
        assert_eq!(pairs.len(), 12);
        assert!(
            pairs
                .iter()
                .all(|(source, destination)| source != destination)
        );
    }
}

#[test]
fn ftp_runs_between_the_given_pairs_over_the_given_transport() {
    let transfers = keys(json!({
        "traffic": {"kind": "ftp", "transport": "semi-tcp", "pairs": [[0, 7], [7, 0]]},
    }));
    let (scenario, world) = (transfers.scenario(), transfers.world());
    let class = &scenario.classes[world.flows[0].class];
    assert_eq!(class.traffic.kind.transport(), Some(&Transport::SemiTcp));
    let kind = FlowKind::Ftp { window: None };
    let flows: Vec<_> = world
        .flows
        .iter()
        .map(|f| (f.source, f.destination, f.kind))
        .collect();
    assert_eq!(flows, [(0, 7, kind), (7, 0, kind)]);
    assert_eq!(world.flows[0].send_times().count(), 0);
}

#[test]
fn clients_ask_all_servers_at_the_mean_rate() {
    let world = world(json!({
        "nodes.count": 100, "traffic": {"kind": "request-response", "request_interval": 2},
    }));
    let servers: BTreeSet<u32> = (0..100)
        .filter(|&n| world.nodes[n as usize].role == Role::Server)
        .collect();
    assert_eq!(servers.len(), 25);
    assert_eq!(
        world
            .exchanges
            .iter()
            .map(|e| e.server)
            .collect::<BTreeSet<_>>(),
        servers
    );
    assert!(
        world
            .exchanges
            .iter()
            .all(|e| !servers.contains(&e.client) && e.time < 195.0)
    );
    assert!(world.exchanges.is_sorted_by_key(|e| e.time));
    assert_near(
        world.exchanges.len() as f64,
        75.0 * (1.0 + 185.0 / 2.0),
        330.0,
    );
}

#[test]
fn servers_make_their_share_of_the_requests_and_nothing_else_changes() {
    let requests = keys(json!({"traffic.kind": "request-response"}));
    let one_way = requests.world();
    let mut both_ways = requests
        .with(json!({"traffic.server_requests": 0.25}))
        .world();
    let mut turned = 0.0;
    for exchange in &mut both_ways.exchanges {
        if one_way.nodes[exchange.client as usize].role == Role::Server {
            std::mem::swap(&mut exchange.client, &mut exchange.server);
            turned += 1.0;
        }
    }
    assert!((turned / one_way.exchanges.len() as f64 - 0.25).abs() < 0.06);
    assert_eq!(both_ways, one_way);
}
