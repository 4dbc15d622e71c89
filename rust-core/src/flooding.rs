//! Classical flooding (RFC 6621 section 7.1): a node passes each packet on once.
//!
//! It serves the tool's broadcast traffic, which must be the same under every routing protocol.

use std::time::Duration;

use oorandom::Rand32;

/// Neighbours that relayed a packet at once would collide (RFC 5148 section 5.3).
const MAX_JITTER: Duration = Duration::from_millis(10);

/// What one node knows of the packets that one source floods.
#[derive(Clone, Debug)]
pub struct FloodRelay {
    newest: u32,
    /// Bit n stands for the packet n before the newest. Older ones count as seen.
    seen: u128,
    random: Rand32,
}

impl FloodRelay {
    /// Relays of one source may share the `seed`, and differ in their `stream`.
    pub fn new(seed: u64, stream: u64) -> Self {
        let random = Rand32::new_inc(seed, stream);
        Self {
            newest: 0,
            seen: 0,
            random,
        }
    }

    /// How long to wait before passing on a packet that has arrived, or `None` for not at all.
    pub fn on_packet(&mut self, sequence: u32, ttl: u8) -> Option<Duration> {
        if sequence > self.newest {
            self.seen = self.seen.checked_shl(sequence - self.newest).unwrap_or(0);
            self.newest = sequence;
        }
        let bit = 1_u128.checked_shl(self.newest - sequence)?;
        let is_first = self.seen & bit == 0;
        self.seen |= bit;
        (is_first && ttl > 1).then(|| MAX_JITTER.mul_f32(self.random.rand_float()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_packet_goes_on_once_in_any_order_unless_it_is_too_old_or_spent() {
        let mut relay = FloodRelay::new(1, 1);
        let arrivals = [
            (0, 9),
            (0, 9),
            (5, 9),
            (3, 9),
            (5, 9),
            (6, 1),
            (400, 9),
            (273, 9),
            (272, 9),
        ];
        let relayed = arrivals.map(|(sequence, ttl)| relay.on_packet(sequence, ttl).is_some());
        assert_eq!(
            relayed,
            [true, false, true, true, false, false, true, true, false]
        );
    }

    #[test]
    fn two_relays_of_one_source_wait_for_different_times() {
        let waits = [1, 2].map(|node| FloodRelay::new(7, node).on_packet(0, 9).unwrap());
        assert!(waits[0] != waits[1] && waits.iter().all(|&wait| wait < MAX_JITTER));
    }
}
