//! When a periodic message is due (section 3.5).

use std::time::Duration;

use super::parameters::Settings;
use crate::node::Node;
use crate::time::Time;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Periodic {
    /// `None` while no interface is up.
    due: Option<Time>,
    /// `due` has been brought forward.
    is_early: bool,
    /// When the last such message left.
    last_early: Option<Time>,
}

impl Periodic {
    pub fn deadline(&self) -> Option<Time> {
        self.due
    }

    /// Sets the time of the next message, which is an interval less some jitter from now.
    pub fn restart(&mut self, node: &mut Node, settings: &Settings, interval: Duration) {
        let jitter = node.jitter.up_to(settings.message_jitter.min(interval / 2));
        self.due = Some(node.now + (interval - jitter));
    }

    /// Says whether a message is due, and if so sets the time of the next.
    pub fn fire(&mut self, node: &mut Node, settings: &Settings, interval: Duration) -> bool {
        let is_due = self.due.is_some_and(|due| due <= node.now);
        if is_due {
            if std::mem::take(&mut self.is_early) {
                self.last_early = Some(node.now);
            }
            self.restart(node, settings, interval);
        }
        is_due
    }

    /// Makes the next message leave by `latest`.
    pub fn limit(&mut self, latest: Time) {
        self.due = self.due.map(|due| due.min(latest));
    }

    /// Brings the next message forward to `at`, or to `gap` after the last one that came early.
    pub fn hasten(&mut self, at: Time, gap: Duration) {
        let at = self.last_early.map_or(at, |last| at.max(last + gap));
        if self.due.is_some_and(|due| at < due) {
            (self.due, self.is_early) = (Some(at), true);
        }
    }
}
