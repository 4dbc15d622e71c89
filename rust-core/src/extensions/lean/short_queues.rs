//! Drops a packet now and then from a queue that stays long, so that TCP slows down before it is
//! full. The pace is CoDel's (RFC 8289), by the queue's length as a router cannot time its frames.

use std::time::Duration;

use super::parameters::SHORT_QUEUES;
use crate::aodv::table::Target;
use crate::aodv::{Extension, Options, View};
use crate::config::Values;
use crate::store::PendingPacket;
use crate::time::Time;

/// How long a queue may stay long before the first drop.
const INTERVAL: Duration = Duration::from_millis(500);
/// In packets. That of a source is divided by the square of its hops, because the packets of a long
/// route contend with each other.
const SOURCE_LIMIT: u32 = 16;
const RELAY_LIMIT: u32 = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ShortQueues {
    is_on: bool,
    /// Set while every packet has found the queue too long.
    next_drop: Option<Time>,
    drops: u32,
}

impl Extension for ShortQueues {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        self.is_on = values.flag(&SHORT_QUEUES);
        options.needs.queue |= self.is_on;
        self.is_on
    }

    fn drops_packet(&mut self, view: View, pending: &PendingPacket) -> bool {
        if !self.is_on {
            return false;
        }
        let (now, length) = (view.now(), view.node().queue_length());
        let is_long = if view.is_source_of(pending) {
            let path = view.table().path_for(Target::of(pending));
            let hops = u32::from(path.map_or(1, |path| path.hops));
            length.saturating_mul(hops * hops) >= SOURCE_LIMIT
        } else {
            length >= RELAY_LIMIT
        };
        if !is_long {
            (self.next_drop, self.drops) = (None, 0);
            return false;
        }
        let is_due = *self.next_drop.get_or_insert(now + INTERVAL) <= now;
        if is_due {
            self.drops = self.drops.saturating_add(1);
            self.next_drop = Some(now + INTERVAL.div_f64(f64::from(self.drops).sqrt()));
        }
        is_due
    }
}
