//! All that a node knows of one destination, and the rule that keeps it free of loops.
//!
//! A path is taken only from a neighbour that advertised a newer sequence number than this node
//! has advertised, or the same number and a lower rank. What a node advertises only ever improves
//! in that order, so following next hops can never come back to the same node.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::{Multipath, Offer, Path, Rank, Rules, Trail};
use crate::aodv::seq::SeqNo;
use crate::host::Neighbour;
use crate::time::Time;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Route {
    seq: Option<SeqNo>,
    /// The destination itself issued `seq`. Only such a number is advertised or raised, so no
    /// stored number gets more than one ahead of the destination's and blocks its next request.
    issued: bool,
    /// The lowest rank advertised with `seq`: AOMDV's advertised hop count.
    advertised: Option<Rank>,
    /// Best first. The route is valid while there is one.
    paths: Vec<Path>,
    /// Paths of older numbers, on which other sources' labelled copies may still travel.
    superseded: Vec<Path>,
    /// The best path when the route was last valid.
    former: Option<Path>,
    /// When an invalid route counts as deleted (RFC 3561 section 6.11).
    remembered_until: Time,
    /// The number that a RERR named. It goes into the next request only, because ns-3's AODV
    /// can put another node's number there, which the destination would never reach.
    seq_from_rerr: Option<SeqNo>,
    precursors: Vec<Neighbour>,
    last_use: Option<Use>,
    /// As the host last heard it.
    reported: Summary,
}

/// What the host is told of a route. All is zero for an invalid one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Summary {
    /// Of the best path.
    pub next_hop: Option<Neighbour>,
    pub hops: u8,
    pub paths: usize,
}

/// The latest data packet sent on a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Use {
    source: Ipv4Addr,
    at: Time,
}

impl Route {
    pub fn seq(&self) -> Option<SeqNo> {
        self.seq
    }

    pub fn paths(&self) -> &[Path] {
        &self.paths
    }

    pub fn superseded(&self) -> &[Path] {
        &self.superseded
    }

    pub fn all_paths(&self) -> impl Iterator<Item = &Path> + Clone {
        self.paths.iter().chain(&self.superseded)
    }

    fn paths_via_mut(&mut self, next_hop: Neighbour) -> impl Iterator<Item = &mut Path> {
        let all = self.paths.iter_mut().chain(&mut self.superseded);
        all.filter(move |path| path.next_hop == next_hop)
    }

    pub fn path_via(&self, next_hop: Neighbour) -> Option<&Path> {
        self.paths.iter().find(|path| path.next_hop == next_hop)
    }

    /// The path with that label, else the best.
    pub fn path_labelled(&self, last_hop: Ipv4Addr) -> Option<&Path> {
        let labelled = self
            .all_paths()
            .find(|path| path.last_hop == Some(last_hop));
        labelled.or(self.paths.first())
    }

    pub fn is_valid(&self) -> bool {
        !self.paths.is_empty()
    }

    pub fn is_remembered(&self, now: Time) -> bool {
        self.is_valid() || now < self.remembered_until
    }

    /// The number with which this route may be advertised, if it may.
    pub fn advertisable(&self) -> Option<SeqNo> {
        self.seq.filter(|_| self.issued && self.is_valid())
    }

    pub fn next_expiry(&self) -> Option<Time> {
        self.all_paths().map(|path| path.expires).min()
    }

    pub fn leads_through(&self, next_hop: Neighbour) -> bool {
        self.all_paths().any(|path| path.next_hop == next_hop)
    }

    pub fn former(&self) -> Option<&Path> {
        self.former.as_ref()
    }

    /// The least number that would replace the route: a newer one while it is valid.
    pub fn seq_to_replace(&self) -> Option<SeqNo> {
        self.advertisable().map(SeqNo::next).or(self.seq)
    }

    /// The number for this node's next RREQ. A valid route is searched for only to move it to
    /// another interface.
    pub fn take_seq_to_request(&mut self, now: Time) -> Option<SeqNo> {
        self.forget_if_forged(now);
        Some(self.seq_to_replace()?.or_newer(self.seq_from_rerr.take()))
    }

    pub fn note_seq_from_rerr(&mut self, seq: SeqNo) {
        self.seq_from_rerr = Some(seq);
    }

    pub fn remember_until(&mut self, until: Time) {
        self.remembered_until = until;
    }

    pub fn note_use(&mut self, at: Time, source: Ipv4Addr) {
        self.last_use = Some(Use { source, at });
    }

    /// The source of the latest packet, if that was sent within `window`.
    pub fn recent_source(&self, now: Time, window: Duration) -> Option<Ipv4Addr> {
        let recent = self.last_use.filter(|latest| now.since(latest.at) < window);
        recent.map(|latest| latest.source)
    }

    /// `None` if the route looks as it did at the last call.
    pub fn take_change(&mut self) -> Option<Summary> {
        let best = self.paths.first();
        let summary = Summary {
            next_hop: best.map(|path| path.next_hop),
            hops: best.map_or(0, |path| path.hops),
            paths: self.paths.len(),
        };
        (std::mem::replace(&mut self.reported, summary) != summary).then_some(summary)
    }

    pub fn pause(&mut self, next_hop: Neighbour, until: Time) {
        self.paths_via_mut(next_hop)
            .for_each(|path| path.paused_until = until);
    }

    pub fn precursors(&self) -> &[Neighbour] {
        &self.precursors
    }

    pub fn remove_precursor(&mut self, neighbour: Neighbour) {
        self.precursors.retain(|&other| other != neighbour);
    }

    pub fn clear_precursors(&mut self) {
        self.precursors.clear();
    }

    pub fn add_precursor(&mut self, neighbour: Neighbour) {
        if !self.precursors.contains(&neighbour) {
            self.precursors.push(neighbour);
        }
    }

    /// Keeps the paths through `next_hop` until `expires` at least. It revives none.
    pub fn refresh(&mut self, next_hop: Neighbour, expires: Time) {
        self.paths_via_mut(next_hop)
            .for_each(|path| path.extend_to(expires));
    }

    fn is_loop_free(&self, offer: &Offer) -> bool {
        self.seq.is_none_or(|own| {
            let is_closer = self
                .advertised
                .is_none_or(|rank| offer.senders_rank() < rank);
            offer.seq.is_newer_than(own) || (offer.seq == own && is_closer)
        })
    }

    /// Takes the offered path if the rules allow (RFC 3561 section 6.7; Marina and Das, 2001).
    /// Says whether the route now holds it.
    pub fn consider(&mut self, offer: &Offer, rules: &impl Rules) -> bool {
        if !self.is_loop_free(offer) {
            return false;
        }
        let path = offer.path;
        if self.seq != Some(offer.seq) {
            self.start_over(offer.seq, rules);
        }
        self.issued = true;
        if let Some(held) = self.paths.iter_mut().find(|held| held.is_same(&path)) {
            held.extend_to(path.expires);
            return true;
        }
        self.insert(path, rules)
    }

    /// Takes the one-hop path to the destination, which needs no number as it cannot loop.
    pub fn add_direct(&mut self, mut path: Path, rules: &impl Rules) {
        if let Some(best) = self.paths.first() {
            path.extend_to(best.expires);
        }
        self.insert(path, rules);
    }

    /// Fixes the number and rank with which to advertise the path through `next_hop`.
    pub fn advertise(&mut self, next_hop: Neighbour, rules: &impl Rules) -> Option<(SeqNo, Rank)> {
        let seq = self.advertisable()?;
        self.paths
            .iter_mut()
            .find(|path| path.next_hop == next_hop)?
            .passed_on = true;
        // With several paths the first advertisement stands, so that later ones stay comparable.
        if rules.multipath().is_none() || self.advertised.is_none() {
            self.advertised = self.paths.iter().map(Path::rank).max();
        }
        Some((seq, self.advertised?))
    }

    /// Gives the path through `next_hop` a new trail.
    pub fn rescore(&mut self, next_hop: Neighbour, trail: Option<Trail>, rules: &impl Rules) {
        self.paths_via_mut(next_hop)
            .for_each(|path| path.score.trail = trail);
        self.sort(rules);
    }

    /// Removes the paths that are `lost`. Without a current path left, the route is invalid.
    pub fn remove(&mut self, now: Time, delete_period: Duration, lost: impl Fn(&Path) -> bool) {
        let best = self.paths.first().copied();
        self.paths.retain(|path| !lost(path));
        self.superseded.retain(|path| !lost(path));
        if best.is_none() || self.is_valid() {
            return;
        }
        // Merely having heard the destination must not keep an old number from being deleted.
        if self.issued || self.seq.is_none() {
            self.remembered_until = now + delete_period;
        }
        if std::mem::take(&mut self.issued) {
            self.seq = self.seq.map(SeqNo::next);
        }
        self.advertised = None;
        self.superseded.clear();
        self.former = best;
    }

    /// Copies the number from a RERR into an invalid route (RFC 3561 section 6.11), unless that
    /// would lower it, which allows loops.
    pub fn raise(&mut self, seq: SeqNo) {
        self.seq = Some(seq.or_newer(self.seq));
    }

    /// Whether the route has this very path and number already.
    pub fn holds(&self, offer: &Offer) -> bool {
        self.advertisable() == Some(offer.seq)
            && self.paths.iter().any(|held| held.is_same(&offer.path))
    }

    /// Removes the paths whose time is up, and says whether there were any.
    pub(super) fn expire(&mut self, now: Time, delete_period: Duration) -> bool {
        if self.next_expiry().is_none_or(|expiry| expiry > now) {
            return false;
        }
        self.remove(now, delete_period, |path| path.expires <= now);
        if !self.is_valid() {
            self.precursors.clear();
        }
        true
    }

    /// Lets a destination that has rebooted start its numbers anew (RFC 3561 section 6.13): its
    /// own request can be older than a deleted route only if it has lost count, or is `overdue`.
    pub fn forget_if_deleted(&mut self, now: Time, overdue: Duration) {
        if !self.issued && now >= self.remembered_until + overdue {
            self.seq = None;
        }
    }

    /// Forgets an implausible number once the route is deleted, so that it blocks no real one.
    pub(super) fn forget_if_forged(&mut self, now: Time) {
        if !self.seq.is_none_or(SeqNo::is_plausible) {
            self.forget_if_deleted(now, Duration::ZERO);
            self.seq_from_rerr = self.seq_from_rerr.filter(|_| self.seq.is_some());
        }
    }

    fn start_over(&mut self, seq: SeqNo, rules: &impl Rules) {
        self.seq = Some(seq);
        self.advertised = None;
        self.seq_from_rerr = None;
        match rules
            .multipath()
            .filter(|limits| limits.keeps_superseded && limits.labels_packets)
        {
            Some(multipath) => {
                self.superseded.splice(0..0, self.paths.drain(..));
                self.superseded.truncate(2 * multipath.max_paths);
            }
            None => self.paths.clear(),
        }
    }

    fn insert(&mut self, mut path: Path, rules: &impl Rules) -> bool {
        let count = self.paths.len();
        path.arrival_index = u8::MAX;
        match rules.multipath() {
            Some(multipath) if self.make_room(&path, multipath, rules) => {}
            None if self.paths.iter().all(|held| path.rank() < held.rank()) => self.paths.clear(),
            _ => return false,
        }
        if self.paths.len() < count {
            self.renumber();
        }
        let is_free = |arrival_index: &u8| {
            self.paths
                .iter()
                .all(|held| held.arrival_index != *arrival_index)
        };
        path.arrival_index = (0..u8::MAX).find(is_free).unwrap_or(u8::MAX);
        self.superseded.retain(|old| old.last_hop != path.last_hop);
        self.paths.push(path);
        self.sort(rules);
        true
    }

    /// Says whether `new` may join the list, and removes the paths that it displaces. One that was
    /// passed on stays, or the paths that upstream nodes hold would merge here. So does one that
    /// scores better for all its length, except against a path without relays.
    fn make_room(&mut self, new: &Path, limits: Multipath, rules: &impl Rules) -> bool {
        let yields = |held: &Path| {
            limits.replaces
                && !held.passed_on
                && (new.hops == 1 || rules.compare(new, held).is_lt())
        };
        let too_long = |long: &Path, short: &Path| {
            long.hops > short.hops.saturating_add(limits.max_extra_hops)
        };
        let overlaps = |held: &Path| {
            held.next_hop == new.next_hop
                || (limits.last_hops_differ && held.last_hop == new.last_hop)
        };
        if self
            .paths
            .iter()
            .any(|held| overlaps(held) || too_long(new, held))
        {
            return false;
        }
        self.paths
            .retain(|held| !(yields(held) && too_long(held, new)));
        if self.paths.len() < limits.max_paths {
            return true;
        }
        // Algorithm 1 of Wang et al. (2022): in a full list a shorter path replaces the longest.
        let yielding = self
            .paths
            .iter()
            .enumerate()
            .filter(|(_, held)| yields(held));
        let worst = if limits.last_hops_differ {
            let longer = yielding.filter(|(_, held)| held.hops > new.hops);
            longer.max_by_key(|(_, held)| held.hops)
        } else {
            yielding.max_by_key(|&(place, _)| place)
        };
        let place = worst.map(|(place, _)| place);
        place.map(|place| self.paths.remove(place)).is_some()
    }

    /// Closes the gap that a displaced path leaves in the order of arrival.
    fn renumber(&mut self) {
        self.paths.sort_by_key(|path| path.arrival_index);
        for (arrival_index, path) in (0..).zip(&mut self.paths) {
            path.arrival_index = arrival_index;
        }
    }

    fn sort(&mut self, rules: &impl Rules) {
        self.paths.sort_by(|a, b| {
            rules
                .compare(a, b)
                .then(a.arrival_index.cmp(&b.arrival_index))
        });
    }
}
