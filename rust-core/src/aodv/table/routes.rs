//! The routes to all destinations.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;
use std::time::Duration;

use super::{Path, Route};
use crate::host::{InterfaceId, Neighbour};
use crate::store::{FlatMap, PendingPacket};
use crate::time::{Time, earlier};
use crate::wire::Unreachable;

/// Where a packet or a search is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Target {
    pub destination: Ipv4Addr,
    /// The interface with which the path must start.
    pub bound_to: Option<InterfaceId>,
}

impl Target {
    pub fn of(pending: &PendingPacket) -> Self {
        Self {
            destination: pending.packet.destination,
            bound_to: pending.bound_to,
        }
    }

    pub fn any_interface(destination: Ipv4Addr) -> Self {
        Self {
            destination,
            bound_to: None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Table {
    routes: FlatMap<Ipv4Addr, Route>,
    /// Destinations whose paths may have changed since the engine last looked.
    edited: Vec<Ipv4Addr>,
    /// No path ends before this.
    next_expiry: Option<Time>,
}

impl Table {
    pub fn get(&self, destination: Ipv4Addr) -> Option<&Route> {
        self.routes.get(destination)
    }

    /// For changes that add, remove and shorten no path.
    pub fn get_mut(&mut self, destination: Ipv4Addr) -> Option<&mut Route> {
        self.routes.get_mut(destination)
    }

    /// For any change; makes the entry if there is none.
    pub fn edit(&mut self, destination: Ipv4Addr) -> &mut Route {
        if !self.edited.contains(&destination) {
            self.edited.push(destination);
        }
        self.routes.entry(destination)
    }

    pub fn take_edited(&mut self) -> Option<Ipv4Addr> {
        let destination = self.edited.pop()?;
        let expiry = self.get(destination).and_then(Route::next_expiry);
        self.next_expiry = earlier(self.next_expiry, expiry);
        Some(destination)
    }

    pub fn best(&self, destination: Ipv4Addr) -> Option<&Path> {
        self.paths(destination).first()
    }

    /// The valid paths, best first.
    pub fn paths(&self, destination: Ipv4Addr) -> &[Path] {
        self.get(destination).map_or(&[], Route::paths)
    }

    /// The best path that starts with the interface asked for.
    pub fn path_for(&self, target: Target) -> Option<&Path> {
        let mut paths = self.paths(target.destination).iter();
        paths.find(|path| {
            target
                .bound_to
                .is_none_or(|id| id == path.next_hop.interface)
        })
    }

    /// How a RERR lists the destination.
    pub fn rerr_entry(&self, destination: Ipv4Addr) -> Unreachable {
        let seq = self.get(destination).and_then(Route::seq);
        Unreachable {
            destination,
            sequence: seq.unwrap_or_default().0,
        }
    }

    /// Each once, in order.
    pub fn next_hops_on(&self, id: InterfaceId) -> BTreeSet<Neighbour> {
        let paths = self.routes.values().flat_map(Route::all_paths);
        let hops = paths.map(|path| path.next_hop);
        hops.filter(|hop| hop.interface == id).collect()
    }

    /// Removes all paths to `destination`.
    pub fn invalidate(&mut self, now: Time, delete_period: Duration, destination: Ipv4Addr) {
        if self.best(destination).is_some() {
            self.edit(destination).remove(now, delete_period, |_| true);
        }
    }

    pub fn forget_if_forged(&mut self, now: Time, destination: Ipv4Addr) {
        if let Some(route) = self.get_mut(destination) {
            route.forget_if_forged(now);
        }
    }

    pub fn len(&self) -> usize {
        self.routes.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Ipv4Addr, &Route)> {
        self.routes.iter()
    }

    pub fn destinations_via(&self, neighbour: Neighbour) -> Vec<Ipv4Addr> {
        self.iter()
            .filter(|(_, route)| route.leads_through(neighbour))
            .map(|(address, _)| address)
            .collect()
    }

    pub fn valid_paths(&self, now: Time) -> usize {
        let paths = self.routes.values().flat_map(Route::paths);
        paths.filter(|path| path.expires > now).count()
    }

    pub fn remove_precursor(&mut self, neighbour: Neighbour) {
        for (_, route) in self.routes.iter_mut() {
            route.remove_precursor(neighbour);
        }
    }

    pub fn next_expiry(&self) -> Option<Time> {
        self.next_expiry
    }

    /// Ends the paths whose time is up. An entry with a sequence number stays for good, because
    /// forgetting the number is what lets a stale route form a loop.
    pub fn expire(&mut self, now: Time, delete_period: Duration) {
        if self.next_expiry.is_none_or(|next| next > now) {
            return;
        }
        self.next_expiry = None;
        self.routes.retain(|destination, route| {
            if route.expire(now, delete_period) {
                self.edited.push(destination);
            }
            self.next_expiry = earlier(self.next_expiry, route.next_expiry());
            route.seq().is_some() || route.is_remembered(now)
        });
    }
}
