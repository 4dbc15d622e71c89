//! Turns bytes into OLSR packets.

use std::net::Ipv4Addr;

use manet_core::wire::olsr::{
    Body, Cost, Hello, HelloLink, LinkType, Message, Metric, NeighbourType, Packet, Tc, TimeCode,
};

use super::draw::{Draw, node};

/// A packet from `sender`, now and then with a wrong byte or cut short.
pub fn payload(draw: &mut Draw, sender: Ipv4Addr) -> Vec<u8> {
    let packet = Packet {
        sequence: draw.number() as u16,
        messages: (0..=draw.below(3)).map(|_| message(draw, sender)).collect(),
    };
    let mut bytes = packet.to_bytes();
    let place = draw.below(bytes.len());
    match draw.below(16) {
        14 => bytes[place] = draw.any(),
        15 => bytes.truncate(place),
        _ => {}
    }
    bytes
}

fn message(draw: &mut Draw, sender: Ipv4Addr) -> Message {
    let body = match draw.below(8) {
        0..=2 => Body::Hello(Hello {
            interval: time(draw),
            willingness: draw.number() as u8,
            has_metrics: draw.any(),
            links: list(draw, link),
        }),
        3 | 4 => Body::Tc(Tc {
            ansn: draw.number() as u16,
            has_metrics: draw.any(),
            neighbours: list(draw, |draw| (draw.address(), metric(draw))),
        }),
        5 => Body::Mid(list(draw, |draw| draw.address())),
        6 => Body::Hna(list(draw, |draw| {
            let netmask = draw.one_of(&[0, 0xffff_ff00, u32::MAX, 0xff00_ff00]);
            [draw.address(), netmask.into()]
        })),
        _ => Body::Unknown(200, list(draw, |draw| draw.any())),
    };
    let is_senders = matches!(body, Body::Hello(_)) && draw.below(8) < 7;
    Message {
        validity: time(draw),
        originator: if is_senders { sender } else { draw.address() },
        ttl: draw.one_of(&[255, 2, 1, 0]),
        hop_count: draw.number() as u8,
        sequence: draw.any::<u8>().into(),
        body,
    }
}

/// Half of the links lead to the router under test.
fn link(draw: &mut Draw) -> HelloLink {
    use LinkType::{Asymmetric, Lost, Symmetric, Unspecified};
    HelloLink {
        address: draw.maybe(|draw| draw.address()).unwrap_or(node(1)),
        link: draw.one_of(&[Symmetric, Symmetric, Asymmetric, Lost, Unspecified]),
        neighbour: draw.one_of(&[
            NeighbourType::Mpr,
            NeighbourType::Symmetric,
            NeighbourType::Not,
        ]),
        metric: metric(draw),
    }
}

fn metric(draw: &mut Draw) -> Metric {
    Metric {
        cost: Cost::new(draw.number().into()),
        reception: draw.any(),
    }
}

/// Six seconds, two seconds, the least and the most.
fn time(draw: &mut Draw) -> TimeCode {
    TimeCode(draw.one_of(&[0x86, 0x86, 0x05, 0x00, 0xff]))
}

fn list<T>(draw: &mut Draw, item: impl Fn(&mut Draw) -> T) -> Vec<T> {
    (0..draw.below(5)).map(|_| item(draw)).collect()
}
