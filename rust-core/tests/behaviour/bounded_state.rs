//! Caches neither grow without end nor mistake a new packet for an old one.

use manet_core::wire::Message;
use manet_core::{DataPacket, DropReason};

use crate::support::*;

#[test]
fn the_identification_may_wrap_within_one_instant_whatever_share_arrives() {
    for step in [1, 8, 4096] {
        let mut net = Network::lonely("md-aodv");
        let packet = net.packet(5, 0);
        let numbers = (0..140_000u32).step_by(step);
        for number in numbers.clone() {
            for relay in [1, 2] {
                net.inject_data(
                    0,
                    relay,
                    DataPacket {
                        identification: number as u16,
                        ..packet
                    },
                );
            }
        }
        assert_eq!(
            (net.delivered(0).len(), net.dropped(DropReason::Duplicate)),
            (numbers.len(), numbers.len())
        );
        assert!(net.routers[0].state_size() < 8200);
    }
}

#[test]
fn a_late_copy_is_known_across_the_wrap() {
    let mut net = Network::lonely("md-aodv");
    let packet = net.packet(5, 0);
    for identification in [65_534, 0, 65_535, 1, 65_534, 65_535, 0] {
        net.inject_data(
            0,
            1,
            DataPacket {
                identification,
                ..packet
            },
        );
    }
    assert_eq!(net.delivered(0), [65_534, 0, 65_535, 1]);
}

#[test]
fn floods_of_flows_and_requests_are_bounded() {
    let mut net = Network::lonely("aodv MaxJitter=0");
    for other in 1..10_000 {
        let packet = net.packet(other, 0);
        net.inject_data(0, 1, packet);
        net.inject(0, 1, Message::Request(request(1, other as u32, 9)));
    }
    assert!(
        net.routers[0].state_size() < 5200,
        "{}",
        net.routers[0].state_size()
    );
}

#[test]
fn kept_and_held_packets_are_bounded() {
    let mut net = Network::new("dispersity-aomdv", DIAMOND);
    for _ in 0..2 {
        (0..500).for_each(|_| net.send(0, 3));
        assert_eq!(net.packets.len(), 64);
        net.run(ms(250));
    }
}

#[test]
fn state_does_not_grow_with_time() {
    for_each_protocol(|protocol| {
        let mut net = Network::new(protocol, DIAMOND);
        let mut size_after = |rounds| {
            for round in 0..rounds {
                net.cut(1 + round % 2, 3);
                net.connect(2 - round % 2, 3);
                net.stream(0, 3, 40);
            }
            net.routers
                .iter()
                .map(|router| router.state_size())
                .sum::<usize>()
        };
        let (early, late) = (size_after(10), size_after(90));
        assert!(late <= early + 10, "{early} then {late}");
    });
}
