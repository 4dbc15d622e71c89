//! Control packets that parse, but that no working node would send.

use crate::host::{ControlFault, Neighbour};
use crate::node::Interfaces;
use crate::wire::{Message, MessageKind, Reply, Request};

const NO_NODE: &str = "it names an address that no node can have";
const TOO_FAR: &str = "its hop count cannot grow";

pub(super) fn read(
    own: &Interfaces,
    from: Neighbour,
    bytes: &[u8],
) -> Result<Message, ControlFault> {
    let message = Message::parse(bytes)?;
    let fault = match &message {
        _ if !own.is_unicast(from.address) => {
            Some("its sender has an address that no node can have")
        }
        Message::Request(request) => fault_in_request(own, request),
        Message::Reply(reply) => fault_in_reply(own, reply).or_else(|| {
            let is_foreign =
                message.kind() == MessageKind::Hello && reply.destination != from.address;
            is_foreign.then_some("it is a HELLO for another node")
        }),
        Message::Error(error) => {
            let mut entries = error.unreachable.iter();
            (!entries.any(|entry| own.is_unicast(entry.destination))).then_some(NO_NODE)
        }
        Message::Ack(ack) => ack
            .extensions
            .keep_alive
            .filter(|probe| !own.is_unicast(probe.source) || !own.is_unicast(probe.destination))
            .map(|_| NO_NODE),
    };
    fault.map_or(Ok(message), |fault| Err(ControlFault::Senseless(fault)))
}

fn fault_in_request(own: &Interfaces, request: &Request) -> Option<&'static str> {
    if !own.is_unicast(request.originator) || !own.is_unicast(request.destination) {
        Some(NO_NODE)
    } else if request.originator == request.destination {
        Some("its originator searches for itself")
    } else {
        (request.hop_count == u8::MAX).then_some(TOO_FAR)
    }
}

fn fault_in_reply(own: &Interfaces, reply: &Reply) -> Option<&'static str> {
    if !own.is_unicast(reply.originator) || !own.is_unicast(reply.destination) {
        Some(NO_NODE)
    } else if own.owns(reply.destination) {
        Some("it offers a route to its receiver")
    } else if reply.hop_count == u8::MAX {
        Some(TOO_FAR)
    } else {
        let is_zero = reply.lifetime == 0 || reply.extensions.hello_interval == Some(0);
        is_zero.then_some("its lifetime is zero")
    }
}
