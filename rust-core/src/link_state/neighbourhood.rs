//! The symmetric neighbours, the two-hop neighbours and the MPR selectors (section 8).

use std::net::Ipv4Addr;

use super::links::{ReceivedHello, SymmetricLink};
use super::tuples::Tuples;
use crate::node::Interfaces;
use crate::time::{Time, earlier};
use crate::wire::olsr::{Cost, NeighbourType};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Neighbourhood {
    /// In the order of their main addresses. They stand for the neighbour set (section 8.1).
    links: Vec<SymmetricLink>,
    links_have_changed: bool,
    two_hop: Tuples<(Ipv4Addr, Ipv4Addr), Cost>,
    selectors: Tuples<Ipv4Addr, ()>,
}

impl Neighbourhood {
    /// Section 8.5: what a lost neighbour has said goes with it.
    pub fn set_links(&mut self, links: Vec<SymmetricLink>) {
        if links == self.links {
            return;
        }
        let remains = |main| find(&links, main).is_some();
        if !self.links.iter().all(|old| remains(old.main)) {
            self.two_hop.retain(|(neighbour, _)| remains(neighbour));
            self.selectors.retain(remains);
        }
        (self.links, self.links_have_changed) = (links, true);
    }

    /// Sections 8.2.1 and 8.4.1. `main_of` finds the main address for that of an interface.
    pub fn on_hello(
        &mut self,
        own: &Interfaces,
        received: &ReceivedHello,
        main_of: impl Fn(Ipv4Addr) -> Ipv4Addr,
    ) {
        let (neighbour, until) = (received.originator, received.valid_until);
        if self.link_to(neighbour).is_none() {
            return;
        }
        for listed in &received.hello.links {
            let link = (neighbour, main_of(listed.address));
            match (
                listed.neighbour,
                own.owns(listed.address) || own.owns(link.1),
            ) {
                (NeighbourType::Mpr, true) => self.selectors.insert(neighbour, (), until),
                (_, true) => {}
                (NeighbourType::Not, false) => self.two_hop.remove(link),
                (_, false) => self.two_hop.insert(link, listed.metric.cost, until),
            }
        }
    }

    /// Lets time pass, and says whether anything has changed since the last call.
    pub fn update(&mut self, now: Time) -> bool {
        let links = std::mem::take(&mut self.links_have_changed);
        links | self.two_hop.update(now) | self.selectors.update(now)
    }

    pub fn deadline(&self) -> Option<Time> {
        earlier(self.two_hop.deadline(), self.selectors.deadline())
    }

    pub fn links(&self) -> &[SymmetricLink] {
        &self.links
    }

    /// The cheapest link to each neighbour.
    pub fn neighbours(&self) -> impl Iterator<Item = &SymmetricLink> {
        let by_node = self.links.chunk_by(|a, b| a.main == b.main);
        by_node.filter_map(|links| links.iter().min_by_key(|link| link.cost))
    }

    /// Any symmetric link to the node with that main address.
    pub fn link_to(&self, main: Ipv4Addr) -> Option<&SymmetricLink> {
        find(&self.links, main)
    }

    /// A neighbour's symmetric neighbours, without this node.
    pub fn beyond(&self, neighbour: Ipv4Addr) -> impl Iterator<Item = (Ipv4Addr, Cost)> {
        self.two_hop.leaving(neighbour)
    }

    /// Those of them that are no neighbours of this node: the strict two-hop neighbours.
    pub fn strictly_beyond(&self, neighbour: Ipv4Addr) -> impl Iterator<Item = Ipv4Addr> {
        let nodes = self.beyond(neighbour).map(|(node, _)| node);
        nodes.filter(|&node| self.link_to(node).is_none())
    }

    /// Whether that neighbour has chosen this node as an MPR.
    pub fn is_selector(&self, main: Ipv4Addr) -> bool {
        self.selectors.get(main).is_some()
    }

    pub fn len(&self) -> usize {
        self.two_hop.len() + self.selectors.len()
    }
}

fn find(links: &[SymmetricLink], main: Ipv4Addr) -> Option<&SymmetricLink> {
    let place = links.binary_search_by_key(&main, |link| link.main);
    links.get(place.ok()?)
}
