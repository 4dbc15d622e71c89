//! ACA, the baseline of Qiu, Tang and Wang (2025). Their reference for it defines no routing, so
//! this is their ant machinery with pheromone from hops alone.

use super::{Protocol, aomdv};
use crate::aodv::{Mechanisms, NodeView, OnDemand};
use crate::config::{Value, Values};
use crate::host::Needs;
use crate::mechanisms::{disjoint, pheromone};
use crate::metrics::pheromone as equations;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "aca",
    summary: "Ant routing by hops alone, the baseline of am-aodv",
    parameters: &[pheromone::PARAMETERS, disjoint::PARAMETERS],
    defaults: &[
        aomdv::WIDE_RING,
        aomdv::DESTINATION_ONLY,
        ("Alpha", Value::Real(1.0)),
    ],
    on_textbook: &[aomdv::RELAYS_ANSWER],
    recipe: &OnDemand::new(mechanisms),
};

fn mechanisms(config: &Values) -> Mechanisms {
    Mechanisms {
        needs: Needs {
            position: true,
            ..Needs::default()
        },
        ..pheromone::mechanisms(config, deposit)
    }
}

fn deposit(node: &NodeView, hops: u32) -> f64 {
    equations::pheromone(&[equations::hop_factor(hops, node.network_size())])
}
