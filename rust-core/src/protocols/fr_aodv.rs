//! FRAODV: Yoshimachi and Manabe, section IV.

use super::{Protocol, aodv};
use crate::aodv::{Mechanisms, NodeView, OnDemand, local_repair};
use crate::config::{Value, Values};
use crate::mechanisms::better_copy::{self, BetterCopy};
use crate::mechanisms::path_cost::PathCost;
use crate::metrics::fairness::fr_value;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "fr-aodv",
    summary: "The path whose relays have given least for what they got (Yoshimachi and Manabe)",
    parameters: &[better_copy::PARAMETERS, local_repair::PARAMETERS],
    // A ring or a relay's answer would hide the longer paths, which may be the cheaper ones.
    defaults: &[
        ("TtlStart", Value::Count(255)),
        ("DestinationOnly", Value::Flag(true)),
    ],
    // The paper has no cap.
    on_textbook: &[("MaxRebroadcasts", Value::Count(255))],
    recipe: &OnDemand::new(|config| cheapest_path(config, |node| fr_value(node.traffic()))),
};

/// The search of section IV-A, for any cost of a relay.
pub(super) fn cheapest_path(config: &Values, of_node: fn(&NodeView) -> f64) -> Mechanisms {
    Mechanisms {
        flood: Box::new(BetterCopy::new(config)),
        scoring: Box::new(PathCost { of_node }),
        ..aodv::mechanisms(config)
    }
}
