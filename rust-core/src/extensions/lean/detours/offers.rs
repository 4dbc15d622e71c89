//! When this node offers a detour, and how often it asks for one.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::flows::FlowNode;
use super::search::Detour;
use crate::aodv::{Hook, SeqNo};
use crate::store::FlatMap;
use crate::time::Time;

/// Offers spread over this time, the best first, so that the other nodes hear it and withdraw.
pub(super) const OFFER_WINDOW: Duration = Duration::from_millis(100);
/// The same after a break, while packets wait.
pub(super) const URGENT_WINDOW: Duration = Duration::from_millis(20);
/// Between two requests for a handover of one route.
const REQUEST_GAP: Duration = Duration::from_millis(500);
/// From one change of a route to the next shortcut.
const PAUSE: Duration = Duration::from_secs(1);
/// After a shortcut of its own, which may have failed.
const LONG_PAUSE: Duration = Duration::from_secs(4);
const MAX_DESTINATIONS: usize = 256;

/// By destination.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Offers(FlatMap<Ipv4Addr, Entry>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Entry {
    offer: Option<Offer>,
    next_request: Time,
    next_shortcut: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Offer {
    due: Time,
    pub ends: [FlowNode; 2],
    /// The sequence number that the requester needs.
    pub wanted: Option<SeqNo>,
    pub is_shortcut: bool,
}

impl Offer {
    fn new(hook: &mut Hook, detour: &Detour, window: Duration) -> Self {
        let wait = window.mul_f64(0.9 * (1.0 - detour.merit())) + hook.jitter.up_to(window / 10);
        Self {
            due: hook.view.now() + wait,
            ends: detour.ends,
            wanted: None,
            is_shortcut: false,
        }
    }
}

impl Offers {
    pub fn deadline(&self) -> Option<Time> {
        self.0
            .values()
            .filter_map(|entry| Some(entry.offer?.due))
            .min()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Counts a request for a handover, unless the last was too recent.
    pub fn may_request(&mut self, now: Time, destination: Ipv4Addr) -> bool {
        let entry = self
            .entry(now, destination)
            .filter(|entry| entry.next_request <= now);
        entry
            .map(|entry| entry.next_request = now + REQUEST_GAP)
            .is_some()
    }

    pub fn plan_shortcut(&mut self, hook: &mut Hook, destination: Ipv4Addr, detour: &Detour) {
        let now = hook.view.now();
        if let Some(entry) = self.entry(now, destination)
            && entry.offer.is_none()
            && entry.next_shortcut <= now
        {
            entry.next_shortcut = now + LONG_PAUSE;
            entry.offer = Some(Offer {
                is_shortcut: true,
                ..Offer::new(hook, detour, OFFER_WINDOW)
            });
        }
    }

    pub fn plan_takeover(
        &mut self,
        hook: &mut Hook,
        destination: Ipv4Addr,
        detour: &Detour,
        wanted: Option<SeqNo>,
        window: Duration,
    ) {
        let offer = Offer::new(hook, detour, window);
        if let Some(entry) = self.entry(hook.view.now(), destination) {
            entry.offer = Some(Offer { wanted, ..offer });
        }
    }

    pub fn withdraw(&mut self, now: Time, destination: Ipv4Addr) {
        if let Some(entry) = self.entry(now, destination) {
            let was_waiting = entry.offer.take().is_some();
            let earliest = if was_waiting {
                now
            } else {
                entry.next_shortcut
            };
            entry.next_shortcut = earliest.max(now + PAUSE);
        }
    }

    pub fn take_due(&mut self, now: Time) -> Vec<(Ipv4Addr, Offer)> {
        let take = |entry: &mut Entry| entry.offer.take_if(|offer| offer.due <= now);
        self.0
            .iter_mut()
            .filter_map(|(to, entry)| Some((to, take(entry)?)))
            .collect()
    }

    fn entry(&mut self, now: Time, destination: Ipv4Addr) -> Option<&mut Entry> {
        if !self.0.contains(destination) {
            self.0
                .retain(|_, it| it.offer.is_some() || now < it.next_request.max(it.next_shortcut));
        }
        (self.0.len() < MAX_DESTINATIONS).then(|| self.0.entry(destination))
    }
}
