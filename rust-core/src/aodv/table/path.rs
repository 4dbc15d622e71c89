//! One way to a destination, and a neighbour's offer of one.

use std::net::Ipv4Addr;

use crate::aodv::seq::SeqNo;
use crate::finite::Finite;
use crate::host::Neighbour;
use crate::time::Time;

/// Costs travel as whole numbers, so that sums are exact and never infinite.
pub(crate) const COST_STEPS_PER_UNIT: f64 = 1024.0;

/// Distance to a destination. It grows with every hop, even where nodes cost nothing, and so
/// orders the nodes that share a sequence number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rank {
    pub cost: u32,
    pub hops: u8,
}

/// What the scoring mechanism read from an advertisement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Score {
    pub cost: u32,
    pub trail: Option<Trail>,
}

/// The inputs of an ant's choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Trail {
    pub pheromone: Finite,
    /// How likely the reply was to come this way, as a share of the likeliest way.
    pub probability: Finite,
    /// Metres to the next hop.
    pub distance: Finite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Path {
    pub next_hop: Neighbour,
    pub last_hop: Option<Ipv4Addr>,
    pub hops: u8,
    pub score: Score,
    pub expires: Time,
    /// Its place in the order of arrival. A break leaves the others' places as they are.
    pub arrival_index: u8,
    /// It was advertised, so other nodes' paths may run through it.
    pub passed_on: bool,
    /// Packets wait in the buffer until then.
    pub paused_until: Time,
}

/// A path that a request, reply or HELLO advertises.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offer {
    pub seq: SeqNo,
    pub path: Path,
}

impl Path {
    /// A path of one hop.
    pub fn to_neighbour(next_hop: Neighbour, last_hop: Option<Ipv4Addr>, expires: Time) -> Self {
        Self {
            next_hop,
            last_hop,
            hops: 1,
            score: Score::default(),
            expires,
            arrival_index: 0,
            passed_on: false,
            paused_until: Time::ZERO,
        }
    }

    pub fn rank(&self) -> Rank {
        Rank {
            cost: self.score.cost,
            hops: self.hops,
        }
    }

    pub fn is_paused(&self, now: Time) -> bool {
        now < self.paused_until
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.next_hop == other.next_hop
            && self.last_hop == other.last_hop
            && self.rank() == other.rank()
    }

    pub fn extend_to(&mut self, expires: Time) {
        self.expires = self.expires.max(expires);
    }
}

impl Offer {
    pub fn senders_rank(&self) -> Rank {
        Rank {
            hops: self.path.hops - 1,
            ..self.path.rank()
        }
    }
}
