//! What an extension may read: this node's state, and nothing of any other node's.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::agent::Agent;
use super::node_view::NodeView;
use super::outbox::RequestKey;
use super::seq::SeqNo;
use super::settings::Settings;
use super::table::Table;
use crate::host::Neighbour;
use crate::idea::Own;
use crate::link::Observations;
use crate::node::Interfaces;
use crate::store::{PacketBuffer, PendingPacket};
use crate::time::Time;

#[derive(Clone, Copy)]
pub(crate) struct View<'a>(&'a Agent);

impl<'a> View<'a> {
    pub(super) fn of(agent: &'a Agent) -> Self {
        Self(agent)
    }

    pub fn now(self) -> Time {
        self.0.node.now
    }

    pub fn settings(self) -> &'a Settings {
        &self.0.settings
    }

    pub fn table(self) -> &'a Table {
        &self.0.table
    }

    pub fn interfaces(self) -> &'a Interfaces {
        &self.0.node.interfaces
    }

    /// The signal of each link, and the evidence about each neighbour.
    pub fn links(self) -> &'a Observations {
        &self.0.node.observations
    }

    pub fn buffer(self) -> &'a PacketBuffer {
        &self.0.node.buffer
    }

    /// The queue, the battery, the position and the traffic.
    pub fn node(self) -> NodeView<'a> {
        self.0.node_view()
    }

    /// The same as a user's idea sees it.
    pub fn own(self) -> Own {
        Own::of(&self.0.node)
    }

    pub fn own_seq(self) -> SeqNo {
        self.0.own.seq()
    }

    pub fn is_waiting_after_reboot(self) -> bool {
        self.0.is_waiting_after_reboot()
    }

    /// Whether routes to `address` end at this node: it is ours, or we are its gateway.
    pub fn ends_here(self, address: Ipv4Addr) -> bool {
        self.0.ends_here(address)
    }

    pub fn is_source_of(self, pending: &PendingPacket) -> bool {
        self.0.is_source_of(pending)
    }

    /// Whether the MAC's reports have broken the link, and nothing has been heard since.
    pub fn has_lost(self, neighbour: Neighbour) -> bool {
        self.0.has_lost(neighbour)
    }

    pub fn is_blocked(self, node: Ipv4Addr) -> bool {
        self.0.node.blocklist.contains(node)
    }

    /// Whether the MAC, and not a missing HELLO, will tell of a break of the link.
    pub fn trusts_mac(self, neighbour: Neighbour) -> bool {
        self.0.trusts_mac(neighbour)
    }

    /// `NodeTraversalTime`, or the time of a hop on the slowest interface if that is longer.
    pub fn hop_time(self) -> Duration {
        self.0.hop_time()
    }

    /// Whether this node is still waiting to rebroadcast that request.
    pub fn will_rebroadcast(self, request: RequestKey) -> bool {
        self.0.outbox.has_rebroadcast(request)
    }
}
