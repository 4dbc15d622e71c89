//! A flood in which each cheaper copy counts again: Yoshimachi and Manabe, section IV-A.

use crate::aodv::mechanisms::{Flood, Numbering, RequestCopy};
use crate::config::{Kind, Parameter, Value, Values};

pub(crate) static PARAMETERS: &[&Parameter] = &[&MAX_REBROADCASTS];

static MAX_REBROADCASTS: Parameter = Parameter::new(
    "MaxRebroadcasts",
    Kind::count(1, 255),
    Value::Count(4),
    "Most copies of one request that a relay passes on",
);

pub(crate) struct BetterCopy {
    max_rebroadcasts: usize,
}

impl BetterCopy {
    pub fn new(config: &Values) -> Self {
        Self {
            max_rebroadcasts: config.count(&MAX_REBROADCASTS) as usize,
        }
    }
}

impl Flood for BetterCopy {
    fn rebroadcasts(&self, copy: &RequestCopy, earlier: &[RequestCopy]) -> bool {
        earlier.len() < self.max_rebroadcasts && self.answers(copy, earlier)
    }

    fn answers(&self, copy: &RequestCopy, earlier: &[RequestCopy]) -> bool {
        earlier.iter().all(|other| copy.rank < other.rank)
    }

    fn learns_from_every_copy(&self) -> bool {
        true
    }

    fn numbering(&self) -> Numbering {
        Numbering::PerReply
    }
}
