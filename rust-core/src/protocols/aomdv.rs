//! AOMDV (Marina and Das, 2001, 2006), with probed spares and the rescue of `aodv`.

use super::Protocol;
use crate::aodv::base::Base;
use crate::aodv::{Mechanisms, OnDemand};
use crate::config::{Value, Values};
use crate::mechanisms::disjoint;
use crate::mechanisms::path_order::ArrivalOrder;

/// A relay's answer, or a first ring of one hop, ends a search with a single path.
pub(super) const WIDE_RING: (&str, Value) = ("TtlStart", Value::Count(3));
pub(super) const DESTINATION_ONLY: (&str, Value) = ("DestinationOnly", Value::Flag(true));
pub(super) const RELAYS_ANSWER: (&str, Value) = ("DestinationOnly", Value::Flag(false));
/// As in the authors' implementation in ns-2, which has no gratuitous reply and no blacklist.
pub(super) const CLASSIC: &[(&str, Value)] = &[
    RELAYS_ANSWER,
    ("ReplacePaths", Value::Flag(false)),
    ("GratuitousReply", Value::Flag(false)),
    ("BlackListTimeout", Value::millis(0)),
];

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "aomdv",
    summary: "AOMDV whose disjoint spare paths are kept alive, with the rescue of aodv",
    parameters: &[disjoint::PARAMETERS],
    defaults: &[WIDE_RING, DESTINATION_ONLY],
    on_textbook: CLASSIC,
    recipe: &OnDemand::new(mechanisms),
};

fn mechanisms(config: &Values) -> Mechanisms {
    let mut mechanisms = disjoint::mechanisms(config);
    if Base::of_multipath(config).orders_paths_by_arrival {
        mechanisms.scoring = Box::new(ArrivalOrder);
    }
    mechanisms
}
