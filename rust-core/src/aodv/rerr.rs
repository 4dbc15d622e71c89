//! Sending RERRs (RFC 3561 sections 6.11 and 6.12).

use std::net::Ipv4Addr;
use std::time::Duration;

use tracing::debug;

use super::agent::Agent;
use crate::host::{InterfaceId, Neighbour};
use crate::store::RateLimit;
use crate::wire::{Message, MessageKind, RouteError};

/// As many as fit in an Ethernet frame with room to spare, so that no RERR is fragmented.
pub(crate) const DESTINATIONS_PER_RERR: usize = 128;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct RouteErrors {
    rate: RateLimit,
}

impl RouteErrors {
    /// Tells the precursors of routes that have become invalid, and forgets them.
    pub fn report_unreachable(&mut self, agent: &mut Agent, destinations: &[Ipv4Addr]) {
        self.tell_precursors(agent, destinations, &RouteError::default());
        for &destination in destinations {
            if let Some(route) = agent.table.get_mut(destination) {
                route.clear_precursors();
            }
        }
    }

    /// Section 6.12: a RERR with the N flag.
    pub fn report_longer_route(&mut self, agent: &mut Agent, destination: Ipv4Addr) {
        let flags = RouteError {
            no_delete: true,
            ..RouteError::default()
        };
        self.tell_precursors(agent, &[destination], &flags);
    }

    /// Case (ii) of section 6.11: a packet came for a destination to which there is no route.
    pub fn report_no_route(
        &mut self,
        agent: &mut Agent,
        destination: Ipv4Addr,
        interface: InterfaceId,
        sender: Option<Neighbour>,
    ) {
        let (now, until) = (agent.node.now, agent.after(agent.settings.delete_period));
        let is_waiting = agent.is_waiting_after_reboot();
        if is_waiting {
            agent.own.wait_until(until);
        }
        if let Some(route) = agent.table.get_mut(destination) {
            route.remember_until(until);
            // The packet was handed back by the node that ended this route.
            if agent.settings.base.expects_returned_packets
                && sender.is_some()
                && sender == route.former().map(|path| path.next_hop)
                && route
                    .recent_source(now, agent.settings.net_traversal_time)
                    .is_some()
            {
                return;
            }
        }
        if !self.may_send(agent) {
            return;
        }
        let error = Message::Error(RouteError {
            unreachable: vec![agent.table.rerr_entry(destination)],
            ..RouteError::default()
        });
        match sender.filter(|_| !is_waiting) {
            Some(sender) => agent.unicast(sender, error),
            None => agent.broadcast(&[interface], 1, &error, Duration::ZERO),
        }
    }

    /// Sends `flags` about those `destinations` that have precursors: to the one precursor, or to
    /// all on the interfaces that have any (section 6.14).
    pub fn tell_precursors(
        &mut self,
        agent: &mut Agent,
        destinations: &[Ipv4Addr],
        flags: &RouteError,
    ) {
        for batch in destinations.chunks(DESTINATIONS_PER_RERR) {
            let mut error = flags.clone();
            let mut receivers: Vec<Neighbour> = Vec::new();
            for &destination in batch {
                let route = agent.table.get(destination);
                if let Some(precursors @ [_, ..]) = route.map(|route| route.precursors()) {
                    receivers.extend(precursors);
                    error.unreachable.push(agent.table.rerr_entry(destination));
                }
            }
            receivers.sort_unstable();
            receivers.dedup();
            // A RERR with further flags reports no break, and must not use up the limit for those.
            let error = Message::Error(error);
            if receivers.is_empty() || error.kind() == MessageKind::Error && !self.may_send(agent) {
                continue;
            }
            if let [only] = receivers[..] {
                agent.unicast(only, error);
            } else {
                let mut interfaces = agent.node.interfaces.ids();
                interfaces.retain(|&id| receivers.iter().any(|receiver| receiver.interface == id));
                agent.broadcast(&interfaces, 1, &error, Duration::ZERO);
            }
        }
    }

    fn may_send(&mut self, agent: &Agent) -> bool {
        let permission = self
            .rate
            .take(agent.node.now, agent.settings.rerr_rate_limit);
        if permission.is_err() {
            debug!("RerrRateLimit holds back a route error");
        }
        permission.is_ok()
    }
}
