//! Congestion AODV.

use manet_core::wire::{Message, MessageKind};
use manet_core::{DiscoveryEvent, DropReason};

use crate::support::*;

/// 0 has flows to 4, along the chain, and to 6 through 5. Then the queue of 3 fills.
fn congest(protocol: &str) -> Network {
    let mut net = Network::new(protocol, &[chain(5), vec![(0, 5), (5, 6)]].concat());
    net.stream(0, 4, 4);
    net.stream(0, 6, 4);
    net.readings[3].queue_length = 48;
    net.stream(0, 4, 1);
    net.log.clear();
    for _ in 0..20 {
        net.send(0, 6);
        net.stream(0, 4, 1);
    }
    net
}

#[test]
fn the_source_holds_one_flow_while_the_other_goes_on_and_resumes_at_relief() {
    let mut net = congest("congestion-aodv");
    assert_eq!(
        (
            net.routers[0].held_packets(),
            net.forwarded(1),
            net.delivered(6).len()
        ),
        (20, 0, 20)
    );
    net.readings[3].queue_length = 23;
    net.run(ms(50));
    assert_eq!(net.delivered(4), Vec::from_iter(4..25));
}

#[test]
fn plain_aodv_holds_nothing() {
    assert_eq!(congest("aodv").forwarded(1), 20);
}

#[test]
fn a_notice_invalidates_no_route() {
    let mut net = Network::new("congestion-aodv", &chain(5));
    net.stream(0, 4, 4);
    net.readings[3].queue_length = 48;
    net.stream(0, 4, 8);
    assert_eq!(
        (net.searches(DiscoveryEvent::Started), net.next_hops(0, 4)),
        (1, vec![1])
    );
    let flags = |message: &Message| match message {
        Message::Error(e) => (
            e.congestion_pkt,
            e.neighbour_congestion_pkt,
            e.congestion_info,
        ),
        _ => unreachable!(),
    };
    let notices = net.sent(MessageKind::Congestion);
    let first: Vec<_> = notices[..3]
        .iter()
        .map(|sent| (sent.node, sent.to, flags(&sent.message)))
        .collect();
    assert_eq!(
        first,
        [
            (3, None, (true, false, true)),
            (2, Some(1), (false, true, true)),
            (1, Some(0), (false, true, true))
        ]
    );
}

#[test]
fn traffic_resumes_when_the_relief_notice_is_lost() {
    let mut net = congest("congestion-aodv");
    net.censored = vec![MessageKind::Congestion];
    net.readings[3].queue_length = 0;
    net.run(ms(400));
    assert_eq!(net.routers[0].held_packets(), 20);
    net.run(ms(800));
    assert_eq!(net.delivered(4).len(), 21);
}

#[test]
fn congestion_ends_at_half_or_by_the_papers_rule_at_one_free_slot() {
    for (setting, held) in [("", 20), ("ReliefShare=1", 0)] {
        let mut net = congest(&format!("congestion-aodv {setting}"));
        net.readings[3].queue_length = 40;
        net.run(ms(15));
        assert_eq!(net.routers[0].held_packets(), held);
    }
}

#[test]
fn held_packets_share_a_budget_with_the_queue_and_leave_no_faster_than_it_takes_them() {
    let mut net = congest("congestion-aodv MaxQueueLen=5");
    net.readings[0].queue_length = 45;
    net.run(ms(50));
    assert_eq!(
        (
            net.routers[0].held_packets(),
            net.dropped(DropReason::BufferFull)
        ),
        (8, 12)
    );
    net.readings[3].queue_length = 0;
    while net.routers[0].held_packets() == 8 {
        net.run(ms(1));
    }
    assert_eq!(net.routers[0].held_packets(), 5);
}

#[test]
fn two_neighbours_that_congest_each_other_both_recover() {
    let mut net = Network::new("congestion-aodv", &chain(4));
    for queue_length in [0, 50, 0] {
        (net.readings[1].queue_length, net.readings[2].queue_length) = (queue_length, queue_length);
        for _ in 0..10 {
            net.send(3, 0);
            net.stream(0, 3, 1);
        }
    }
    assert_eq!((net.delivered(0).len(), net.delivered(3).len()), (30, 30));
}

#[test]
fn packets_that_were_queued_before_the_mark_come_back_and_wait_in_their_order() {
    for base in ["manet", "textbook"] {
        let mut net = Network::new(&format!("congestion-aodv Base={base}"), &chain(3));
        net.stream(0, 2, 2);
        assert_eq!(net.routers[0].take_recall(), None);
        let queued = [net.packet(0, 2), net.packet(0, 2)];
        net.readings[1].queue_length = 48;
        net.act(1, |router, now| router.handle_timeout(now));
        net.run(ms(20));
        net.send(0, 2);
        assert_eq!(net.routers[0].take_recall(), Some(neighbour(1)));
        for packet in queued {
            let packet = net.keep(packet);
            net.act(0, |router, now| {
                router.handle_returned_data(now, neighbour(1), packet, 0)
            });
        }
        net.run(ms(2000));
        // A notice that only renews the mark finds nothing queued.
        assert_eq!(net.routers[0].take_recall(), None);
        assert_eq!(
            (net.routers[0].held_packets(), net.counted("held_back")),
            (3, 3)
        );
        net.readings[1].queue_length = 0;
        net.run(ms(100));
        assert_eq!(net.delivered(2), [0, 1, 2, 3, 4]);
    }
}
