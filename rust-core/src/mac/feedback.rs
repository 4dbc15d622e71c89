//! Decides when a frame has failed, and which frames to take back from the MAC's queues.
//!
//! A MAC's own retry limit is not enough. It may not apply to an RTS, a BlockAckReq or a frame
//! under a block-ack agreement, and a frame may expire before it. So the unanswered attempts are
//! counted here too, and a frame is given up where the MAC would try for ever.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::{Address, Settings};
use crate::time::Time;

/// A transmission that got no answer.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub is_rts: bool,
    /// Whether the MAC counts it towards its retry limit.
    pub is_counted_by_mac: bool,
    /// The attempts that the MAC gives a frame.
    pub retry_limit: u32,
}

/// Why the MAC has discarded a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Discard {
    RetryLimit,
    /// It waited too long. The router [has lost](crate::Router::has_lost) its receiver, or has not.
    Expired {
        is_lost: bool,
    },
    Other,
}

/// What the router is told of a discarded frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It is a [link failure](crate::Router::handle_link_failure).
    Failed,
    /// Its packets are [returned](crate::Router::handle_returned_data).
    Returned,
    /// Nothing.
    Dropped,
}

/// Frames that the host must take out of the MAC's queues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Withdrawal {
    /// All for a lost neighbour, to be returned.
    All(Address),
    /// The data for a congested neighbour, up to the first frame of another kind, to be returned.
    Data(Address),
    /// The first for a silent neighbour. This is a link failure even if there is none.
    Failed(Address),
}

/// The state of one MAC. Where a method returns `true`, the host must soon
/// [begin a sweep](Self::begin_sweep), as nothing may be withdrawn from inside the MAC.
#[derive(Clone, Debug)]
pub struct Feedback {
    settings: Settings,
    aggregates: bool,
    silences: BTreeMap<Address, Silence>,
    lost: BTreeSet<Address>,
    congested: BTreeSet<Address>,
    /// What is left of the sweep that is under way.
    sweep: Option<VecDeque<Withdrawal>>,
}

/// The attempts since a neighbour's last acknowledgement, or since the last frame failed.
#[derive(Clone, Debug, Default)]
struct Silence {
    attempts: u32,
    has_reached_limit: bool,
    start: Time,
    overheard: Time,
    has_rts: bool,
    /// The MAC's count of attempts is behind this one, so it may never give the frame up.
    outlasts_mac: bool,
}

impl Feedback {
    /// `aggregates` is true from 802.11n on.
    pub fn new(settings: Settings, aggregates: bool) -> Self {
        Self {
            settings,
            aggregates,
            silences: BTreeMap::new(),
            lost: BTreeSet::new(),
            congested: BTreeSet::new(),
            sweep: None,
        }
    }

    pub fn reconfigure(&mut self, settings: Settings) {
        self.settings = settings;
    }

    pub fn acknowledged(&mut self, by: Address) -> bool {
        self.silences.remove(&by);
        !self.congested.is_empty()
    }

    pub fn unanswered(&mut self, now: Time, to: Address, attempt: Attempt) -> bool {
        let silence = self.silences.entry(to).or_default();
        if silence.attempts == 0 {
            silence.start = now;
        }
        silence.attempts = silence.attempts.saturating_add(1);
        silence.has_reached_limit = silence.attempts >= attempt.retry_limit;
        silence.has_rts |= attempt.is_rts;
        silence.outlasts_mac |= !attempt.is_counted_by_mac;
        self.is_overdue(now, to) || self.lost.contains(&to) || !self.congested.is_empty()
    }

    pub fn enqueued(&self, to: Address) -> bool {
        self.lost.contains(&to)
    }

    /// Whether [`overheard`](Self::overheard) can have any effect.
    pub fn awaits_answer(&self) -> bool {
        !self.silences.is_empty()
    }

    pub fn overheard(&mut self, now: Time, from: Address) {
        if let Some(silence) = self.silences.get_mut(&from) {
            silence.overheard = now;
        }
    }

    pub fn discarded(&mut self, now: Time, to: Address, why: Discard) -> Fate {
        let fate = match why {
            // The MAC reports the frames that a sweep withdraws, too.
            Discard::RetryLimit if self.sweep.is_some() => Fate::Dropped,
            Discard::RetryLimit if self.has_tried_enough(now, to) => Fate::Failed,
            Discard::RetryLimit => Fate::Returned,
            // An expiry shows congestion, unless the frame waited for a neighbour that is gone.
            Discard::Expired { is_lost: true } if self.lost.contains(&to) => Fate::Returned,
            Discard::Expired { .. } | Discard::Other => Fate::Dropped,
        };
        if fate == Fate::Failed {
            // So the further frames of an aggregate make no further failure.
            self.silences.remove(&to);
        } else if let Some(silence) = self.silences.get_mut(&to) {
            silence.outlasts_mac = true;
        }
        fate
    }

    /// Has the frames for a lost neighbour withdrawn, also those that come while it stays lost.
    pub fn recall(&mut self, neighbour: Address) {
        self.lost.insert(neighbour);
    }

    /// Has the data for a congested neighbour withdrawn in the next sweep.
    pub fn recall_data(&mut self, neighbour: Address) {
        self.congested.insert(neighbour);
    }

    /// Before a sweep, the host asks the router about each, and [ends](Self::end_recall) the recall
    /// of those that are no longer lost.
    pub fn recalled(&self) -> impl Iterator<Item = Address> {
        self.lost.iter().copied()
    }

    pub fn end_recall(&mut self, neighbour: Address) {
        self.lost.remove(&neighbour);
    }

    /// The host then carries out each [withdrawal](Self::next_withdrawal). The MAC must be idle.
    pub fn begin_sweep(&mut self) {
        self.silences
            .retain(|address, _| !self.lost.contains(address));
        let lost = self.recalled().map(Withdrawal::All).collect::<Vec<_>>();
        let congested = std::mem::take(&mut self.congested)
            .into_iter()
            .map(Withdrawal::Data);
        let silent = self.silences.keys().copied().map(Withdrawal::Failed);
        self.sweep = Some(lost.into_iter().chain(congested).chain(silent).collect());
    }

    /// `None` ends the sweep. A silence is judged last, as each withdrawal can discard frames.
    pub fn next_withdrawal(&mut self, now: Time) -> Option<Withdrawal> {
        while let Some(next) = self.sweep.as_mut()?.pop_front() {
            let Withdrawal::Failed(neighbour) = next else {
                return Some(next);
            };
            if self.is_overdue(now, neighbour) {
                self.silences.insert(neighbour, Silence::default());
                return Some(next);
            }
        }
        self.sweep = None;
        None
    }

    /// Whether the frame must be given up here, because the MAC will not.
    fn is_overdue(&self, now: Time, neighbour: Address) -> bool {
        self.silences.get(&neighbour).is_some_and(|silence| {
            silence.outlasts_mac
                && silence.has_reached_limit
                && (!self.aggregates || now >= silence.end(self.settings))
        })
    }

    /// Missed BlockAcks can stay in a MAC's count, and end a later frame at its first attempt.
    fn has_tried_enough(&self, now: Time, neighbour: Address) -> bool {
        match self.silences.get(&neighbour) {
            None => false,
            Some(_) if !self.aggregates => true,
            Some(silence) if silence.outlasts_mac => self.is_overdue(now, neighbour),
            Some(silence) => silence.has_reached_limit,
        }
    }
}

impl Silence {
    fn end(&self, settings: Settings) -> Time {
        let unheard = if self.has_rts {
            settings.cts_silence
        } else {
            settings.ack_silence
        };
        (self.start.max(self.overheard) + unheard).min(self.start + settings.max_silence)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Values;

    const DATA: Attempt = Attempt {
        is_rts: false,
        is_counted_by_mac: true,
        retry_limit: 7,
    };
    const AGGREGATE: Attempt = Attempt {
        is_counted_by_mac: false,
        ..DATA
    };
    const RTS: Attempt = Attempt {
        is_rts: true,
        ..AGGREGATE
    };

    fn ms(millis: u64) -> Time {
        Time::from_nanos(millis * 1_000_000)
    }

    fn feedback(aggregates: bool) -> Feedback {
        Feedback::new(Settings::new(&Values::default()), aggregates)
    }

    fn sweep(feedback: &mut Feedback, now: Time) -> Vec<Withdrawal> {
        feedback.begin_sweep();
        std::iter::from_fn(|| feedback.next_withdrawal(now)).collect()
    }

    /// Tries neighbour 1 each millisecond from 0 on, and returns when the frame fails.
    fn time_of_failure(mut feedback: Feedback, attempt: Attempt, heard_until: u64) -> Option<u64> {
        (0..1000).find(|&now| {
            if now <= heard_until {
                feedback.overheard(ms(now), 1);
            }
            feedback.unanswered(ms(now), 1, attempt)
                && sweep(&mut feedback, ms(now)) == [Withdrawal::Failed(1)]
        })
    }

    #[test]
    fn a_frame_that_the_mac_counts_is_left_to_the_mac() {
        assert_eq!(time_of_failure(feedback(false), DATA, 0), None);
    }

    #[test]
    fn an_rts_fails_at_the_retry_limit() {
        assert_eq!(time_of_failure(feedback(false), RTS, 1000), Some(6));
    }

    #[test]
    fn with_aggregation_the_neighbour_must_also_be_unheard_for_a_while() {
        assert_eq!(time_of_failure(feedback(true), AGGREGATE, 0), Some(30));
        assert_eq!(time_of_failure(feedback(true), RTS, 0), Some(100));
        assert_eq!(time_of_failure(feedback(true), AGGREGATE, 50), Some(80));
        assert_eq!(time_of_failure(feedback(true), AGGREGATE, 1000), Some(500));
    }

    #[test]
    fn new_settings_apply() {
        let mut feedback = feedback(true);
        feedback.reconfigure(Settings {
            ack_silence: std::time::Duration::from_millis(12),
            ..feedback.settings
        });
        assert_eq!(time_of_failure(feedback, AGGREGATE, 0), Some(12));
    }

    #[test]
    fn an_acknowledgement_starts_the_count_anew() {
        let mut feedback = feedback(false);
        for _ in 0..6 {
            feedback.unanswered(ms(0), 1, RTS);
        }
        feedback.acknowledged(1);
        assert!(!feedback.awaits_answer());
        assert_eq!(time_of_failure(feedback, RTS, 0), Some(6));
    }

    #[test]
    fn only_the_first_frame_of_an_aggregate_fails() {
        let mut feedback = feedback(true);
        for _ in 0..7 {
            feedback.unanswered(ms(0), 1, DATA);
        }
        let mut discard = || feedback.discarded(ms(0), 1, Discard::RetryLimit);
        assert_eq!([discard(), discard()], [Fate::Failed, Fate::Returned]);
    }

    #[test]
    fn a_frame_that_an_aggregating_mac_ends_early_is_only_returned() {
        for (aggregates, fate) in [(true, Fate::Returned), (false, Fate::Failed)] {
            let mut feedback = feedback(aggregates);
            feedback.unanswered(ms(0), 1, DATA);
            assert_eq!(feedback.discarded(ms(0), 1, Discard::RetryLimit), fate);
        }
    }

    #[test]
    fn attempts_add_up_over_frames_that_expire() {
        let mut feedback = feedback(false);
        for _ in 0..3 {
            feedback.unanswered(ms(0), 1, DATA);
        }
        let expired = Discard::Expired { is_lost: false };
        assert_eq!(feedback.discarded(ms(0), 1, expired), Fate::Dropped);
        assert_eq!(time_of_failure(feedback, DATA, 0), Some(3));
    }

    #[test]
    fn frames_for_a_lost_neighbour_come_back_until_it_is_found() {
        let mut feedback = feedback(false);
        let expired = Discard::Expired { is_lost: true };
        feedback.recall(1);
        for _ in 0..2 {
            assert_eq!((feedback.enqueued(1), feedback.enqueued(2)), (true, false));
            assert_eq!(sweep(&mut feedback, ms(0)), [Withdrawal::All(1)]);
        }
        assert_eq!(feedback.discarded(ms(0), 1, expired), Fate::Returned);
        feedback.end_recall(1);
        assert_eq!(sweep(&mut feedback, ms(0)), []);
        assert_eq!(feedback.discarded(ms(0), 1, expired), Fate::Dropped);
    }

    #[test]
    fn data_for_a_congested_neighbour_comes_back_once() {
        let mut feedback = feedback(false);
        feedback.recall_data(1);
        assert!(feedback.acknowledged(2));
        feedback.begin_sweep();
        assert_eq!(feedback.next_withdrawal(ms(0)), Some(Withdrawal::Data(1)));
        let fate = feedback.discarded(ms(0), 1, Discard::RetryLimit);
        assert_eq!(fate, Fate::Dropped, "the host returns it itself");
        assert_eq!(feedback.next_withdrawal(ms(0)), None);
        assert!(!feedback.acknowledged(2));
    }
}
