//! The wire format, and packets that no working node sends.

use std::net::Ipv4Addr;

use manet_core::wire::{Ack, Finite, KeepAlive, Label, Message, ParseError, Reply, Request, Scent};
use manet_core::{ControlFault, FailedFrame, Output, Readings, protocols};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

fn plain_samples() -> [Message; 4] {
    [
        Message::Request(Request {
            gratuitous: true,
            hop_count: 3,
            id: 7,
            ..request(1, 0x0102_0304, 3)
        }),
        Message::Reply(Reply {
            ack_required: true,
            ..reply(3, 5, 2, 0)
        }),
        route_error(3, 6),
        Message::Ack(Ack::default()),
    ]
}

fn samples() -> Vec<Message> {
    let mut ack = Ack::default();
    let extensions = &mut ack.extensions;
    let position = [1.5, -2.0, 0.0].map(Finite::new);
    extensions.scent = Some(Scent {
        pheromone: Finite::new(8.0),
        probability: Finite::new(0.5),
        position,
    });
    (extensions.cost, extensions.last_hop) = (Some(9), Some(address(2)));
    (extensions.courtesy, extensions.hello_interval) = (true, Some(500));
    extensions.keep_alive = Some(KeepAlive {
        source: address(0),
        destination: address(3),
        last_hop: address(2),
    });
    let extensions = ack.extensions;
    let extended = [
        Message::Request(Request {
            extensions,
            destination_sequence: Some(2),
            ..request(0, 9, 3)
        }),
        Message::Reply(Reply {
            extensions,
            ..reply(3, 5, 2, 0)
        }),
        Message::Reply(Reply {
            extensions,
            ..reply(2, 5, 0, 2)
        }),
        Message::Ack(ack),
    ];
    [plain_samples(), extended].concat()
}

#[test]
fn messages_have_the_layout_of_the_rfc() {
    let expected: [&[u8]; 4] = [
        &[
            1, 0x28, 0, 3, 0, 0, 0, 7, 10, 0, 0, 4, 0, 0, 0, 0, 10, 0, 0, 2, 1, 2, 3, 4,
        ],
        &[
            2, 0x40, 0, 2, 10, 0, 0, 4, 0, 0, 0, 5, 10, 0, 0, 1, 0, 0, 0x27, 0x10,
        ],
        &[3, 0, 0, 1, 10, 0, 0, 4, 0, 0, 0, 6],
        &[4, 0],
    ];
    assert_eq!(plain_samples().map(|message| message.to_bytes()), expected);
    for message in samples() {
        assert_eq!(Message::parse(&message.to_bytes()), Ok(message));
    }
    let label = Label {
        protocol: 6,
        copy: 2,
        last_hop: address(4),
    };
    assert_eq!(label.to_bytes(), [6, 2, 10, 0, 0, 5]);
    assert_eq!(
        (Label::parse(&label.to_bytes()), Label::parse(&[0; 5])),
        (Some(label), None)
    );
}

#[test]
fn unknown_extensions_are_skipped_only_below_128() {
    let with = |tail: &[u8]| Message::parse(&[&plain_samples()[0].to_bytes(), tail].concat());
    assert_eq!(with(&[99, 2, 1, 1]), Ok(plain_samples()[0].clone()));
    assert_eq!(with(&[128, 0]), Err(ParseError::MandatoryExtension(128)));
    assert_eq!(
        with(&[65, 5, 0, 0, 0, 0, 0]),
        Err(ParseError::ExtensionLength {
            kind: 65,
            length: 5
        })
    );
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        for field in 0..5 {
            let words =
                (0..5).flat_map(|place| if place == field { bad } else { 0.5 }.to_be_bytes());
            let scent: Vec<u8> = [66, 20].into_iter().chain(words).collect();
            assert!(matches!(with(&scent), Err(ParseError::OutOfRange(_))));
        }
    }
}

/// The fault that `bytes` are dropped for, after checking that they changed nothing.
fn fault(protocol: &str, bytes: &[u8]) -> ControlFault {
    let mut net = Network::lonely(protocol);
    net.act(0, |router, now| {
        router.handle_control(now, neighbour(1), 9, bytes)
    });
    assert_eq!(net.routers[0].state_size(), 0);
    match &net.log[..] {
        [entry] => match &entry.output {
            Output::ControlDropped { fault, .. } => fault.clone(),
            other => panic!("{other:?}"),
        },
        _ => panic!("{bytes:?} was not dropped"),
    }
}

#[test]
fn truncated_and_senseless_packets_are_dropped_and_reported() {
    for_each_protocol(|protocol| {
        for bytes in plain_samples().map(|message| message.to_bytes()) {
            for length in 0..bytes.len() {
                assert!(matches!(
                    fault(protocol, &bytes[..length]),
                    ControlFault::Malformed(ParseError::Truncated(_))
                ));
            }
        }
        assert_eq!(
            fault(protocol, &[9, 0, 0, 0]),
            ParseError::UnknownType(9).into()
        );
        assert_eq!(
            fault(protocol, &[3, 0, 0, 0]),
            ParseError::EmptyError.into()
        );
        for message in [
            Message::Request(request(1, 1, 1)),
            Message::Request(Request {
                hop_count: 255,
                ..request(2, 1, 3)
            }),
            Message::Request(Request {
                originator: Ipv4Addr::BROADCAST,
                ..request(2, 1, 3)
            }),
            Message::Request(Request {
                destination: Ipv4Addr::UNSPECIFIED,
                ..request(2, 1, 3)
            }),
            Message::Reply(reply(0, 1, 1, 3)),
            Message::Reply(reply(3, 1, 255, 0)),
            Message::Reply(reply(3, 1, 0, 3)),
            Message::Reply(Reply {
                lifetime: 0,
                ..reply(3, 1, 1, 0)
            }),
            Message::Reply(Reply {
                destination: [10, 0, 255, 255].into(),
                ..reply(3, 1, 1, 0)
            }),
        ] {
            assert!(
                matches!(
                    fault(protocol, &message.to_bytes()),
                    ControlFault::Senseless(_)
                ),
                "{message:?}"
            );
        }
    });
}

fn mangled() -> impl Strategy<Value = Vec<u8>> {
    let byte = prop_oneof![any::<u8>(), 0..6u8, Just(0x7f), Just(0xfe), Just(0xff)];
    (
        proptest::sample::select(samples()),
        vec((any::<usize>(), byte), 0..5),
    )
        .prop_map(|(message, changes)| {
            let mut bytes = message.to_bytes();
            let length = bytes.len();
            changes
                .into_iter()
                .for_each(|(place, value)| bytes[place % length] = value);
            bytes
        })
}

proptest! {
    /// A lone router, as forged messages can make a loop among several.
    #[test]
    fn no_packet_or_reading_panics_a_router_or_makes_it_send_nonsense(
        protocol in 0..protocols().len(),
        inputs in vec((mangled(), 0..4usize, any::<u8>(), proptest::num::f64::ANY, any::<[u32; 3]>()), 1..60),
    ) {
        let now = manet_core::Time::ZERO;
        let mut router = Network::seeded(protocols()[protocol].name, 2, &[], 1).routers.remove(1);
        for (step, (bytes, from, ttl, real, [queue_length, queue_capacity, network_size])) in (0..).zip(inputs) {
            let now = now + ms(70 * step);
            router.set_readings(Readings { queue_length, queue_capacity, battery: real, position: [real; 3], network_size });
            router.handle_control(now, neighbour(from), ttl, &bytes);
            if ttl < 40 {
                router.handle_link_failure(now, neighbour(from), FailedFrame::Control(&bytes));
            }
            router.handle_timeout(now);
            while let Some(output) = router.poll_output() {
                // The parser refuses NaN and infinity, so this also shows that none is sent.
                if let Output::Control { bytes, kind, .. } = output {
                    prop_assert!(events::is_message_of_kind(&bytes, kind));
                }
            }
            prop_assert!(router.routes(now).iter().all(|route| route.destination != address(1) || route.paths.is_empty()));
        }
    }
}

proptest! {
    #[test]
    fn nothing_overheard_makes_a_router_panic_or_loop(
        frames in vec((1..5usize, 0..5usize, any::<u8>(), any::<f64>(), 0..100usize, any::<u8>()), 1..80),
    ) {
        let mut net = Network::new("lean-aodv Watchdog=true CheckReplies=true", &[&chain(5)[..], &[(0, 2)]].concat());
        net.stream(0, 4, 2);
        for (from, destination, ttl, dbm, place, byte) in frames {
            let packet = manet_core::DataPacket { ttl, ..net.packet(0, destination) };
            let mut start = ip_start(&packet, None);
            if let Some(changed) = start.get_mut(place) {
                *changed = byte;
            }
            start.truncate(if byte < 30 { place } else { 100 });
            net.act(0, |router, now| {
                router.handle_frame(now, neighbour(from), dbm, true);
                router.handle_overheard(now, neighbour(from), &start);
                router.handle_acknowledgement(now, neighbour(destination), dbm, &start);
            });
            net.stream(0, 4, 1);
        }
        net.run(ms(400_000));
        prop_assert!(net.packets.is_empty());
        prop_assert_eq!(net.routers[0].deadline(), None);
    }
}
