//! All that a node has learnt from messages (section 4), and which set each message goes to.

use super::associations::Associations;
use super::links::{LinkSet, ReceivedHello};
use super::neighbourhood::Neighbourhood;
use super::parameters::Settings;
use super::topology::Topology;
use crate::host::Neighbour;
use crate::node::Node;
use crate::time::{Time, earlier};
use crate::wire::olsr::{Body, Message};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Repositories {
    pub links: LinkSet,
    pub neighbourhood: Neighbourhood,
    pub topology: Topology,
    pub associations: Associations,
}

pub(super) struct Changes {
    pub neighbourhood: bool,
    pub anything: bool,
}

impl Repositories {
    /// Takes in a message of the packet with that sequence number.
    pub fn process(
        &mut self,
        node: &Node,
        settings: &Settings,
        (from, packet_sequence): (Neighbour, u16),
        message: &Message,
    ) {
        let (originator, until) = (message.originator, node.now + message.validity.span());
        match &message.body {
            Body::Hello(hello) => {
                let received = ReceivedHello {
                    from,
                    packet_sequence,
                    originator,
                    valid_until: until,
                    hello,
                };
                self.on_hello(node, settings, &received);
            }
            Body::Tc(tc) => self.topology.on_tc(originator, tc, until),
            Body::Mid(addresses) => self.associations.on_mid(originator, addresses, until),
            Body::Hna(networks) => self.associations.on_hna(originator, networks, until),
            Body::Unknown(..) => {}
        }
    }

    /// Section 6.4: link sensing first, and then neighbour detection.
    fn on_hello(&mut self, node: &Node, settings: &Settings, received: &ReceivedHello) {
        if let Some(own) = node.interfaces.get(received.from.interface) {
            self.links
                .on_hello(node.now, own.address, received, settings);
            self.update_links(node.now, settings);
            let main_of = |address| self.associations.main_of(address);
            self.neighbourhood
                .on_hello(&node.interfaces, received, main_of);
        }
    }

    /// Section 8.1: the neighbour set follows the link set.
    pub fn update_links(&mut self, now: Time, settings: &Settings) {
        if let Some(symmetric) = self.links.update(now, settings) {
            self.neighbourhood.set_links(symmetric);
        }
    }

    /// Lets time pass, and says what has changed since the last call.
    pub fn update(&mut self, now: Time, settings: &Settings) -> Changes {
        self.update_links(now, settings);
        let neighbourhood = self.neighbourhood.update(now);
        let anything = neighbourhood | self.topology.update(now) | self.associations.update(now);
        Changes {
            neighbourhood,
            anything,
        }
    }

    pub fn deadline(&self) -> Option<Time> {
        let near = earlier(self.links.deadline(), self.neighbourhood.deadline());
        earlier(
            near,
            earlier(self.topology.deadline(), self.associations.deadline()),
        )
    }

    /// Whether the node at the other end of that link has chosen this one as an MPR; `None`
    /// unless it is a symmetric neighbour.
    pub fn is_selector(&self, hop: Neighbour) -> Option<bool> {
        let neighbour = self.neighbourhood.link_to(self.links.get(hop)?.main())?;
        Some(self.neighbourhood.is_selector(neighbour.main))
    }

    pub fn len(&self) -> usize {
        self.links.len() + self.neighbourhood.len() + self.topology.len() + self.associations.len()
    }
}
