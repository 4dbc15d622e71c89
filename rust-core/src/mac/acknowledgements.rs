//! Finds the sender of an ACK. The frame does not name it, but follows the data frame at once.

use std::time::Duration;

use super::Address;
use crate::time::Time;

/// From the end of a frame to the end of its ACK, which takes 0.3 ms at 1 Mb/s.
const ACK_WINDOW: Duration = Duration::from_micros(600);

#[derive(Clone, Debug, Default)]
pub struct AckMatcher {
    last: Option<DataFrame>,
}

#[derive(Clone, Copy, Debug)]
struct DataFrame {
    from: Address,
    to: Address,
    end: Time,
}

impl AckMatcher {
    /// The radio has sent or decoded a frame with an IP packet.
    pub fn data_frame(&mut self, from: Address, to: Address, end: Time) {
        self.last = Some(DataFrame { from, to, end });
    }

    /// Any other frame, after which an ACK can no longer be for the data frame.
    pub fn other_frame(&mut self) {
        self.last = None;
    }

    /// The radio has decoded an ACK. Returns its sender, if it answers the last data frame.
    pub fn ack(&mut self, now: Time, receiver: Address) -> Option<Address> {
        let frame = self.last.take()?;
        (receiver == frame.from && now < frame.end + ACK_WINDOW).then_some(frame.to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(micros: u64) -> Time {
        Time::from_nanos(micros * 1000)
    }

    fn after_frame() -> AckMatcher {
        let mut matcher = AckMatcher::default();
        matcher.data_frame(1, 2, at(1000));
        matcher
    }

    #[test]
    fn a_frame_is_acknowledged_once_by_its_receiver() {
        let mut matcher = after_frame();
        assert_eq!(matcher.ack(at(1300), 1), Some(2));
        assert_eq!(matcher.ack(at(1310), 1), None);
    }

    #[test]
    fn a_late_ack_answers_a_frame_that_was_not_heard() {
        assert_eq!(after_frame().ack(at(1599), 1), Some(2));
        assert_eq!(after_frame().ack(at(1600), 1), None);
    }

    #[test]
    fn an_ack_for_another_node_ends_the_wait() {
        let mut matcher = after_frame();
        assert_eq!(matcher.ack(at(1300), 3), None);
        assert_eq!(matcher.ack(at(1310), 1), None);
    }

    #[test]
    fn a_frame_in_between_ends_the_wait() {
        let mut matcher = after_frame();
        matcher.other_frame();
        assert_eq!(matcher.ack(at(1300), 1), None);
    }
}
