//! MD-AODV and dispersity AOMDV.

use std::collections::BTreeSet;

use manet_core::wire::{Label, Message};
use manet_core::{DataPacket, DiscoveryEvent, DropReason, Origin, Output};

use crate::support::*;

const WITH_COPIES: [&str; 2] = ["md-aodv", "dispersity-aomdv"];

/// The copy numbers and next hops with which `source` has sent.
fn copies_from(net: &Network, source: usize) -> BTreeSet<(u8, usize)> {
    let copies = net.log.iter().filter_map(|entry| match entry.output {
        Output::Forward {
            next_hop,
            label: Some(label),
            ..
        } if entry.node == source => Some((label.copy, node_of(next_hop.address))),
        _ => None,
    });
    copies.collect()
}

#[test]
fn md_aodv_sends_on_all_paths_and_each_fragment_arrives_once() {
    let mut net = Network::new("md-aodv", THREE_ARMS);
    net.stream(0, 4, 1);
    net.log.clear();
    let packet = net.packet(0, 4);
    for fragment_offset in [0, 185, 370] {
        net.offer(
            0,
            DataPacket {
                fragment_offset,
                ..packet
            },
            Origin::Local { bound_to: None },
        );
    }
    net.run(ms(100));
    assert_eq!([1, 2, 3].map(|relay| net.forwarded(relay)), [3, 3, 3]);
    assert_eq!(
        (net.delivered(4).len(), net.dropped(DropReason::Duplicate)),
        (3, 6)
    );
}

#[test]
fn killing_a_relay_loses_nothing_even_before_hellos_show_it() {
    for (protocol, lossless) in [
        ("md-aodv", true),
        ("dispersity-aomdv ResendWindow=0", true),
        ("aomdv", false),
    ] {
        let mut net = Network::new(&format!("{protocol} LinkFailure=hello"), DIAMOND);
        net.stream(0, 3, 60);
        net.isolate(net.next_hops(0, 3)[0]);
        net.stream(0, 3, 40);
        assert_eq!(net.delivered(3).len() == 100, lossless, "{protocol}");
    }
}

#[test]
fn copies_stay_apart_when_a_second_source_renews_a_shared_relay() {
    // 0 reaches 6 by 1-4 and 2-5. Then 3 searches through 1, which by now is closer to 5.
    for protocol in WITH_COPIES {
        let mut net = Network::new(
            protocol,
            &[(0, 1), (0, 2), (1, 4), (2, 5), (4, 6), (5, 6), (3, 1)],
        );
        net.stream(0, 6, 4);
        net.cut(0, 1);
        net.connect(1, 5);
        net.connect_with(1, 4, ms(200));
        net.stream(3, 6, 2);
        net.connect(0, 1);
        net.connect(1, 4);
        assert_eq!(net.next_hops(1, 6)[0], 5);
        net.log.clear();
        net.stream(0, 6, 4);
        assert_eq!(
            [4, 5].map(|relay| net.forwarded(relay)),
            [4, 4],
            "{protocol}"
        );
    }
}

#[test]
fn a_relay_at_its_load_limit_is_routed_around() {
    for (limit, relays) in [(50, vec![2]), (100, vec![1, 2])] {
        let mut net = Network::new(&format!("md-aodv MaxLoad={limit}"), DIAMOND);
        (100..149).for_each(|far| net.inject(1, 99, Message::Reply(reply(far, 1, 1, 1))));
        assert_eq!(net.routers[1].valid_paths(net.now), 50);
        net.stream(0, 3, 4);
        let mut found = net.next_hops(0, 3);
        found.sort_unstable();
        assert_eq!((found, net.delivered(3).len()), (relays, 4));
    }
}

#[test]
fn md_aodv_searches_again_only_when_it_has_data() {
    let mut net = Network::new("md-aodv", &chain(4));
    net.stream(0, 3, 4);
    net.inject(1, 2, route_error(3, 0));
    net.run(ms(2000));
    assert_eq!(
        (net.next_hops(0, 3), net.searches(DiscoveryEvent::Started)),
        (vec![], 1)
    );
    net.stream(0, 3, 1);
    assert_eq!(
        (
            net.searches(DiscoveryEvent::Started),
            net.searches(DiscoveryEvent::RepairStarted)
        ),
        (2, 0)
    );
}

#[test]
fn a_busy_relay_ends_up_on_the_backup_only_with_the_delay() {
    let times_backup = |setting: &str, crowded: bool| {
        let is_backup = |&seed: &u64| {
            let busy = 1 + seed as usize % 3;
            let mut net = Network::seeded(
                &format!("dispersity-aomdv NetworkSize=20 {setting}"),
                5,
                THREE_ARMS,
                seed,
            );
            if crowded {
                (50..68).for_each(|other| net.inject(busy, other, route_error(99, 0)));
            } else {
                net.readings[busy].queue_length = 45;
            }
            net.stream(0, 4, 2);
            net.next_hops(0, 4)[2] == busy
        };
        (0..30).filter(is_backup).count()
    };
    assert_eq!((times_backup("", false), times_backup("", true)), (30, 30));
    for (setting, crowded) in [
        ("RequestDelay=0", false),
        ("RequestDelay=0", true),
        ("DensityWeight=1", false),
        ("DensityWeight=0", true),
    ] {
        assert!(times_backup(setting, crowded) < 20, "{setting}");
    }
}

#[test]
fn a_search_allows_for_the_longest_delays() {
    let mut net = Network::new("dispersity-aomdv RequestDelay=2s", &chain(4));
    net.readings
        .iter_mut()
        .for_each(|readings| readings.queue_length = 50);
    net.send(0, 3);
    net.run(ms(10_000));
    assert_eq!((net.requests_from(0).len(), net.delivered(3).len()), (1, 1));
}

#[test]
fn short_delays_leave_the_timeouts_of_a_search_as_in_aomdv() {
    let schedule = |protocol: &str| {
        let mut net = Network::lonely(&format!("{protocol} MaxJitter=0"));
        net.send(0, 9);
        net.run(ms(60_000));
        Vec::from_iter(net.requests_from(0).iter().map(|(at, ttl, _)| (*at, *ttl)))
    };
    assert_eq!(schedule("aomdv").len(), 6);
    assert_eq!(schedule("dispersity-aomdv"), schedule("aomdv"));
    assert_eq!(schedule("am-aodv"), schedule("aomdv"));
}

#[test]
fn the_backup_is_used_only_when_both_main_paths_are_gone() {
    let mut net = Network::new("dispersity-aomdv", THREE_ARMS);
    net.stream(0, 4, 60);
    let [first, second, backup] = net.next_hops(0, 4)[..] else {
        panic!("three paths")
    };
    assert_eq!(copies_from(&net, 0), [(0, first), (1, second)].into());
    for (dead, alive) in [(first, (1, second)), (second, (2, backup))] {
        assert_eq!(net.forwarded(backup), 0);
        net.isolate(dead);
        net.stream(0, 4, 1);
        assert!(dead == second || net.forwarded(backup) == 0);
        net.log.clear();
        net.stream(0, 4, 8);
        assert_eq!(
            (copies_from(&net, 0), net.delivered(4).len()),
            ([alive].into(), 8)
        );
    }
}

#[test]
fn packets_lost_on_both_main_paths_are_repeated_on_the_backup_or_after_a_search() {
    for (setting, lossless) in [("", true), ("MaxPaths=2", true), ("ResendWindow=0", false)] {
        let mut net = Network::new(
            &format!("dispersity-aomdv LinkFailure=hello {setting}"),
            THREE_ARMS,
        );
        net.stream(0, 4, 60);
        let hops = net.next_hops(0, 4);
        hops[..2].iter().for_each(|&relay| net.cut(relay, 4));
        net.stream(0, 4, 40);
        assert_eq!(net.delivered(4).len() == 100, lossless, "{setting}");
    }
}

#[test]
fn a_packet_gets_one_new_search_and_no_second() {
    let mut net = Network::new("dispersity-aomdv", &chain(3));
    net.stream(0, 2, 1);
    for _ in 0..2 {
        net.inject(0, 1, route_error(2, 0));
        net.run(ms(200));
        assert_eq!(net.searches(DiscoveryEvent::Started), 2);
    }
    assert!(net.packets.is_empty());
}

#[test]
fn a_late_short_path_does_not_displace_the_main_paths() {
    let mut net = Network::lonely("dispersity-aomdv");
    for (from, hops) in [(1, 3), (2, 3), (3, 1), (4, 1)] {
        net.inject_path(from, 5, hops, 10 + from);
    }
    assert_eq!(net.next_hops(0, 9), [1, 2, 3]);
}

#[test]
fn a_copy_on_an_older_path_that_runs_the_other_way_is_no_hand_back() {
    let mut net = Network::lonely("md-aodv");
    net.inject_path(1, 5, 2, 11);
    net.inject_path(2, 6, 2, 12);
    for (last_hop, next_hops) in [(11, vec![2]), (12, vec![])] {
        let label = Some(Label {
            protocol: 17,
            copy: 0,
            last_hop: address(last_hop),
        });
        let packet = DataPacket {
            label,
            ..net.packet(7, 9)
        };
        net.inject_data(0, 2, packet);
        assert_eq!(net.next_hops(0, 9), next_hops);
    }
}

#[test]
fn packets_that_waited_for_a_search_get_all_their_copies() {
    for (protocol, copies) in [
        ("aomdv", 1),
        ("dispersity-aomdv", 2),
        ("dispersity-aomdv Base=textbook", 2),
        ("md-aodv", 3),
        ("md-aodv Base=textbook", 3),
        ("md-aodv CopyWait=0", 1),
    ] {
        let mut net = Network::new(protocol, THREE_ARMS);
        for _ in 0..5 {
            net.send(0, 4);
            net.send(0, 4);
            net.run(ms(20_000));
        }
        assert_eq!(net.forwarded(0), 10 * copies, "{protocol}");
        assert_eq!(net.counted("extra_copies"), 10 * (copies as u64 - 1));
        assert_eq!(net.delivered(4), Vec::from_iter(0..10));
    }
}
