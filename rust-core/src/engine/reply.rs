//! Receiving and passing on a reply (RFC 3561 section 6.7).

use std::net::Ipv4Addr;
use std::time::Duration;

use super::Router;
use super::outbox::Delayed;
use crate::host::Neighbour;
use crate::seq::SeqNo;
use crate::time::wire_millis;
use crate::wire::{Ack, Message, Reply};

const ACK_DELAY: Duration = Duration::from_micros(1);

/// The replies that a relay has passed towards one originator for one destination.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Record {
    seq: Option<SeqNo>,
    /// The reverse paths taken, by their next hops.
    sent_to: Vec<Neighbour>,
    /// The forward paths offered, by their next hops.
    offered: Vec<Neighbour>,
}

impl Router {
    pub(super) fn on_reply(&mut self, from: Neighbour, reply: &Reply) {
        self.link(from).confirm();
        if reply.ack_required {
            // A MAC without a queue takes one frame at a time, and what the reply sets off matters more.
            let wait = ACK_DELAY * u32::from(self.ports.is_unacknowledged(from.interface));
            let message = Message::Ack(Ack::default());
            self.delay(wait, Delayed::Unicast { to: from, message });
        }
        let expires = self.after(Duration::from_millis(reply.lifetime.into()));
        let offer = self.read_offer(
            from,
            reply.destination_sequence,
            reply.hop_count,
            &reply.extensions,
            expires,
        );
        if reply.repair && self.settings.mechanisms.recovery.announces_spare() {
            self.on_spare_announced(reply.destination, &offer);
        } else {
            let taken = self.consider(reply.destination, &offer);
            if !self.ends_here(reply.originator) && !self.is_waiting_after_reboot() {
                self.relay_reply(from, reply, taken);
            }
        }
        self.learn_neighbour(from);
    }

    /// For a new request whose replies may carry the same number as those to the last.
    pub(super) fn forget_replies(&mut self, originator: Ipv4Addr, destination: Ipv4Addr) {
        let key = (originator, destination);
        *self
            .state
            .replies
            .entry(self.now, self.settings.path_discovery_time, key) = Record::default();
    }

    /// The RFC drops a reply that changes nothing, which leaves its originator without one. Here the
    /// first reply of a search always goes on, describing the route that this node already has.
    fn relay_reply(&mut self, from: Neighbour, reply: &Reply, taken: bool) -> Option<()> {
        let forward = self.state.table.get(reply.destination)?;
        let seq = forward.advertisable()?;
        let onward = if taken {
            from
        } else {
            forward.paths().first()?.next_hop
        };
        let key = (reply.originator, reply.destination);
        let record = self
            .state
            .replies
            .entry(self.now, self.settings.path_discovery_time, key);
        if record.seq != Some(seq) {
            *record = Record {
                seq: Some(seq),
                ..Record::default()
            };
        }
        let multipath = self.settings.mechanisms.multipath;
        let is_another_path = match multipath {
            Some(limits) => !limits.node_disjoint && !record.offered.contains(&onward),
            None => true,
        };
        if !(record.sent_to.is_empty() || taken && is_another_path) {
            return None;
        }
        // Each further path needs a link of its own. The one that the request advertised goes
        // first, as the destination counted on it.
        let is_free = |hop: Neighbour| {
            hop != onward
                && hop.address != reply.destination
                && (multipath.is_none() || !record.sent_to.contains(&hop))
        };
        let reverse = self.state.table.get(reply.originator)?.paths().iter();
        let back = reverse
            .filter(|path| is_free(path.next_hop))
            .min_by_key(|path| !path.passed_on)?
            .next_hop;
        if !record.sent_to.contains(&back) {
            record.sent_to.push(back);
            record.offered.push(onward);
        }
        self.send_reply(reply.destination, onward, reply.originator, back)
    }

    /// Offers the path to `destination` through `onward` to `originator`, which lies behind `back`.
    pub(super) fn send_reply(
        &mut self,
        destination: Ipv4Addr,
        onward: Neighbour,
        originator: Ipv4Addr,
        back: Neighbour,
    ) -> Option<()> {
        let reply = self.describe_path(destination, onward, originator)?;
        let lifetime = Duration::from_millis(reply.lifetime.into());
        let in_use_until = self.after(self.settings.active_route_timeout);
        let table = &mut self.state.table;
        table.get_mut(destination)?.add_precursor(back);
        if let Some(reverse) = table.get_mut(originator) {
            reverse.add_precursor(onward);
            reverse.refresh(back, in_use_until);
        }
        self.stay_active(lifetime);
        self.unicast(back, Message::Reply(reply));
        Some(())
    }

    pub(super) fn describe_path(
        &mut self,
        destination: Ipv4Addr,
        onward: Neighbour,
        originator: Ipv4Addr,
    ) -> Option<Reply> {
        let advertisement = self.advertise(destination, onward)?;
        let expires = self.state.table.get(destination)?.path_via(onward)?.expires;
        Some(Reply {
            repair: false,
            ack_required: false,
            hop_count: advertisement.hop_count,
            destination,
            destination_sequence: advertisement.seq.0,
            originator,
            lifetime: wire_millis(expires.since(self.now)),
            extensions: advertisement.extensions,
        })
    }
}
