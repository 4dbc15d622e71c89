//! FRAODV, ISK, modified ISK, and the example variant that shares their search.

use manet_core::wire::{Message, MessageKind};

use crate::support::*;

/// Gives `node` a history with outside nodes, whose routes have expired by the time it returns.
fn history(net: &mut Network, node: usize, sent: usize, received: usize, relayed: usize) {
    net.inject(node, 90, Message::Reply(reply(91, 1, 1, node)));
    (0..sent).for_each(|_| net.send(node, 91));
    for destination in [vec![node; received], vec![91; relayed]].concat() {
        let packet = net.packet(92, destination);
        net.inject_data(node, 92, packet);
    }
    net.run(ms(60_000));
    net.log.clear();
}

/// 0 reaches 4 through 1, or the long way through 2 and 3.
const SHORT_AND_LONG: &[(usize, usize)] = &[(0, 1), (1, 4), (0, 2), (2, 3), (3, 4)];

fn first_hop(protocol: &str, sent: usize, received: usize, relayed: usize) -> usize {
    let mut net = Network::new(protocol, SHORT_AND_LONG);
    history(&mut net, 1, sent, received, relayed);
    net.stream(0, 4, 4);
    assert_eq!(net.delivered(4).len(), 4);
    net.next_hops(0, 4)[0]
}

#[test]
fn only_fr_aodv_goes_around_a_node_that_has_uploaded_much() {
    let chosen = ["fr-aodv", "isk", "isk-modified"].map(|protocol| first_hop(protocol, 50, 5, 0));
    assert_eq!(chosen, [2, 1, 1]);
}

#[test]
fn all_three_go_around_a_node_that_has_relayed_much_and_equal_sums_take_fewer_hops() {
    for protocol in ["fr-aodv", "isk", "isk-modified"] {
        assert_eq!(
            (first_hop(protocol, 0, 5, 50), first_hop(protocol, 0, 50, 0)),
            (2, 1),
            "{protocol}"
        );
    }
}

#[test]
fn the_way_back_is_as_fair_as_the_way_there() {
    for protocol in ["fr-aodv", "isk", "isk-modified"] {
        let mut net = Network::new(protocol, SHORT_AND_LONG);
        history(&mut net, 1, 0, 5, 50);
        net.stream(0, 4, 4);
        assert_eq!(net.next_hops(4, 0), [3], "{protocol}");
    }
}

/// The paper's Figure 1: the fair way 0-2-3 joins at 4, which has already passed on the copy of 1.
fn joining_paths(protocol: &str) -> Network {
    let mut net = Network::new(protocol, &[(0, 1), (1, 4), (2, 3), (3, 4), (4, 5), (5, 6)]);
    net.connect_with(0, 2, ms(40));
    history(&mut net, 1, 0, 0, 50);
    net.stream(0, 6, 4);
    net
}

#[test]
fn a_better_copy_finds_the_path_that_isk_misses() {
    for (protocol, path) in [
        ("fr-aodv", vec![0, 2, 3, 4, 5, 6]),
        ("isk-modified", vec![0, 2, 3, 4, 5, 6]),
        ("isk", vec![0, 1, 4, 5, 6]),
    ] {
        assert_eq!(joining_paths(protocol).walks(0, 6), [path], "{protocol}");
    }
}

#[test]
fn the_source_starts_on_the_first_reply() {
    let net = joining_paths("fr-aodv");
    assert!(net.forwarded(1) == 1 && net.forwarded(2) == 3);
}

#[test]
fn rebroadcasts_are_capped() {
    for (setting, rebroadcasts) in [
        ("", 4),
        ("MaxRebroadcasts=1", 1),
        ("MaxRebroadcasts=20", 10),
    ] {
        let mut net = Network::lonely(&format!("fr-aodv {setting}"));
        for cost in (0..10).rev().flat_map(|cost| [cost, cost]) {
            let mut copy = request(8, 1, 9);
            (copy.hop_count, copy.extensions.cost) = (2, Some(cost));
            net.inject(0, 20 + cost as usize, Message::Request(copy));
        }
        net.run(ms(50));
        assert_eq!(
            (net.sent(MessageKind::Request).len(), net.next_hops(0, 8)),
            (rebroadcasts, vec![20])
        );
    }
}

#[test]
fn energy_aodv_goes_around_a_drained_relay_and_never_through_an_empty_one() {
    for (battery, first_hop) in [(0.6, 1), (0.4, 2)] {
        let mut net = Network::new("energy-aodv", SHORT_AND_LONG);
        net.readings[1].battery = battery;
        net.stream(0, 4, 2);
        assert_eq!(net.next_hops(0, 4), [first_hop]);
    }
    let mut net = Network::new("energy-aodv", &chain(3));
    net.readings[1].battery = 0.04;
    net.stream(0, 2, 8);
    assert_eq!(net.delivered(2), []);
}
