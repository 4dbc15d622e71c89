//! OLSR's wire format, and packets that no working node sends.

use std::net::Ipv4Addr;

use manet_core::wire::ParseError;
use manet_core::wire::olsr::{Body, NeighbourType, Packet, TimeCode};
use manet_core::{ControlFault, Output, Router};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::olsr::{hello, message, tc};
use crate::support::*;

/// Written from the figures of RFC 3626 sections 3.3, 6.1, 9.1, 5.1 and 12.1.
const BYTES: &[&[u8]] = &[
    &[0, 92, 1, 2],
    &[1, 0x86, 0, 32, 10, 0, 0, 2, 1, 0, 0, 7],
    &[
        0, 0, 0x05, 3, 6, 0, 0, 8, 10, 0, 0, 3, 10, 0, 0, 8, 10, 0, 0, 1,
    ],
    &[2, 0x86, 0, 20, 10, 0, 0, 2, 255, 0, 0, 7],
    &[1, 4, 0, 0, 10, 0, 0, 4],
    &[3, 0x86, 0, 16, 10, 0, 0, 2, 255, 0, 0, 7],
    &[10, 0, 0, 5],
    &[4, 0x86, 0, 20, 10, 0, 0, 2, 255, 0, 0, 7],
    &[192, 0, 2, 0, 255, 255, 255, 0],
];

fn sample() -> Packet {
    let bodies = [
        hello(&[
            (address(2), NeighbourType::Symmetric),
            (address(0), NeighbourType::Mpr),
        ]),
        tc(0x0104, [3]),
        Body::Mid(vec![address(4)]),
        Body::Hna(vec![[[192, 0, 2, 0].into(), [255, 255, 255, 0].into()]]),
    ];
    Packet {
        sequence: 0x0102,
        messages: bodies.map(|body| message(address(1), 7, body)).into(),
    }
}

#[test]
fn messages_have_the_layout_of_the_rfc() {
    assert_eq!(sample().to_bytes(), BYTES.concat());
    assert_eq!(Packet::parse(&BYTES.concat()), Ok(sample()));
    let mut alone = sample();
    alone.messages.truncate(1);
    let are_hellos = [alone, sample()].map(|it| Packet::is_one_hello(&it.to_bytes()));
    assert_eq!(are_hellos, [true, false]);
}

#[test]
fn links_with_an_invalid_code_are_left_out() {
    // A symmetric link to no neighbour, an undefined neighbour type, and a code above 15.
    for code in [2, 14, 22] {
        let mut bytes = BYTES.concat();
        bytes[20] = code;
        let body = Packet::parse(&bytes).unwrap().messages.remove(0).body;
        assert_eq!(body, hello(&[(address(0), NeighbourType::Mpr)]));
    }
}

#[test]
fn a_packet_with_a_wrong_size_is_dropped_whole_and_reported() {
    let fault = |bytes: &[u8]| {
        let mut net = Network::lonely("olsr");
        net.act(0, |router, now| {
            router.handle_control(now, neighbour(1), 1, bytes)
        });
        assert_eq!(net.routers[0].state_size(), 0);
        match net.log.pop().map(|entry| entry.output) {
            Some(Output::ControlDropped {
                fault: ControlFault::Malformed(error),
                ..
            }) => error,
            other => panic!("{bytes:?} gave {other:?}"),
        }
    };
    let whole = BYTES.concat();
    for length in 0..whole.len() {
        fault(&whole[..length]);
    }
    for (place, size, error) in [
        (1, 4, ParseError::Truncated("message type")),
        (7, 0, ParseError::OutOfRange("message size")),
        (7, 200, ParseError::OutOfRange("message size")),
        (23, 0, ParseError::OutOfRange("link message size")),
        (23, 7, ParseError::Truncated("neighbour interface address")),
        (75, 16, ParseError::Truncated("netmask")),
    ] {
        let mut bytes = whole.clone();
        bytes[place] = size;
        assert_eq!(fault(&bytes), error);
    }
}

#[test]
fn no_flood_of_messages_fills_the_tables_beyond_their_bounds() {
    let mut net = Network::lonely("olsr");
    let mut flood = |senders: std::ops::Range<u32>| {
        for number in senders {
            let others = (0..40).map(|it| Ipv4Addr::from_bits(0x2000_0000 + number * 40 + it));
            let mut links = Vec::from_iter(others.clone().map(|it| (it, NeighbourType::Symmetric)));
            links.push((address(0), NeighbourType::Mpr));
            let bodies = [
                hello(&links),
                tc(1, others.clone().map(node_of)),
                Body::Mid(others.clone().collect()),
                Body::Hna(others.map(|it| [it, Ipv4Addr::BROADCAST]).collect()),
            ];
            for (sequence, body) in (0..).zip(bodies) {
                let from = neighbour(if sequence == 0 {
                    1 + number as usize % 2000
                } else {
                    1
                });
                let originator = if sequence == 0 {
                    from.address
                } else {
                    (0x3000_0000 + number).into()
                };
                let mut message = message(originator, sequence, body);
                message.validity = TimeCode(u8::MAX);
                net.inject_olsr(from, message);
            }
            net.log.clear();
        }
        net.routers[0].state_size()
    };
    // Four sets of 2^16 tuples are full, and only the set of originators still has room.
    let (full, later) = (flood(0..4000), flood(4000..5000));
    assert!((4 << 16..(4 << 16) + 11_000).contains(&full), "{full}");
    assert!(later <= full + 1000 + 256, "{full} then {later}");
}

proptest! {
    #[test]
    fn any_change_to_a_packet_is_refused_or_read_back_alike(changes in vec((0..92usize, any::<u8>()), 1..4)) {
        let mut bytes = BYTES.concat();
        changes.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        if let Ok(packet) = Packet::parse(&bytes) {
            prop_assert_eq!(Packet::parse(&packet.to_bytes()), Ok(packet));
        }
    }

    #[test]
    fn no_events_panic_a_router_or_make_it_break_its_contract(is_rfc: bool, bytes in vec(any::<u8>(), 3000)) {
        let config = config(if is_rfc { "rfc-olsr" } else { "olsr" });
        events::play(config, |config| Router::new(config, 1).ok(), &bytes, |_| {});
    }
}
