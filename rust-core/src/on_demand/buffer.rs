//! Packets that wait for a route, or for congestion to ease (RFC 3561 section 6.3).

use std::net::Ipv4Addr;

use super::OnDemand;
use super::discovery::Target;
use crate::host::DropReason;
use crate::store::Parcel;

impl Parcel {
    pub(super) fn target(&self) -> Target {
        Target {
            destination: self.packet.destination,
            bound_to: self.bound_to,
        }
    }
}

impl OnDemand {
    pub(super) fn hold(&mut self, parcel: Parcel) {
        let until = self.after(self.settings.max_queue_time);
        self.node.held.push(until, parcel);
        self.trim_held();
    }

    /// Packets that are held back from a queue may use the room that they leave in it. In the single
    /// buffer of Chen and Jiang, so may those that wait for a route.
    pub(super) fn trim_held(&mut self) {
        let most = self.settings.max_queue_len;
        if self.node.held.len() <= most {
            return;
        }
        let notices = self.settings.mechanisms.back_pressure;
        let lent = notices.map_or(0, |notices| notices.free_slots(&self.view()));
        let mut destinations = self.node.held.destinations();
        self.node.trim_held(most + lent as usize, &destinations);
        if !self.settings.is_textbook {
            destinations.retain(|&destination| self.state.table.best(destination).is_none());
            self.node.trim_held(most, &destinations);
        }
    }

    pub(super) fn can_leave(&self, parcel: &Parcel) -> bool {
        self.path_for(parcel.target())
            .is_some_and(|path| !self.is_held_back(path))
    }

    /// Sends what can go to `destination`, and sees to it that the rest is waiting for something.
    pub(super) fn serve_held(&mut self, destination: Ipv4Addr) {
        if self.node.held.waiting_for(destination).next().is_none() {
            return;
        }
        self.serve_priority_packets();
        while let Some(parcel) = self.take_held(destination, Self::can_leave) {
            self.forward(parcel, true);
        }
        if !self.can_relay_to(destination) {
            while let Some(parcel) =
                self.take_held(destination, |router, parcel| !router.is_own(parcel))
            {
                self.refuse(parcel, DropReason::NoRoute);
            }
        }
        while let Some(parcel) = self.first_held(destination, Self::lacks_search) {
            self.discover(parcel.target(), parcel.packet.source, false);
        }
    }

    /// For all destinations, since one event can open the way to several.
    fn serve_priority_packets(&mut self) {
        if !self.node.held.has_priority_packets() {
            return;
        }
        let is_due =
            |router: &Self, parcel: &Parcel| parcel.has_priority && router.can_leave(parcel);
        for destination in self.node.held.destinations_by_age() {
            while let Some(parcel) = self.take_held(destination, is_due) {
                self.forward(parcel, true);
            }
        }
    }

    fn lacks_search(&self, parcel: &Parcel) -> bool {
        let target = parcel.target();
        !self.state.searches.is_under_way(target) && self.path_for(target).is_none()
    }

    fn first_held(
        &self,
        destination: Ipv4Addr,
        wanted: fn(&Self, &Parcel) -> bool,
    ) -> Option<Parcel> {
        self.node
            .held
            .waiting_for(destination)
            .find(|parcel| wanted(self, parcel))
            .copied()
    }

    fn take_held(
        &mut self,
        destination: Ipv4Addr,
        wanted: fn(&Self, &Parcel) -> bool,
    ) -> Option<Parcel> {
        let found = self.first_held(destination, wanted)?;
        self.node
            .held
            .take_first(destination, |parcel| *parcel == found)
    }
}
