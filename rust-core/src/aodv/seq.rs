//! Sequence numbers (RFC 3561 section 6.1).

use crate::time::Time;

/// A sequence number. It wraps, so it has no `Ord`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SeqNo(pub u32);

impl SeqNo {
    pub fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }

    pub fn is_newer_than(self, other: Self) -> bool {
        self.0.wrapping_sub(other.0).cast_signed() > 0
    }

    pub fn is_at_least(self, other: Self) -> bool {
        self == other || self.is_newer_than(other)
    }

    /// A node that searches ten times a second stays below this for a day. Larger, forged
    /// numbers can spread over the whole range, so that with the wrap each is newer than another.
    pub fn is_plausible(self) -> bool {
        self.0 < 1 << 20
    }

    /// The newer of this and a number that may be unknown.
    pub fn or_newer(self, other: Option<Self>) -> Self {
        other.filter(|o| o.is_newer_than(self)).unwrap_or(self)
    }
}

/// This node's own sequence number and RREQ id.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct OwnSequence {
    seq: SeqNo,
    request_id: u32,
    /// A node that has rebooted has lost its number, and sends nothing until then (section 6.13).
    waits_until: Time,
}

impl OwnSequence {
    pub fn seq(&self) -> SeqNo {
        self.seq
    }

    /// Never lowers the number.
    pub fn raise_to(&mut self, seq: SeqNo) {
        self.seq = self.seq.or_newer(Some(seq));
    }

    /// The id and the number for a new RREQ.
    pub fn next_request(&mut self) -> (u32, SeqNo) {
        (self.request_id, self.seq) = (self.request_id.wrapping_add(1), self.seq.next());
        (self.request_id, self.seq)
    }

    pub fn latest_request_id(&self) -> u32 {
        self.request_id
    }

    pub fn waits_until(&self) -> Time {
        self.waits_until
    }

    pub fn wait_until(&mut self, until: Time) {
        self.waits_until = until;
    }
}

#[cfg(test)]
mod tests {
    use super::SeqNo;

    #[test]
    fn the_successor_is_newer_across_both_wraps() {
        for number in [0, (1 << 31) - 1, 1 << 31, u32::MAX].map(SeqNo) {
            assert!(number.next().is_newer_than(number));
            assert!(!number.is_at_least(number.next()));
        }
        assert_eq!(SeqNo(u32::MAX).next(), SeqNo(0));
    }

    #[test]
    fn of_two_opposite_numbers_neither_is_newer() {
        let (a, b) = (SeqNo(5), SeqNo(5 + (1 << 31)));
        assert!(!a.is_newer_than(b) && !b.is_newer_than(a));
    }
}
