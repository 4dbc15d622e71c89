//! What a blackhole tells OLSR: that every node it has heard of is its neighbour. RFC 3626 section
//! 20.2 warns of such HELLOs and TCs.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;
use std::time::Duration;

use oorandom::Rand32;

use crate::time::Time;
use crate::wire::olsr::{
    Body, Hello, HelloLink, LinkType, MAX_ADDRESSES, Message, Metric, NeighbourType, Packet, Tc,
    TimeCode, WILL_DEFAULT,
};

/// The RFC's HelloInterval and NeighbourHoldTime.
const INTERVAL: Duration = Duration::from_secs(2);
const VALIDITY: Duration = Duration::from_secs(6);
/// Added to the honest router's ANSN, so that its true TCs count as old.
const ANSN_LEAD: u16 = 1 << 14;
/// Added to the honest router's message sequence number, so that none counts as a duplicate.
const SEQUENCE_LEAD: u16 = 1 << 15;

#[derive(Clone, Debug, Default)]
pub(super) struct LinkSpoofing {
    /// At most as many as one message holds.
    nodes: BTreeSet<Ipv4Addr>,
    has_metrics: bool,
    /// Those of the honest router's TCs as neighbours repeat them, and then those of the forgeries.
    ansn: u16,
    sequence: u16,
    /// `None` before the first forgery.
    next: Option<Time>,
}

impl LinkSpoofing {
    pub fn listen(&mut self, own: Ipv4Addr, bytes: &[u8]) {
        for message in Packet::parse(bytes).into_iter().flat_map(|it| it.messages) {
            let listed: Vec<_> = match &message.body {
                Body::Hello(hello) => {
                    self.has_metrics = hello.has_metrics;
                    hello.links.iter().map(|link| link.address).collect()
                }
                Body::Tc(tc) => {
                    if message.originator == own && self.next.is_none() {
                        (self.ansn, self.sequence) = (tc.ansn, message.sequence);
                    }
                    tc.neighbours.iter().map(|&(node, _)| node).collect()
                }
                _ => Vec::new(),
            };
            for node in listed.into_iter().chain([message.originator]) {
                if node != own && self.nodes.len() < MAX_ADDRESSES {
                    self.nodes.insert(node);
                }
            }
        }
    }

    /// A packet with a HELLO and a TC.
    pub fn forge_if_due(
        &mut self,
        now: Time,
        own: Ipv4Addr,
        random: &mut Rand32,
    ) -> Option<Vec<u8>> {
        if self.nodes.is_empty() || self.next.is_some_and(|next| now < next) {
            return None;
        }
        // The gaps vary, or attackers that hear the same packets would collide for ever.
        let gap = INTERVAL.mul_f32(0.5 + 0.5 * random.rand_float());
        if self.next.replace(now + gap).is_none() {
            self.ansn = self.ansn.wrapping_add(ANSN_LEAD);
            self.sequence = self.sequence.wrapping_add(SEQUENCE_LEAD);
        }
        let link = |&address| HelloLink {
            address,
            link: LinkType::Symmetric,
            neighbour: NeighbourType::Symmetric,
            metric: Metric::HOP,
        };
        let hello = Hello {
            interval: TimeCode::at_least(INTERVAL),
            willingness: WILL_DEFAULT,
            has_metrics: self.has_metrics,
            links: self.nodes.iter().map(link).collect(),
        };
        let tc = Tc {
            ansn: self.ansn,
            has_metrics: self.has_metrics,
            neighbours: self.nodes.iter().map(|&node| (node, Metric::HOP)).collect(),
        };
        let messages = [(1, Body::Hello(hello)), (u8::MAX, Body::Tc(tc))].map(|(ttl, body)| {
            self.sequence = self.sequence.wrapping_add(1);
            Message {
                validity: TimeCode::at_least(VALIDITY),
                originator: own,
                ttl,
                hop_count: 0,
                sequence: self.sequence,
                body,
            }
        });
        let (sequence, messages) = (self.sequence, messages.into());
        Some(Packet { sequence, messages }.to_bytes())
    }
}
