//! Gets a new sequence number from the destination along the route, without a flood. The idea is
//! that of LDR (Garcia-Luna-Aceves, Mosko and Perkins, 2003) and Babel (RFC 8966 section 3.8).
//!
//! Each node asks its next hop in a request of its own, and answers those that have asked it when
//! the reply comes. So every message is a true one of plain AODV, and the table's rule against
//! loops holds as it is. With the new number, any node may take the route.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::flows::FlowNode;
use crate::aodv::{Command, Hook, SeqNo, View};
use crate::host::Neighbour;
use crate::store::Expiring;
use crate::wire::Purpose;

/// How long a node waits for the reply, and asks no second time.
const REPLY_TIMEOUT: Duration = Duration::from_millis(500);
const MAX_REQUESTERS: usize = 8;

/// By destination.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Renewals(Expiring<Ipv4Addr, Renewal>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Renewal {
    asked: Option<Neighbour>,
    requesters: Vec<Neighbour>,
}

impl Renewals {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Gets a new route through `onward`, or else through the present next hop, and offers it to
    /// `requester`.
    pub fn start(
        &mut self,
        hook: &mut Hook,
        destination: Ipv4Addr,
        [requester, onward]: [FlowNode; 2],
        wanted: Option<SeqNo>,
    ) {
        let view = hook.view;
        if view.is_waiting_after_reboot() || requester.is_some_and(|to| to.address == destination) {
            return;
        }
        if view.ends_here(destination) {
            if let Some(to) = requester {
                hook.command(Command::ReplyWithNewSequence {
                    to,
                    destination,
                    wanted,
                });
            }
            return;
        }
        let present = view.table().best(destination).map(|path| path.next_hop);
        let is_usable = |&hop: &Neighbour| {
            Some(hop) != requester && view.interfaces().get(hop.interface).is_some()
        };
        let Some(onward) = onward.or(present).filter(is_usable) else {
            return;
        };
        let renewal = self.0.entry(view.now(), REPLY_TIMEOUT, destination);
        let known = &mut renewal.requesters;
        known.extend(requester.filter(|new| !known.contains(new) && known.len() < MAX_REQUESTERS));
        if renewal.asked.replace(onward) != Some(onward) {
            hook.command(Command::SendRequest {
                interface: onward.interface,
                to: Some(onward.address),
                destination,
                wanted: seq_to_request(view, destination, wanted),
                purpose: Some(Purpose::Renewal),
            });
        }
    }

    /// A reply from `next_hop` has made the route.
    pub fn finish(&mut self, hook: &mut Hook, destination: Ipv4Addr, next_hop: Neighbour) {
        let renewal = self.0.get_mut(hook.view.now(), destination);
        let renewal = renewal.filter(|renewal| renewal.asked == Some(next_hop));
        for to in renewal.map(std::mem::take).unwrap_or_default().requesters {
            hook.command(Command::OfferPath {
                to,
                destination,
                next_hop,
            });
        }
    }
}

/// The least number that would replace this node's route, and is at least `wanted`.
pub(super) fn seq_to_request(
    view: View,
    destination: Ipv4Addr,
    wanted: Option<SeqNo>,
) -> Option<SeqNo> {
    let own = view
        .table()
        .get(destination)
        .and_then(|route| route.seq_to_replace());
    own.map(|own| own.or_newer(wanted)).or(wanted)
}
