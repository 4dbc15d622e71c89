//! OLSR's relays and routes (RFC 3626), and what `olsr` adds at a break.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;

use manet_core::attack::{Attacker, Behaviour};
use manet_core::wire::olsr::{Body, NeighbourType};
use manet_core::{DataPacket, DropReason, Interface, Neighbour, Origin, Output, Subnet, Time};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::olsr::{hello, message, tc};
use crate::support::*;

pub const NODES: usize = 16;
/// 0 reaches 3 through 1 and 2, or by a longer way through 4, 5 and 6.
const RING: &[(usize, usize)] = &[(0, 1), (1, 2), (2, 3), (0, 4), (4, 5), (5, 6), (6, 3)];

pub fn random_links() -> impl Strategy<Value = Vec<(usize, usize)>> {
    let link = (0..NODES, 1..NODES).prop_map(|(a, step)| (a, (a + step) % NODES));
    vec(link, 10..45)
}

/// The least cost from each node to each other, by Floyd and Warshall.
pub fn least_costs(
    links: &[(usize, usize)],
    cost: impl Fn(usize, usize) -> usize,
) -> [[Option<usize>; NODES]; NODES] {
    let mut least = [[None; NODES]; NODES];
    for &(a, b) in links {
        (least[a][b], least[b][a]) = (Some(cost(a, b)), Some(cost(b, a)));
    }
    (0..NODES).for_each(|node| least[node][node] = Some(0));
    for via in 0..NODES {
        for (a, b) in pairs() {
            let through = least[a][via].zip(least[via][b]).map(|(to, on)| to + on);
            least[a][b] = least[a][b].into_iter().chain(through).min();
        }
    }
    least
}

pub fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..NODES).flat_map(|a| (0..NODES).map(move |b| (a, b)))
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    /// The network first runs with other links, so what is out of date must go too.
    #[test]
    fn routes_become_shortest_paths_and_the_mprs_cover_every_two_hop_neighbour(
        (protocol, coverage) in proptest::sample::select(&[
            ("rfc-olsr", 1), ("olsr", 1), ("rfc-olsr Hysteresis=true TcRedundancy=1", 1), ("olsr MprCoverage=2", 2),
        ][..]),
        before in random_links(), links in random_links(), seed: u64,
    ) {
        let mut net = Network::seeded(protocol, NODES, &before, seed);
        net.run(ms(12_000));
        (0..NODES).for_each(|node| net.isolate(node));
        links.iter().for_each(|&(a, b)| net.connect(a, b));
        net.run(ms(32_000));
        net.log.clear();
        net.run(ms(2000));
        let hops = least_costs(&links, |_, _| 1);
        let mprs: Vec<_> = (0..NODES).map(|node| net.mprs(node)).collect();
        for (a, b) in pairs() {
            prop_assert_eq!(net.path(a, b).map(|path| path.len() - 1), hops[a][b], "{} to {}", a, b);
            let between = (0..NODES).filter(|&it| hops[a][it] == Some(1) && hops[it][b] == Some(1));
            let (all, chosen) = (between.clone().count(), between.filter(|it| mprs[a].contains(it)).count());
            prop_assert!(hops[a][b] != Some(2) || chosen >= all.min(coverage), "{} to {}", a, b);
        }
    }
}

#[test]
fn only_mprs_send_and_forward_tcs_and_each_once() {
    let mut net = Network::converged("rfc-olsr", &[&chain(5)[..], &[(1, 5), (2, 5)]].concat());
    net.log.clear();
    net.run(ms(20_000));
    let advertised = [0, 1, 2, 3, 4, 5].map(|node| net.advertised(node));
    let relays = [vec![0, 2, 5], vec![1, 3, 5], vec![2, 4]].map(Some);
    assert_eq!(advertised[1..4], relays);
    assert_eq!([0, 4, 5].map(|node| net.tcs(node).len()), [0; 3]);
    let first = net.tcs(1).remove(0).message;
    let mut copies = net.olsr_messages();
    copies
        .retain(|it| (it.message.originator, it.message.sequence) == (address(1), first.sequence));
    let copies = copies
        .iter()
        .map(|it| (it.node, it.message.ttl, it.message.hop_count));
    assert_eq!(
        Vec::from_iter(copies),
        [(1, 255, 0), (2, 254, 1), (3, 253, 2)]
    );
}

#[test]
fn messages_keep_the_intervals_and_validity_of_section_18() {
    let mut net = Network::new("rfc-olsr", &chain(3));
    net.run(ms(200_000));
    for (sent, interval) in [(net.hellos(1), ms(2000)), (net.tcs(1), ms(5000))] {
        let gaps = sent.windows(2).map(|pair| pair[1].at.since(pair[0].at));
        let (least, most) = (gaps.clone().min().unwrap(), gaps.max().unwrap());
        assert!(
            least >= interval - ms(500) && least < interval - ms(400),
            "{least:?}"
        );
        assert!(most <= interval && most > interval - ms(100), "{most:?}");
        assert!(
            sent.iter()
                .all(|it| it.message.validity.span() == 3 * interval)
        );
    }
}

#[test]
fn a_former_mpr_sends_empty_tcs_while_its_last_list_is_valid() {
    let mut net = Network::converged("rfc-olsr", &chain(3));
    net.connect(0, 2);
    net.run(ms(60_000));
    let tcs = net.tcs(1);
    let is_empty =
        |it: &&olsr::Sent| matches!(&it.message.body, Body::Tc(tc) if tc.neighbours.is_empty());
    assert_eq!(tcs.iter().rev().take_while(is_empty).count(), 3);
}

#[test]
fn a_one_way_link_carries_no_route() {
    let mut net = Network::new("rfc-olsr", &[(0, 1), (1, 2), (0, 2)]);
    net.cut_one_way(0, 2);
    net.run(ms(20_000));
    assert_eq!(
        [net.path(0, 2), net.path(2, 0)],
        [Some(vec![0, 1, 2]), Some(vec![2, 1, 0])]
    );
}

#[test]
fn rfc_olsr_loses_packets_until_the_link_expires_and_olsr_none() {
    let lost = ["rfc-olsr", "olsr"].map(|protocol| {
        let mut net = Network::converged(protocol, RING);
        net.cut(2, 3);
        net.stream(0, 3, 100);
        assert_eq!(net.path(0, 3), Some(vec![0, 4, 5, 6, 3]));
        (
            100 - net.delivered(3).len(),
            net.dropped(DropReason::RetryLimit),
        )
    });
    // Four to six seconds pass before the last HELLO expires.
    assert!((16..=25).contains(&lost[0].1) && lost[0].0 < 50, "{lost:?}");
    assert_eq!(lost[1], (0, 0));
}

#[test]
fn quick_updates_tell_the_source_of_a_break_within_a_second() {
    let knows = |protocol, seed| {
        let mut net = Network::seeded(protocol, 7, RING, seed);
        net.run(ms(20_000));
        net.cut(2, 3);
        net.stream(0, 3, 4);
        net.next_node(0, address(3)) == Some(4)
    };
    assert!((0..10).all(|seed| knows("olsr", seed)));
    assert!(
        (0..10)
            .filter(|&seed| knows("olsr QuickUpdates=false", seed))
            .count()
            < 5
    );
}

#[test]
fn quick_updates_name_the_mpr_for_a_new_two_hop_neighbour_at_once_but_at_most_once_a_second() {
    let mut net = Network::lonely("olsr");
    net.run(ms(500));
    net.log.clear();
    let start = net.now;
    // Every 100 ms a new neighbour brings a two-hop neighbour of its own.
    for node in 1..=35 {
        let links = [0, 100 + node].map(|it| (address(it), NeighbourType::Symmetric));
        net.inject_olsr(neighbour(node), message(address(node), 1, hello(&links)));
        net.run(ms(100));
    }
    let times = Vec::from_iter(net.hellos(0).iter().map(|it| it.at));
    assert!(times[0].since(start) <= ms(125), "{times:?}");
    let gaps = Vec::from_iter(times.windows(2).map(|pair| pair[1].since(pair[0])));
    assert_eq!(gaps, [ms(1000); 3]);
    assert!(net.mprs(0).is_superset(&BTreeSet::from_iter(1..=30)));
}

#[test]
fn a_packet_that_meets_a_loop_waits_and_does_not_circle() {
    let mut net = Network::converged("olsr QuickUpdates=false", RING);
    net.cut(2, 3);
    net.send(0, 3);
    net.run(ms(10_000));
    assert_eq!(net.delivered(3), [0]);
}

#[test]
fn without_a_route_rfc_olsr_drops_a_packet_and_olsr_holds_it() {
    let fates = ["rfc-olsr", "olsr"].map(|protocol| {
        let mut net = Network::new(protocol, &chain(4));
        net.send(0, 3);
        net.send(0, 9);
        net.run(ms(31_000));
        let dropped = [DropReason::NoRoute, DropReason::BufferTimeout].map(|it| net.dropped(it));
        (net.delivered(3).len(), dropped)
    });
    assert_eq!(fates, [(0, [2, 0]), (1, [0, 1])]);
}

#[test]
fn the_host_learns_of_each_route_within_half_a_second_even_without_traffic() {
    let mut net = Network::lonely("rfc-olsr");
    let links = [0, 2].map(|node| (address(node), NeighbourType::Symmetric));
    net.inject_olsr(neighbour(1), message(address(1), 1, hello(&links)));
    assert_eq!(net.next_node(0, address(2)), Some(1));
    net.run(ms(9000));
    let changes = net.log.iter().filter_map(|entry| match entry.output {
        Output::RouteChanged {
            destination, hops, ..
        } => Some((
            entry.at.since(Time::ZERO).as_millis(),
            node_of(destination),
            hops,
        )),
        _ => None,
    });
    assert_eq!(
        Vec::from_iter(changes),
        [(500, 1, 1), (500, 2, 2), (6500, 1, 0), (6500, 2, 0)]
    );
}

#[test]
fn a_node_with_two_interfaces_declares_them_and_joins_their_links() {
    let far = |host| Ipv4Addr::new(10, 9, 0, host);
    let mut net = Network::lonely("rfc-olsr");
    let second = Interface {
        id: 2,
        address: far(1),
        prefix_length: 16,
        aliases: Vec::new(),
        mac_feedback: false,
    };
    net.act(0, |router, now| router.interface_up(now, second));
    // Node 2 is on the second link under another address, and node 3 beyond it has two as well.
    let on_second = Neighbour {
        address: far(2),
        interface: 2,
    };
    let links = [
        (far(1), NeighbourType::Mpr),
        (address(3), NeighbourType::Symmetric),
    ];
    net.inject_olsr(
        neighbour(1),
        message(address(1), 1, hello(&[(address(0), NeighbourType::Mpr)])),
    );
    net.inject_olsr(on_second, message(address(2), 1, hello(&links)));
    net.inject_olsr(on_second, message(address(3), 1, Body::Mid(vec![far(3)])));
    net.run(ms(5000));

    for destination in [address(2), far(2), address(3), far(3)] {
        assert_eq!(
            net.routers[0].next_hop(net.now, destination, None),
            Some(on_second)
        );
    }
    let mids = net
        .olsr_messages()
        .into_iter()
        .filter_map(|it| match it.message.body {
            Body::Mid(others) => Some((it.interface, node_of(it.message.originator), others)),
            _ => None,
        });
    let (own, relayed) = (vec![far(1)], vec![far(3)]);
    let expected = [
        (1, 3, relayed.clone()),
        (2, 3, relayed),
        (1, 0, own.clone()),
        (2, 0, own),
    ];
    assert_eq!(Vec::from_iter(mids), expected);
    // Section 6.2: a neighbour on another interface is listed by its main address, with no link type.
    let codes = net
        .hellos(0)
        .into_iter()
        .rev()
        .take(2)
        .map(|it| match it.message.body {
            Body::Hello(hello) => {
                Vec::from_iter(hello.links.iter().map(|it| (it.address, it.code())))
            }
            _ => unreachable!(),
        });
    let expected = [
        [(address(1), 4), (far(2), 10)],
        [(address(1), 6), (address(2), 8)],
    ];
    assert_eq!(Vec::from_iter(codes), expected);
}

#[test]
fn the_longest_prefix_and_then_the_nearest_gateway_take_a_packet() {
    let subnet = |address: [u8; 4], prefix_length| Subnet {
        address: address.into(),
        prefix_length,
    };
    let (everything, office) = (subnet([0; 4], 0), subnet([192, 0, 2, 0], 24));
    let mut net = Network::new("rfc-olsr", &chain(5));
    net.routers[0].set_outside(&[everything], &[]);
    net.routers[4].set_outside(&[everything, office], &[]);
    net.run(ms(20_000));
    let exit = |net: &mut Network, source, destination: [u8; 4]| {
        net.log.clear();
        let packet = DataPacket {
            destination: destination.into(),
            ..net.packet(source, 9)
        };
        net.offer(source, packet, Origin::Local { bound_to: None });
        net.run(ms(100));
        (0..5).find(|&node| !net.delivered(node).is_empty())
    };
    assert_eq!(exit(&mut net, 1, [198, 51, 100, 1]), Some(0));
    assert_eq!(exit(&mut net, 3, [198, 51, 100, 1]), Some(4));
    assert_eq!(exit(&mut net, 1, [192, 0, 2, 1]), Some(4));
    // An absent node of the ad hoc network is not outside.
    assert_eq!(exit(&mut net, 1, [10, 0, 0, 99]), None);
    net.routers[4].set_outside(&[], &[]);
    net.run(ms(16_000));
    assert_eq!(exit(&mut net, 3, [192, 0, 2, 1]), Some(0));
}

#[test]
fn a_tc_counts_only_from_a_symmetric_neighbour_and_an_unknown_message_is_passed_on() {
    let mut net = Network::lonely("rfc-olsr");
    let links = [
        (address(0), NeighbourType::Mpr),
        (address(2), NeighbourType::Symmetric),
    ];
    net.inject_olsr(neighbour(1), message(address(1), 1, hello(&links)));
    net.inject_olsr(neighbour(7), message(address(2), 5, tc(1, [3])));
    assert_eq!(net.next_node(0, address(3)), None);
    net.inject_olsr(neighbour(1), message(address(2), 5, tc(1, [3])));
    assert_eq!(net.next_node(0, address(3)), Some(1));

    let unknown = Body::Unknown(77, vec![1, 2, 3, 4]);
    (0..2).for_each(|_| net.inject_olsr(neighbour(1), message(address(2), 6, unknown.clone())));
    net.run(ms(500));
    assert_eq!(
        net.olsr_messages()
            .iter()
            .filter(|it| it.message.body == unknown)
            .count(),
        1
    );
}

#[test]
fn a_blackhole_beside_the_path_draws_the_packets_for_as_long_as_it_lies() {
    let at = |seconds| Time::ZERO + ms(1000) * seconds;
    // Node 5 is a neighbour of the source, and node 6 is two hops from it.
    let links = [&chain(5)[..], &[(0, 5), (0, 7), (7, 6)]].concat();
    for (protocol, liar) in [("rfc-olsr", 5), ("olsr", 6)] {
        let mut net = Network::new(protocol, &links);
        let blackhole = Behaviour::Blackhole { increment: 100 };
        net.attackers
            .insert(liar, Attacker::new(blackhole, at(30), Some(at(60)), 1));
        let delivered = [20_000, 20_000, 30_000].map(|wait| {
            net.run(ms(wait));
            net.log.clear();
            net.stream(0, 4, 8);
            net.delivered(4).len()
        });
        assert_eq!(delivered, [8, 0, 8], "{protocol}");
        assert_eq!(net.mprs(0), BTreeSet::from([1, 7]));
    }
}
