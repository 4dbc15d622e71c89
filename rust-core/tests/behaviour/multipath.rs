//! AOMDV's search and failover, and the faults of its ports.

use manet_core::DiscoveryEvent;
use manet_core::wire::{Ack, KeepAlive, Message, MessageKind};

use crate::support::*;

const MULTIPATH: [&str; 5] = ["aomdv", "md-aodv", "dispersity-aomdv", "am-aodv", "aca"];
const DOUBLE_DIAMOND: &[(usize, usize)] = &[
    (0, 1),
    (0, 2),
    (1, 3),
    (2, 3),
    (3, 4),
    (3, 5),
    (4, 6),
    (5, 6),
];

#[test]
fn a_spare_takes_over_without_a_request_or_a_loss_however_late_the_break() {
    for protocol in MULTIPATH {
        for (detection, packets, near_source) in [
            ("mac", 60, true),
            ("mac", 60, false),
            ("mac", 400, false),
            ("both", 400, true),
        ] {
            let mut net = Network::new(&format!("{protocol} LinkFailure={detection}"), DIAMOND);
            net.stream(0, 3, packets);
            let relay = net.next_hops(0, 3)[0];
            net.cut(relay, if near_source { 0 } else { 3 });
            net.log.clear();
            net.stream(0, 3, 20);
            assert_eq!(net.sent(MessageKind::Request).len(), 0, "{protocol}");
            assert_eq!(
                (net.delivered(3).len(), net.next_hops(0, 3)),
                (20, vec![3 - relay]),
                "{protocol}"
            );
        }
    }
}

#[test]
fn with_one_path_the_same_break_needs_a_search() {
    let mut net = Network::new("aomdv MaxPaths=1", DIAMOND);
    net.stream(0, 3, 60);
    net.isolate(net.next_hops(0, 3)[0]);
    net.stream(0, 3, 20);
    assert_eq!(net.searches(DiscoveryEvent::Started), 2);
}

#[test]
fn a_broken_spare_is_noticed_and_all_paths_end_with_the_traffic() {
    let mut net = Network::new("aomdv", DIAMOND);
    net.stream(0, 3, 4);
    let hops = net.next_hops(0, 3);
    net.cut(hops[1], 3);
    net.stream(0, 3, 40);
    assert_eq!(net.next_hops(0, 3), hops[..1]);
    net.run(ms(12_000));
    assert!(
        net.routers
            .iter()
            .all(|router| router.valid_paths(net.now) == 0 && router.deadline().is_none())
    );
}

#[test]
fn a_shared_middle_node_leaves_two_link_disjoint_paths_and_one_node_disjoint() {
    for seed in 0..20 {
        for (kind, paths) in [("link", 2), ("node", 1)] {
            let mut net = Network::seeded(
                &format!("aomdv Disjointness={kind}"),
                7,
                DOUBLE_DIAMOND,
                seed,
            );
            net.stream(0, 6, 4);
            assert_eq!(net.walks(0, 6).len(), paths, "seed {seed}");
        }
    }
}

#[test]
fn a_relay_with_a_spare_sends_no_error_until_the_last_path_is_gone() {
    let mut net = Network::new("aomdv", &[(0, 1), (1, 2), (1, 3), (2, 4), (3, 4)]);
    net.stream(0, 4, 4);
    for errors in [vec![], vec![1]] {
        net.cut(1, net.next_hops(1, 4)[0]);
        net.stream(0, 4, 1);
        assert_eq!(net.senders(MessageKind::Error), errors);
    }
}

#[test]
fn the_list_keeps_to_max_paths_and_max_extra_hops() {
    let long_arm = [(0, 1), (1, 5), (0, 2), (2, 3), (3, 4), (4, 5)];
    for (setting, links, destination, paths) in [
        ("", THREE_ARMS, 4, 3),
        ("MaxPaths=2", THREE_ARMS, 4, 2),
        ("TtlStart=9", &long_arm, 5, 1),
        ("TtlStart=9 MaxExtraHops=2", &long_arm, 5, 2),
    ] {
        let mut net = Network::new(&format!("aomdv {setting}"), links);
        net.stream(0, destination, 4);
        assert_eq!(net.next_hops(0, destination).len(), paths, "{setting}");
        let table = net.routers[0].table_text(net.now);
        let lines = table
            .lines()
            .filter(|line| line.starts_with(&address(destination).to_string()));
        assert_eq!(lines.count(), paths);
    }
}

#[test]
fn a_path_needs_a_new_next_hop_and_a_new_last_hop_and_a_newer_number_clears_the_list() {
    let mut net = Network::lonely("aomdv");
    for (from, last_hop) in [(1, 11), (1, 12), (2, 11), (3, 13)] {
        net.inject_path(from, 5, 2, last_hop);
    }
    assert_eq!(net.next_hops(0, 9), [1, 3]);
    net.inject_path(4, 6, 7, 11);
    assert_eq!(net.next_hops(0, 9), [4]);
}

#[test]
fn once_advertised_the_hop_count_admits_only_closer_senders() {
    let mut net = Network::lonely("aomdv");
    net.inject_path(1, 5, 2, 11);
    net.inject(0, 7, Message::Request(request(7, 1, 9)));
    net.inject_path(2, 5, 3, 12);
    net.inject_path(3, 5, 2, 13);
    assert_eq!(net.next_hops(0, 9), [1, 3]);
}

#[test]
fn in_a_full_list_a_shorter_path_replaces_the_longest() {
    let mut net = Network::lonely("md-aodv MaxPaths=2");
    for (from, hops) in [(1, 3), (2, 2), (3, 3), (4, 2)] {
        net.inject_path(from, 5, hops, 10 + from);
    }
    assert_eq!(net.next_hops(0, 9), [2, 4]);
}

#[test]
fn a_keep_alive_goes_no_further_than_its_ttl() {
    let mut net = Network::lonely("aomdv");
    net.inject_path(1, 5, 2, 11);
    let mut ack = Ack::default();
    ack.extensions.keep_alive = Some(KeepAlive {
        source: address(7),
        destination: address(9),
        last_hop: address(11),
    });
    let bytes = Message::Ack(ack).to_bytes();
    for ttl in [1, 5] {
        net.act(0, |router, now| {
            router.handle_control(now, neighbour(7), ttl, &bytes)
        });
    }
    assert_eq!(
        net.sent(MessageKind::KeepAlive)
            .iter()
            .map(|sent| sent.ttl)
            .collect::<Vec<_>>(),
        [4]
    );
}
