//! Messages that wait for their jitter, and the packets that they share (sections 3.3 and 3.5).

use std::collections::BTreeMap;
use std::time::Duration;

use crate::host::{InterfaceId, Output};
use crate::node::Node;
use crate::time::{Time, earlier};
use crate::wire::MessageKind;
use crate::wire::olsr::{Message, Packet};

/// With UDP and IP, a packet of this size fits the usual MTU of 1,500 bytes.
const MAX_PACKET: usize = 1472;
/// This many messages leave without further waiting.
const CAPACITY: usize = 256;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Outbox {
    /// Each is for one interface, or for all.
    waiting: Vec<(Option<InterfaceId>, Vec<u8>)>,
    due: Option<Time>,
    /// The latest packet sequence number of each interface.
    sequences: BTreeMap<InterfaceId, u16>,
}

impl Outbox {
    /// Its timer has had the jitter, so it leaves now, and takes the waiting messages with it.
    pub fn add_own(&mut self, now: Time, only_on: Option<InterfaceId>, message: &Message) {
        self.add(now, only_on, message);
    }

    /// It joins the packet that waits, or begins one that waits for up to `jitter`.
    pub fn add_forwarded(&mut self, node: &mut Node, jitter: Duration, message: &Message) {
        let due = self
            .due
            .unwrap_or_else(|| node.now + node.jitter.up_to(jitter));
        self.add(due, None, message);
    }

    fn add(&mut self, due: Time, only_on: Option<InterfaceId>, message: &Message) {
        self.waiting.push((only_on, message.to_bytes()));
        let is_full = self.waiting.len() >= CAPACITY;
        self.due = earlier(self.due, Some(if is_full { Time::ZERO } else { due }));
    }

    pub fn deadline(&self) -> Option<Time> {
        self.due
    }

    pub fn send_if_due(&mut self, node: &mut Node) {
        if self.due.take_if(|due| *due <= node.now).is_none() {
            return;
        }
        let mut waiting = std::mem::take(&mut self.waiting);
        // HELLOs go first: they may make this node a neighbour whose other messages count.
        waiting.sort_by_key(|(only_on, _)| only_on.is_none());
        for interface in node.interfaces.ids() {
            let mut messages = Vec::new();
            for (_, message) in waiting
                .iter()
                .filter(|(on, _)| on.is_none_or(|on| on == interface))
            {
                if Packet::HEADER + messages.len() + message.len() > MAX_PACKET {
                    self.send(node, interface, &std::mem::take(&mut messages));
                }
                messages.extend(message);
            }
            self.send(node, interface, &messages);
        }
    }

    fn send(&mut self, node: &mut Node, interface: InterfaceId, messages: &[u8]) {
        if messages.is_empty() {
            return;
        }
        let sequence = self.sequences.entry(interface).or_default();
        *sequence = sequence.wrapping_add(1);
        node.outputs.push(Output::Control {
            interface,
            to: None,
            ttl: 1,
            kind: MessageKind::Hello,
            bytes: Packet::wrap(*sequence, messages),
        });
    }

    pub fn clear(&mut self) {
        (self.waiting, self.due) = (Vec::new(), None);
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }
}
