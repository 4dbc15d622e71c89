//! Questions that tests ask of a network's log and tables.

use manet_core::wire::{Message, MessageKind, Request};
use manet_core::{DiscoveryEvent, DropReason, Output, RouteView, Router, Time};

use super::{Network, address, node_of};

pub struct Sent {
    pub at: Time,
    pub node: usize,
    pub to: Option<usize>,
    pub ttl: u8,
    pub message: Message,
}

impl Network {
    /// The identifications of the packets delivered at `node`, in order.
    pub fn delivered(&self, node: usize) -> Vec<u16> {
        let entries = self
            .log
            .iter()
            .filter(|e| e.node == node && matches!(e.output, Output::Deliver { .. }));
        entries
            .map(|entry| entry.packet.unwrap().identification)
            .collect()
    }

    pub fn dropped(&self, cause: DropReason) -> usize {
        self.count(|_, output| matches!(output, Output::Drop { reason, .. } if *reason == cause))
    }

    pub fn forwarded(&self, relay: usize) -> usize {
        self.count(|node, output| node == relay && matches!(output, Output::Forward { .. }))
    }

    /// How often a mechanism has acted, at all nodes.
    pub fn counted(&self, mechanism: &str) -> u64 {
        let count = |router: &Router| {
            router
                .counters()
                .find(|counter| counter.0 == mechanism)
                .unwrap()
                .1
        };
        self.routers.iter().map(count).sum()
    }

    pub fn searches(&self, wanted: DiscoveryEvent) -> usize {
        self.count(
            |_, output| matches!(output, Output::Discovery { event, .. } if *event == wanted),
        )
    }

    fn count(&self, matches: impl Fn(usize, &Output) -> bool) -> usize {
        self.log
            .iter()
            .filter(|entry| matches(entry.node, &entry.output))
            .count()
    }

    pub fn sent(&self, wanted: MessageKind) -> Vec<Sent> {
        let messages = self.log.iter().filter_map(|entry| match &entry.output {
            Output::Control {
                to,
                ttl,
                kind,
                bytes,
                ..
            } if *kind == wanted => Some(Sent {
                at: entry.at,
                node: entry.node,
                to: to.map(node_of),
                ttl: *ttl,
                message: Message::parse(bytes).unwrap(),
            }),
            _ => None,
        });
        messages.collect()
    }

    /// The node that sent each message of a kind.
    pub fn senders(&self, kind: MessageKind) -> Vec<usize> {
        self.sent(kind).iter().map(|sent| sent.node).collect()
    }

    /// The requests that `node` sent, with their time and TTL.
    pub fn requests_from(&self, node: usize) -> Vec<(Time, u8, Request)> {
        let requests = self
            .sent(MessageKind::Request)
            .into_iter()
            .filter_map(|sent| match sent.message {
                Message::Request(request) if sent.node == node => {
                    Some((sent.at, sent.ttl, request))
                }
                _ => None,
            });
        requests.collect()
    }

    pub fn route(&self, node: usize, destination: usize) -> Option<RouteView> {
        let mut routes = self.routers[node].routes(self.now).into_iter();
        routes.find(|route| route.destination == address(destination))
    }

    /// The next hops of the current paths, best first.
    pub fn next_hops(&self, node: usize, destination: usize) -> Vec<usize> {
        let paths = self
            .route(node, destination)
            .into_iter()
            .flat_map(|route| route.paths);
        paths
            .filter(|path| !path.superseded)
            .map(|path| node_of(path.next_hop.address))
            .collect()
    }

    /// Each of the source's paths, followed hop by hop by its label.
    pub fn walks(&self, source: usize, destination: usize) -> Vec<Vec<usize>> {
        let paths = self
            .route(source, destination)
            .into_iter()
            .flat_map(|route| route.paths);
        let walk = |path: manet_core::PathView| {
            let mut nodes = vec![source, node_of(path.next_hop.address)];
            while let Some(&node) = nodes.last().filter(|&&node| node != destination) {
                let onward = self
                    .route(node, destination)
                    .expect("a relay has no route")
                    .paths;
                let same = onward.iter().find(|other| other.last_hop == path.last_hop);
                nodes.push(node_of(
                    same.expect("a relay lacks the path").next_hop.address,
                ));
            }
            nodes
        };
        paths.filter(|path| !path.superseded).map(walk).collect()
    }
}
