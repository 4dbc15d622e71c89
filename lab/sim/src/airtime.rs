//! Gives each frame's time on the air to one purpose.

use crate::bridge::Transmission;

/// In the order of [`Purpose`].
pub(crate) const METRICS: [&str; 9] = [
    "airtime_needed_s",
    "airtime_detours_s",
    "airtime_resent_s",
    "airtime_departed_s",
    "airtime_retries_s",
    "airtime_floods_s",
    "airtime_routing_s",
    "airtime_other_s",
    "airtime_broadcast_s",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    /// Data, on as many hops as its shortest path has.
    Needed,
    /// Data, on the hops beyond that number.
    Detour,
    /// Data from or to a node that has sent that packet before.
    Resent,
    /// A repeated frame, or an RTS, for a node that is out of range or off.
    Departed,
    /// Any other repeated frame.
    Retry,
    /// A broadcast request.
    Flood,
    /// Any other routing message.
    Routing,
    /// The MAC's own frames, and TCP's without data.
    Other,
    /// A packet of a class that broadcasts.
    Broadcast,
}

/// What a MAC has to send.
#[derive(Clone, Copy)]
pub(crate) enum Load {
    Data { id: u32, is_whole: bool },
    Other(Purpose),
}

pub(crate) struct Airtime {
    pub nanoseconds: [i64; METRICS.len()],
    /// By node.
    loads: Vec<Load>,
    /// By packet.
    journeys: Vec<Journey>,
}

struct Journey {
    /// `None` if no path joined its ends when it was sent.
    shortest: Option<u16>,
    senders: Vec<u32>,
}

impl Airtime {
    pub fn new(nodes: usize) -> Self {
        Self {
            nanoseconds: Default::default(),
            loads: vec![Load::Other(Purpose::Other); nodes],
            journeys: Vec::new(),
        }
    }

    /// Packets are numbered in the order of these calls.
    pub fn offered(&mut self, shortest: Option<u16>) {
        let senders = Vec::new();
        self.journeys.push(Journey { shortest, senders });
    }

    pub fn load(&mut self, node: u32, load: Load) {
        self.loads[node as usize] = load;
    }

    pub fn sent(&mut self, node: u32, frame: &Transmission, has_left: impl FnOnce() -> bool) {
        let purpose = match self.loads[node as usize] {
            _ if (frame.is_retry || frame.is_rts) && has_left() => Purpose::Departed,
            _ if frame.is_retry => Purpose::Retry,
            _ if !frame.has_payload => Purpose::Other,
            Load::Other(purpose) => purpose,
            Load::Data { id, is_whole } => self.journeys[id as usize].hop(node, frame.to, is_whole),
        };
        self.nanoseconds[purpose as usize] += frame.duration_ns;
    }
}

impl Journey {
    /// The fragments of a packet all have its id, so for them a second frame is no second try.
    fn hop(&mut self, from: u32, to: i64, is_whole: bool) -> Purpose {
        let earlier = self.senders.iter().position(|&node| node == from);
        let place = earlier.unwrap_or_else(|| {
            self.senders.push(from);
            self.senders.len() - 1
        });
        let is_return = self.senders[..place]
            .iter()
            .any(|&node| i64::from(node) == to);
        if is_return || is_whole && earlier.is_some() {
            Purpose::Resent
        } else if self.shortest.is_some_and(|hops| place >= hops.into()) {
            Purpose::Detour
        } else {
            Purpose::Needed
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Purpose::*;
    use super::*;

    #[test]
    fn a_packet_s_hops_are_needed_then_detours_and_any_repeat_is_resent() {
        let mut journey = Journey {
            shortest: Some(2),
            senders: Vec::new(),
        };
        let hops = [(0, 1), (1, 2), (1, 5), (5, 1), (2, 3)];
        let purposes = hops.map(|(from, to)| journey.hop(from, to, true));
        assert_eq!(purposes, [Needed, Needed, Resent, Resent, Detour]);
        assert_eq!(journey.hop(0, 1, false), Needed);
    }
}
