//! ISK, as Yoshimachi and Manabe describe it in section II-B.

use super::{Protocol, aodv, fr_aodv};
use crate::aodv::{Mechanisms, OnDemand, local_repair};
use crate::config::Values;
use crate::mechanisms::every_copy::AnswerEveryCopy;
use crate::mechanisms::path_cost::PathCost;
use crate::metrics::fairness::isk_value;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "isk",
    summary: "The fairest of the paths that AODV's flood finds, the baseline of fr-aodv",
    parameters: &[local_repair::PARAMETERS],
    recipe: &OnDemand::new(mechanisms),
    ..fr_aodv::PROTOCOL
};

fn mechanisms(config: &Values) -> Mechanisms {
    Mechanisms {
        flood: Box::new(AnswerEveryCopy),
        scoring: Box::new(PathCost {
            of_node: |node| isk_value(node.traffic()),
        }),
        ..aodv::mechanisms(config)
    }
}
