//! Whether the link to each neighbour works (RFC 3561 sections 6.8 to 6.10).

use std::time::Duration;

use crate::host::{InterfaceId, Neighbour};
use crate::store::FlatMap;
use crate::time::{Time, earlier};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Link {
    heard: Option<Time>,
    /// It has shown that it hears us.
    two_way: bool,
    /// It has sent a routing message.
    runs_routing: bool,
    /// Frames given up on since the last that it acknowledged.
    failures: u32,
    /// Replies in a row that it has not acknowledged in time.
    missed_acks: u32,
    blacklisted_until: Time,
    touched: Time,
    /// When silence makes the link broken, and the silence allowed.
    watch: Option<(Time, Duration)>,
    ack_due: Option<Time>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Links {
    links: FlatMap<Neighbour, Link>,
    /// Nothing is due before this.
    next_check: Option<Time>,
}

/// The neighbours whose time is up.
#[derive(Default)]
pub(crate) struct Overdue {
    pub silent: Vec<Neighbour>,
    pub unacknowledged: Vec<Neighbour>,
}

impl Link {
    pub fn hear(&mut self, now: Time) {
        self.heard = Some(now);
        if let Some((due, allowed)) = &mut self.watch {
            *due = now + *allowed;
        }
    }

    /// A routing message has come.
    pub fn hear_message(&mut self, now: Time) {
        self.hear(now);
        self.runs_routing = true;
    }

    pub fn is_two_way(&self) -> bool {
        self.two_way
    }

    /// Counts a frame that the MAC gave up on, and returns how many have failed in a row.
    pub fn count_failure(&mut self) -> u32 {
        self.failures = self.failures.saturating_add(1);
        self.failures
    }

    pub fn reset_failures(&mut self) {
        self.failures = 0;
    }

    /// Counts a RREP-ACK that did not come, and returns how many have been missed in a row.
    pub fn count_missed_ack(&mut self) -> u32 {
        self.missed_acks = self.missed_acks.saturating_add(1);
        self.missed_acks
    }

    /// Section 6.8: the link seems to work one way only.
    pub fn blacklist(&mut self, until: Time) {
        self.blacklisted_until = until;
        self.two_way = false;
    }

    /// The neighbour has answered something of ours.
    pub fn confirm(&mut self) {
        self.two_way = true;
        self.ack_due = None;
        self.missed_acks = 0;
        self.blacklisted_until = Time::ZERO;
    }

    pub fn lose(&mut self) {
        self.heard = None;
        self.two_way = false;
        self.watch = None;
    }

    fn due(&self) -> Option<Time> {
        earlier(self.watch.map(|(due, _)| due), self.ack_due)
    }
}

impl Links {
    pub fn heard_within(&self, now: Time, window: Duration) -> usize {
        let heard = self.links.values().filter_map(|link| link.heard);
        heard.filter(|&at| now.since(at) < window).count()
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// The entry for `neighbour`. Making one clears out those untouched for `memory`.
    pub fn entry(&mut self, now: Time, memory: Duration, neighbour: Neighbour) -> &mut Link {
        if !self.links.contains(neighbour) {
            self.links.retain(|_, link| {
                now.since(link.touched) < memory
                    || link.due().is_some()
                    || link.blacklisted_until > now
            });
        }
        let link = self.links.entry(neighbour);
        link.touched = now;
        link
    }

    pub fn is_blacklisted(&self, now: Time, neighbour: Neighbour) -> bool {
        self.links
            .get(neighbour)
            .is_some_and(|link| link.blacklisted_until > now)
    }

    pub fn runs_routing(&self, neighbour: Neighbour) -> bool {
        self.links
            .get(neighbour)
            .is_some_and(|link| link.runs_routing)
    }

    /// Whether `limit` frames in a row have failed, and nothing has been heard since.
    pub fn has_failed(&self, neighbour: Neighbour, limit: u32) -> bool {
        self.links
            .get(neighbour)
            .is_some_and(|link| link.failures >= limit && link.heard.is_none())
    }

    pub fn is_watched(&self, neighbour: Neighbour) -> bool {
        self.links
            .get(neighbour)
            .is_some_and(|link| link.watch.is_some())
    }

    /// From now on, a silence of `allowed` breaks the link.
    pub fn watch(&mut self, now: Time, neighbour: Neighbour, allowed: Duration) {
        self.links.entry(neighbour).watch = Some((now + allowed, allowed));
        self.next_check = earlier(self.next_check, Some(now + allowed));
    }

    pub fn expect_ack(&mut self, neighbour: Neighbour, due: Time) {
        self.links.entry(neighbour).ack_due.get_or_insert(due);
        self.next_check = earlier(self.next_check, Some(due));
    }

    pub fn remove_interface(&mut self, id: InterfaceId) {
        self.links.retain(|neighbour, _| neighbour.interface != id);
    }

    pub fn next_check(&self) -> Option<Time> {
        self.next_check
    }

    pub fn take_overdue(&mut self, now: Time) -> Overdue {
        let mut overdue = Overdue::default();
        if self.next_check.take_if(|due| *due <= now).is_none() {
            return overdue;
        }
        for (neighbour, link) in self.links.iter_mut() {
            if link.watch.take_if(|(due, _)| *due <= now).is_some() {
                overdue.silent.push(neighbour);
            }
            if link.ack_due.take_if(|due| *due <= now).is_some() {
                overdue.unacknowledged.push(neighbour);
            }
            self.next_check = earlier(self.next_check, link.due());
        }
        overdue
    }
}
