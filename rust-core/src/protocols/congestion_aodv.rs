//! Congestion AODV: Chen and Jiang.

use super::{Protocol, aodv};
use crate::aodv::{OnDemand, local_repair, make, node_view};
use crate::config::Value;
use crate::extensions::congestion::{self, Congestion};

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "congestion-aodv",
    summary: "AODV in which a full queue holds back its sources (Chen and Jiang)",
    parameters: &[
        congestion::PARAMETERS,
        node_view::QUEUE_PARAMETERS,
        local_repair::PARAMETERS,
    ],
    defaults: &[],
    // Section 3.2: one free slot ends the congestion.
    on_textbook: &[("ReliefShare", Value::Real(1.0))],
    recipe: &OnDemand::new(aodv::mechanisms).with(&[make::<Congestion>]),
};
