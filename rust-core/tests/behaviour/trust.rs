//! The defences of `trust-aodv`.

use manet_core::attack::{Attacker, Behaviour, MAX_INCREMENT};
use manet_core::wire::{Message, MessageKind};
use manet_core::{Subnet, Time};

use crate::attacks::{RING, attacked};
use crate::support::*;

const HALF: Behaviour = Behaviour::Grayhole { drop_share: 0.5 };

fn verdicts(net: &mut Network, node: usize) -> Vec<(usize, bool)> {
    let all = std::iter::from_fn(|| net.routers[node].take_verdict());
    all.map(|verdict| (node_of(verdict.node), verdict.is_trusted))
        .collect()
}

#[test]
fn a_blackhole_takes_everything_from_aodv_and_nothing_from_trust_aodv() {
    for increment in [1, 100, MAX_INCREMENT] {
        for (protocol, delivered) in [("aodv", 0), ("trust-aodv", 20)] {
            let mut net = attacked(protocol, Behaviour::Blackhole { increment }, None);
            net.stream(0, 4, 20);
            assert_eq!(net.delivered(4).len(), delivered, "{protocol} {increment}");
        }
    }
}

#[test]
fn a_reply_in_doubt_costs_one_bait_however_slow_the_network() {
    let mut net = Network::new("trust-aodv NodeTraversalTime=20s", &[(0, 1)]);
    net.inject(0, 1, Message::Reply(reply(7, 1, 2, 0)));
    net.run(ms(21_000));
    let routes = net.routers[0].routes(net.now);
    assert!(routes.iter().any(|route| route.destination == address(7)));
}

/// The host hands back every packet for a lost neighbour, so that route would never let time pass.
#[test]
fn a_reply_in_doubt_makes_no_route_if_its_link_breaks_meanwhile() {
    let mut net = Network::new(
        "trust-aodv LinkFailureLimit=1 NodeTraversalTime=1s",
        &[(0, 1)],
    );
    net.inject(0, 1, Message::Reply(reply(7, 1, 2, 0)));
    net.run(ms(500));
    net.cut(0, 1);
    net.act(0, |router, now| {
        router.handle_link_failure(now, neighbour(1), manet_core::FailedFrame::Other);
    });
    net.run(ms(600));
    let routes = net.routers[0].routes(net.now);
    assert!(
        routes.iter().all(|route| route.paths.is_empty()),
        "{routes:?}"
    );
}

#[test]
fn the_watchdog_alone_finds_a_blackhole_and_a_grayhole() {
    for behaviour in [Behaviour::Blackhole { increment: 100 }, HALF] {
        let mut net = attacked("trust-aodv CheckReplies=false", behaviour, None);
        net.stream(0, 4, 80);
        assert_eq!(verdicts(&mut net, 0), [(1, false)]);
        net.log.clear();
        net.stream(0, 4, 20);
        assert_eq!(net.delivered(4).len(), 20);
        // It is no relay any more, but still a destination.
        net.stream(0, 1, 2);
        assert_eq!(net.delivered(1).len(), 2);
    }
}

#[test]
fn honest_relays_that_break_fail_or_answer_are_not_accused() {
    let mut net = Network::new("trust-aodv", &[RING, &[(5, 0)]].concat());
    net.set_edge(-64.0);
    net.stream(0, 4, 8);
    net.stream(5, 4, 8);
    net.cut(1, 4);
    net.stream(5, 4, 20);
    net.isolate(3);
    net.stream(5, 4, 40);
    assert_eq!(net.delivered(4).len(), 36);
    assert!((0..6).all(|node| verdicts(&mut net, node).is_empty()));
    assert!(net.routers[5].link(net.now, neighbour(0)).passed_on > 20);
}

#[test]
fn distrust_ends_after_its_time() {
    let mut net = attacked("trust-aodv DistrustTime=20s", HALF, Some(20));
    net.stream(0, 4, 80);
    net.run(ms(25_000));
    assert_eq!(verdicts(&mut net, 0), [(1, false), (1, true)]);
    assert!(net.routers.iter().all(|router| router.deadline().is_none()));
}

#[test]
fn a_flood_ends_at_the_limit() {
    for (protocol, relayed) in [("aodv", 150), ("trust-aodv", 20)] {
        let flooding = Behaviour::Flooding {
            requests_per_second: 50.0,
        };
        let mut attacker = Attacker::new(flooding, Time::ZERO, None, 1);
        let mut net = Network::new(protocol, &chain(2));
        let own = Subnet {
            address: address(7),
            prefix_length: 16,
        };
        for _ in 0..150 {
            net.run(attacker.deadline().unwrap().since(net.now));
            let request = attacker.flood(net.now, own);
            net.inject(0, 7, Message::parse(&request).unwrap());
        }
        net.run(ms(100));
        assert!((2800..3400).contains(&net.now.since(Time::ZERO).as_millis()));
        let senders = net.senders(MessageKind::Request);
        assert_eq!(senders.iter().filter(|&&node| node == 0).count(), relayed);
    }
}
