//! Deciding whether a link works (RFC 3561 sections 6.8 and 6.10).

use tracing::debug;

use super::OnDemand;
use super::table::Path;
use crate::host::{DataPacket, DropReason, FailedFrame, Neighbour};
use crate::node::Link;
use crate::store::Parcel;
use crate::wire::{Message, MessageKind};

const MISSED_ACK_LIMIT: u32 = 2;

impl OnDemand {
    pub fn has_lost(&self, neighbour: Neighbour) -> bool {
        let limit = self.settings.link_failure_limit;
        self.node.links.has_failed(neighbour, limit)
    }

    pub(super) fn link(&mut self, neighbour: Neighbour) -> &mut Link {
        let memory = self
            .settings
            .delete_period
            .max(self.settings.neighbour_window);
        self.node.links.entry(self.node.now, memory, neighbour)
    }

    pub(super) fn trusts_mac(&self, neighbour: Neighbour) -> bool {
        let interface = self.node.ports.get(neighbour.interface);
        interface.is_some_and(|interface| self.settings.trusts_mac(interface))
    }

    /// Makes or renews the one-hop route to a neighbour that was heard (section 6.2), and says
    /// whether there is one.
    pub(super) fn learn_neighbour(&mut self, neighbour: Neighbour) -> bool {
        // It would win over every path that has paid for its links.
        if self.link_rule.is_set() {
            return false;
        }
        let expires = self.after(self.settings.active_route_timeout);
        let route = self.state.table.get_mut(neighbour.address);
        let has_other_path = route.as_ref().is_some_and(|route| route.is_valid());
        if let Some(route) = route.filter(|route| route.path_via(neighbour).is_some()) {
            route.refresh(neighbour, expires);
            return true;
        }
        // Without MAC feedback a one-way link would swallow packets for as long as it is heard.
        let doubtful = has_other_path
            && !self.settings.is_textbook
            && !self.trusts_mac(neighbour)
            && !self.link(neighbour).two_way;
        if doubtful
            || self.is_frail(neighbour, has_other_path)
            || self.node.links.is_blacklisted(self.node.now, neighbour)
        {
            return false;
        }
        let path = Path::to_neighbour(neighbour, self.own_label(neighbour), expires);
        let route = self.state.table.edit(neighbour.address);
        route.add_direct(path, &self.settings.mechanisms);
        route.path_via(neighbour).is_some()
    }

    /// A node that forecasts its links takes one in place of a route only as a lasting shortcut.
    fn is_frail(&self, neighbour: Neighbour, has_other_path: bool) -> bool {
        let lean = self.settings.mechanisms.lean;
        let least_s = lean.shortcut_lifetime.as_secs_f64();
        lean.has_detours()
            && match has_other_path {
                true => self
                    .lifetime_of(Some(neighbour))
                    .is_some_and(|s| s < least_s),
                false => self.known_lifetime_of(neighbour) == Some(0.0),
            }
    }

    pub(super) fn on_link_success(&mut self, neighbour: Neighbour) {
        if self.needs().frames {
            self.node
                .observations
                .acknowledged(self.node.now, neighbour);
        }
        if self.trusts_mac(neighbour) {
            let now = self.node.now;
            let link = self.link(neighbour);
            link.failures = 0;
            link.confirm();
            link.hear(now);
        }
    }

    pub(super) fn on_link_failure(&mut self, neighbour: Neighbour, frame: FailedFrame) {
        self.node.observations.failed(neighbour);
        let trusted = self.trusts_mac(neighbour);
        let broken = trusted && self.count_failure(neighbour);
        if broken {
            self.break_link(neighbour);
        }
        match frame {
            FailedFrame::Data(packet) => self.take_back(neighbour, packet, 0),
            FailedFrame::MarkedData(packet, mark) => self.take_back(neighbour, packet, mark),
            FailedFrame::Control(bytes) if trusted => match Message::parse(bytes) {
                Ok(message) if !broken => self.unicast(neighbour, message),
                Ok(message) if message.kind() == MessageKind::Reply => self.blacklist(neighbour),
                _ => {}
            },
            FailedFrame::Control(_) | FailedFrame::Other => {}
        }
    }

    /// Counts a frame that the MAC gave up on, and says whether the link is broken. Collisions
    /// alone can use up a frame's retries, but seldom those of several in a row.
    fn count_failure(&mut self, neighbour: Neighbour) -> bool {
        let limit = self.settings.link_failure_limit;
        let link = self.link(neighbour);
        link.failures = link.failures.saturating_add(1);
        link.failures >= limit
    }

    pub(super) fn on_returned_data(&mut self, to: Neighbour, packet: DataPacket, mark: u32) {
        let parcel = self.node.accept(packet, mark);
        if !self.has_lost(to) && self.settings.mechanisms.back_pressure.is_some() {
            self.on_recalled_data(parcel);
        } else if self.has_lost(to)
            && self.settings.is_textbook
            && self.can_relay_to(packet.destination)
        {
            // It only waited behind the packet that was lost. A spare path takes it, or it waits
            // for the repair (section 6.12).
            self.dispatch(parcel, DropReason::RetryLimit);
        } else {
            self.resend_or_drop(to, parcel);
        }
    }

    fn take_back(&mut self, to: Neighbour, packet: DataPacket, mark: u32) {
        let parcel = self.node.accept(packet, mark);
        self.resend_or_drop(to, parcel);
    }

    fn resend_or_drop(&mut self, to: Neighbour, parcel: Parcel) {
        if self.trusts_mac(to)
            && self
                .node
                .count_failure(&parcel, self.settings.max_queue_time)
                <= self.settings.max_resends
        {
            self.dispatch(parcel, DropReason::RetryLimit);
        } else {
            self.node.drop_parcel(parcel, DropReason::RetryLimit);
        }
    }

    pub(super) fn check_links(&mut self) {
        let overdue = self.node.links.take_overdue(self.node.now);
        overdue
            .unacknowledged
            .into_iter()
            .for_each(|neighbour| self.on_missed_ack(neighbour));
        overdue
            .silent
            .into_iter()
            .for_each(|neighbour| self.break_link(neighbour));
    }

    /// Where the MAC tries a frame only once, one collision is no sign of a one-way link.
    fn on_missed_ack(&mut self, neighbour: Neighbour) {
        if self.node.ports.is_unacknowledged(neighbour.interface) {
            let link = self.link(neighbour);
            link.missed_acks = link.missed_acks.saturating_add(1);
            if link.missed_acks < MISSED_ACK_LIMIT {
                return;
            }
        }
        self.blacklist(neighbour);
    }

    fn blacklist(&mut self, neighbour: Neighbour) {
        debug!("a reply did not reach {neighbour}, whose requests are now ignored");
        let until = self.after(self.settings.blacklist_timeout);
        let link = self.link(neighbour);
        link.blacklisted_until = until;
        link.two_way = false;
    }
}
