//! How paths get into the table. A protocol makes exactly one choice for each field of
//! [`Mechanisms`]. The choices hold parameters only, and none can break the rule against loops.

use std::cmp::Ordering;
use std::net::Ipv4Addr;
use std::time::Duration;

use super::local_repair::LocalRepair;
use super::node_view::NodeView;
use super::table::{Multipath, Path, Rank, Route, Rules, Score};
use crate::host::{Needs, Neighbour};
use crate::wire::{Extensions, MessageKind};

/// The default is AODV without local repair.
pub(crate) struct Mechanisms {
    /// The readings that the mechanisms below use.
    pub needs: Needs,
    pub flood: Box<dyn Flood>,
    /// `None` keeps one path.
    pub multipath: Option<Multipath>,
    pub scoring: Box<dyn Scoring>,
    pub local_repair: Option<LocalRepair>,
    /// Whether requests and replies carry their sender's position and velocity.
    pub shares_motion: bool,
}

/// Takes each trait's defaults, which are those of RFC 3561.
struct Rfc;

impl Flood for Rfc {}
impl Scoring for Rfc {}

impl Default for Mechanisms {
    fn default() -> Self {
        Self {
            needs: Needs::default(),
            flood: Box::new(Rfc),
            multipath: None,
            scoring: Box::new(Rfc),
            local_repair: None,
            shares_motion: false,
        }
    }
}

impl Mechanisms {
    pub fn labels_packets(&self) -> bool {
        self.multipath.is_some_and(|limits| limits.labels_packets)
    }
}

impl Rules for Mechanisms {
    fn multipath(&self) -> Option<Multipath> {
        self.multipath
    }

    fn compare(&self, a: &Path, b: &Path) -> Ordering {
        self.scoring.compare(a, b)
    }
}

/// One copy of a request, as it arrived.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RequestCopy {
    pub from: Neighbour,
    /// The distance back to the originator.
    pub rank: Rank,
    pub first_hop: Option<Ipv4Addr>,
}

/// The sequence number with which a destination answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numbering {
    /// Its present one, or the one asked for (RFC 3561 section 6.6.1).
    Present,
    /// A new one for each request, so that its replies compete only with each other.
    PerRequest,
    /// A new one for each reply, so that it overrides the one before at every relay.
    PerReply,
}

/// Which copies of a request count. `earlier` holds those that this node has acted on. The first
/// copy must always count.
pub(crate) trait Flood: Send + Sync {
    /// Whether a relay passes the copy on.
    fn rebroadcasts(&self, _copy: &RequestCopy, earlier: &[RequestCopy]) -> bool {
        earlier.is_empty()
    }

    /// Whether the destination answers it.
    fn answers(&self, _copy: &RequestCopy, earlier: &[RequestCopy]) -> bool {
        earlier.is_empty()
    }

    /// Whether a copy that is not acted on may still give a reverse path.
    fn learns_from_every_copy(&self) -> bool {
        false
    }

    fn numbering(&self) -> Numbering {
        Numbering::Present
    }
}

/// A path that this node is about to pass on in a request or reply.
pub(crate) struct Advert<'a> {
    pub rank: Rank,
    /// The path and the message that carries it on; `None` if the node advertises itself.
    pub relayed: Option<(&'a Path, MessageKind)>,
}

/// How paths are measured and ordered. The default counts hops.
pub(crate) trait Scoring: Send + Sync {
    /// Writes what the receiver needs to score the path.
    fn describe(&self, _advert: &Advert, _node: &NodeView, _extensions: &mut Extensions) {}

    fn read(&self, _extensions: &Extensions, _node: &NodeView) -> Score {
        Score::default()
    }

    /// Orders several paths, best first. Ties go to the one that came first.
    fn compare(&self, a: &Path, b: &Path) -> Ordering {
        a.rank().cmp(&b.rank())
    }

    /// How long the destination gathers copies of a request, if replies take the best reverse path.
    /// With `None`, a reply leaves at once along the path of the copy that it answers.
    fn steering_delay(&self) -> Option<Duration> {
        None
    }

    /// Notes in a reply how good its next step, to `back`, is among the paths of `reverse`.
    fn weigh_reverse_path(&self, _back: Neighbour, _reverse: &Route, _extensions: &mut Extensions) {
    }

    /// Whether a spare path is good enough to take over from a broken one.
    fn takes_spare(&self, _lost: &Path, _spare: &Path) -> bool {
        true
    }

    /// Whether the nodes upstream are told the score of the spare that has taken over.
    fn announces_spare(&self) -> bool {
        false
    }
}
