//! The causes of loss, and the metrics that count them.

use crate::bridge::Cause;

/// Any packet can be lost to these.
pub(crate) const COMMON: [(Cause, &str); 12] = [
    (Cause::NoRoute, "lost_no_route"),
    (Cause::BufferTimeout, "lost_buffer_timeout"),
    (Cause::BufferOverflow, "lost_buffer_overflow"),
    (Cause::QueueOverflow, "lost_queue_overflow"),
    (Cause::RetryLimit, "lost_retry_limit"),
    (Cause::Ttl, "lost_ttl"),
    (Cause::Loop, "lost_loop"),
    (Cause::DeadNode, "lost_dead_node"),
    (Cause::FalseDuplicate, "lost_false_duplicate"),
    (Cause::InFlight, "lost_in_flight"),
    (Cause::Unexplained, "lost_unexplained"),
    (Cause::Attacker, "lost_attacker"),
];

/// Only a broadcast can be lost to these.
pub(crate) const OF_BROADCASTS: [(Cause, &str); 2] = [
    (Cause::OnAir, "lost_on_air"),
    (Cause::NotReached, "lost_not_reached"),
];

impl Cause {
    /// The metric that counts its losses.
    pub(crate) fn metric(self) -> &'static str {
        let found = COMMON
            .iter()
            .chain(&OF_BROADCASTS)
            .find(|known| known.0 == self);
        found.map_or("lost_unexplained", |known| known.1)
    }
}
