//! AM-AODV: Qiu, Tang and Wang (2025).

use super::{Protocol, aomdv};
use crate::aodv::{Mechanisms, NodeView, OnDemand, make, node_view};
use crate::config::Values;
use crate::extensions::busy_relay::{self, BusyRelay};
use crate::host::Needs;
use crate::mechanisms::{disjoint, pheromone};
use crate::metrics::pheromone as equations;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "am-aodv",
    summary: "Ant routing by hops, battery, queue and neighbours (Qiu, Tang and Wang, 2025)",
    parameters: &[
        pheromone::PARAMETERS,
        busy_relay::PARAMETERS,
        disjoint::PARAMETERS,
        node_view::DENSITY_PARAMETERS,
        node_view::QUEUE_PARAMETERS,
    ],
    defaults: &[aomdv::WIDE_RING, aomdv::DESTINATION_ONLY],
    on_textbook: &[aomdv::RELAYS_ANSWER],
    recipe: &OnDemand::new(mechanisms).with(&[make::<BusyRelay>]),
};

fn mechanisms(config: &Values) -> Mechanisms {
    Mechanisms {
        needs: Needs {
            queue: true,
            battery: true,
            position: true,
            ..Needs::default()
        },
        ..pheromone::mechanisms(config, deposit)
    }
}

fn deposit(node: &NodeView, hops: u32) -> f64 {
    equations::pheromone(&[
        equations::hop_factor(hops, node.network_size()),
        equations::energy_factor(node.battery()),
        equations::congestion_factor(node.queue_length(), node.queue_capacity()),
        equations::density_factor(node.neighbours(), node.network_size()),
    ])
}
