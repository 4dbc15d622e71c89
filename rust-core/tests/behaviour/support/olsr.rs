//! OLSR's messages, as tests write them and find them in a log.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;

use manet_core::wire::olsr::{
    Body, Hello, HelloLink, LinkType, Message, Metric, NeighbourType, Packet, Tc, TimeCode,
};
use manet_core::{Neighbour, Output, Time};

use super::{Network, address, ms, node_of};

pub struct Sent {
    pub at: Time,
    pub node: usize,
    pub interface: u32,
    pub message: Message,
}

/// It is valid for six seconds.
pub fn message(originator: Ipv4Addr, sequence: u16, body: Body) -> Message {
    Message {
        validity: TimeCode::at_least(ms(6000)),
        originator,
        ttl: if matches!(body, Body::Hello(_)) {
            1
        } else {
            255
        },
        hop_count: 0,
        sequence,
        body,
    }
}

/// All its links are symmetric.
pub fn hello(links: &[(Ipv4Addr, NeighbourType)]) -> Body {
    let link = |&(address, neighbour)| HelloLink {
        address,
        link: LinkType::Symmetric,
        neighbour,
        metric: Metric::HOP,
    };
    Body::Hello(Hello {
        interval: TimeCode::at_least(ms(2000)),
        willingness: 3,
        has_metrics: false,
        links: links.iter().map(link).collect(),
    })
}

pub fn tc(ansn: u16, neighbours: impl IntoIterator<Item = usize>) -> Body {
    let listed = |node| (address(node), Metric::HOP);
    Body::Tc(Tc {
        ansn,
        has_metrics: false,
        neighbours: neighbours.into_iter().map(listed).collect(),
    })
}

impl Network {
    /// After 20 s, which is enough for the routes of a static network.
    pub fn converged(protocol: &str, links: &[(usize, usize)]) -> Self {
        let mut net = Self::new(protocol, links);
        net.run(ms(20_000));
        net
    }

    /// Hands node 0 a packet with that message.
    pub fn inject_olsr(&mut self, from: Neighbour, message: Message) {
        let (sequence, messages) = (message.sequence, vec![message]);
        let bytes = Packet { sequence, messages }.to_bytes();
        self.act(0, |router, now| router.handle_control(now, from, 1, &bytes));
    }

    pub fn olsr_messages(&self) -> Vec<Sent> {
        let mut all = Vec::new();
        for entry in &self.log {
            if let Output::Control {
                interface, bytes, ..
            } = &entry.output
            {
                let messages = Packet::parse(bytes).unwrap().messages.into_iter();
                all.extend(messages.map(|message| Sent {
                    at: entry.at,
                    node: entry.node,
                    interface: *interface,
                    message,
                }));
            }
        }
        all
    }

    /// The messages that `node` has originated.
    pub fn own_messages(&self, node: usize, is_wanted: fn(&Body) -> bool) -> Vec<Sent> {
        let mut all = self.olsr_messages();
        all.retain(|it| {
            it.node == node && it.message.hop_count == 0 && is_wanted(&it.message.body)
        });
        all
    }

    pub fn hellos(&self, node: usize) -> Vec<Sent> {
        self.own_messages(node, |body| matches!(body, Body::Hello(_)))
    }

    pub fn tcs(&self, node: usize) -> Vec<Sent> {
        self.own_messages(node, |body| matches!(body, Body::Tc(_)))
    }

    /// As in its latest HELLO.
    pub fn mprs(&self, node: usize) -> BTreeSet<usize> {
        let Some(Body::Hello(hello)) = self.hellos(node).pop().map(|it| it.message.body) else {
            panic!("{node} has sent no HELLO");
        };
        let mprs = hello
            .links
            .iter()
            .filter(|it| it.neighbour == NeighbourType::Mpr);
        mprs.map(|it| node_of(it.address)).collect()
    }

    /// As in its latest TC.
    pub fn advertised(&self, node: usize) -> Option<Vec<usize>> {
        match self.tcs(node).pop()?.message.body {
            Body::Tc(tc) => Some(tc.neighbours.iter().map(|it| node_of(it.0)).collect()),
            _ => None,
        }
    }

    pub fn next_node(&self, node: usize, destination: Ipv4Addr) -> Option<usize> {
        let hop = self.routers[node].next_hop(self.now, destination, None)?;
        Some(node_of(hop.address))
    }

    /// The nodes that a packet would pass, with both ends.
    pub fn path(&self, source: usize, destination: usize) -> Option<Vec<usize>> {
        let mut path = vec![source];
        while let Some(&node) = path.last().filter(|&&node| node != destination) {
            let next = self.next_node(node, address(destination))?;
            assert!(!path.contains(&next), "loop: {path:?} then {next}");
            path.push(next);
        }
        Some(path)
    }
}
