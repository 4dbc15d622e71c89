//! The core's rules for a Wi-Fi MAC, in the bridge's terms.

use manet_core::Time;
use manet_core::mac::{AckMatcher, Attempt, Discard, Fate, Feedback, Withdrawal};

use crate::bridge::{self, Frames};
use crate::engine::Engine;

pub(crate) struct FeedbackHandle(Feedback);

pub(crate) fn new_feedback(engine: &Engine, aggregates: bool) -> Box<FeedbackHandle> {
    let settings = engine.config().mac_settings();
    Box::new(FeedbackHandle(Feedback::new(settings, aggregates)))
}

impl FeedbackHandle {
    pub(crate) fn configure(&mut self, engine: &Engine) {
        self.0.reconfigure(engine.config().mac_settings());
    }

    pub(crate) fn acknowledged(&mut self, by: u64) -> bool {
        self.0.acknowledged(by)
    }

    pub(crate) fn unanswered(&mut self, now: u64, to: u64, attempt: &bridge::Attempt) -> bool {
        let attempt = Attempt {
            is_rts: attempt.is_rts,
            is_counted_by_mac: attempt.is_counted_by_mac,
            retry_limit: attempt.retry_limit,
        };
        self.0.unanswered(Time::from_nanos(now), to, attempt)
    }

    pub(crate) fn enqueued(&self, to: u64) -> bool {
        self.0.enqueued(to)
    }

    pub(crate) fn awaits_answer(&self) -> bool {
        self.0.awaits_answer()
    }

    pub(crate) fn overheard(&mut self, now: u64, from: u64) {
        self.0.overheard(Time::from_nanos(now), from);
    }

    pub(crate) fn discarded(&mut self, now: u64, to: u64, why: bridge::Discard) -> bridge::Fate {
        let why = match why {
            bridge::Discard::RetryLimit => Discard::RetryLimit,
            bridge::Discard::Expired => Discard::Expired { is_lost: false },
            bridge::Discard::ExpiredForLost => Discard::Expired { is_lost: true },
            _ => Discard::Other,
        };
        match self.0.discarded(Time::from_nanos(now), to, why) {
            Fate::Failed => bridge::Fate::Failed,
            Fate::Returned => bridge::Fate::Returned,
            Fate::Dropped => bridge::Fate::Dropped,
        }
    }

    pub(crate) fn recall(&mut self, neighbour: u64) {
        self.0.recall(neighbour);
    }

    pub(crate) fn recall_data(&mut self, neighbour: u64) {
        self.0.recall_data(neighbour);
    }

    pub(crate) fn recalled(&self) -> Vec<u64> {
        self.0.recalled().collect()
    }

    pub(crate) fn end_recall(&mut self, neighbour: u64) {
        self.0.end_recall(neighbour);
    }

    pub(crate) fn begin_sweep(&mut self) {
        self.0.begin_sweep();
    }

    /// Says whether there is one.
    pub(crate) fn next_withdrawal(&mut self, now: u64, next: &mut bridge::Withdrawal) -> bool {
        (next.neighbour, next.frames) = match self.0.next_withdrawal(Time::from_nanos(now)) {
            Some(Withdrawal::All(neighbour)) => (neighbour, Frames::All),
            Some(Withdrawal::Data(neighbour)) => (neighbour, Frames::Data),
            Some(Withdrawal::Failed(neighbour)) => (neighbour, Frames::Failed),
            None => return false,
        };
        true
    }
}

pub(crate) struct AckMatcherHandle(AckMatcher);

pub(crate) fn new_ack_matcher() -> Box<AckMatcherHandle> {
    Box::new(AckMatcherHandle(AckMatcher::default()))
}

impl AckMatcherHandle {
    pub(crate) fn data_frame(&mut self, from: u64, to: u64, end: u64) {
        self.0.data_frame(from, to, Time::from_nanos(end));
    }

    pub(crate) fn other_frame(&mut self) {
        self.0.other_frame();
    }

    /// Says whether its sender is known.
    pub(crate) fn ack(&mut self, now: u64, receiver: u64, sender: &mut u64) -> bool {
        let found = self.0.ack(Time::from_nanos(now), receiver);
        found.inspect(|&address| *sender = address).is_some()
    }
}
