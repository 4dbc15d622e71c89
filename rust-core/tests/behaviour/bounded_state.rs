//! Caches neither grow without end nor mistake a new packet for an old one.

use std::hash::{Hash, Hasher};

use manet_core::wire::Message;
use manet_core::{DataPacket, DropReason, Origin};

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

/// Counts the bytes that are hashed. A derived `Hash` covers every field, so no cache can be left out.
struct Size(usize);

impl Hasher for Size {
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.len();
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}

#[test]
fn state_does_not_grow_with_time() {
    for protocol in manet_core::protocols().iter().chain(manet_core::examples()) {
        let mut net = Network::new(protocol.name, DIAMOND);
        net.set_edge(-64.0);
        for (node, x, y) in [(1, 100.0, 80.0), (2, 100.0, -80.0), (3, 200.0, 0.0)] {
            net.readings[node].position = [x, y, 0.0];
        }
        let mut largest_in = |rounds| {
            let sizes = (0..rounds).map(|round| {
                net.cut(1 + round % 2, 3);
                net.connect(2 - round % 2, 3);
                net.stream(0, 3, 40);
                let mut size = Size(0);
                net.routers.hash(&mut size);
                size.0
            });
            sizes.max().unwrap()
        };
        let (early, late) = (largest_in(20), largest_in(100));
        // Less than four bytes for each round, all of which have a break and 40 packets.
        assert!(late < early + 400, "{}: {early} then {late}", protocol.name);
        // Of each round's ten seconds, rfc-olsr needs up to eight to notice the break.
        let least = if protocol.name == "rfc-olsr" {
            960
        } else {
            4000
        };
        assert!(net.delivered(3).len() > least, "{}", protocol.name);
    }
}

#[test]
fn packets_with_one_header_are_told_apart_by_their_marks() {
    for protocol in ["aodv", "md-aodv", "gpsr"] {
        let mut net = Network::lonely(protocol);
        let packet = net.packet(5, 0);
        let origin = Origin::Network {
            interface: 1,
            previous_hop: Some(address(1)),
        };
        for mark in [7, 8, 7, 0, 8] {
            let packet = net.keep(packet);
            net.act(0, |router, now| {
                router.handle_marked_data(now, packet, mark, origin)
            });
        }
        let copies = net.dropped(DropReason::Duplicate);
        assert_eq!((net.delivered(0).len(), copies), (3, 2), "{protocol}");
    }
}
