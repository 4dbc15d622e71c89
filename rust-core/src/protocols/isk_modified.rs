//! Modified ISK: Yoshimachi and Manabe, section IV-A.

use super::{Protocol, fr_aodv};
use crate::aodv::OnDemand;
use crate::metrics::fairness::isk_value;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "isk-modified",
    summary: "The fair value of isk with the search of fr-aodv",
    recipe: &OnDemand::new(|config| {
        fr_aodv::cheapest_path(config, |node| isk_value(node.traffic()))
    }),
    ..fr_aodv::PROTOCOL
};
