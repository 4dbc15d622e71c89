//! Dispersity AOMDV: Zhao, Zhang and Liu (2021).

use super::{Protocol, aomdv};
use crate::aodv::{Mechanisms, OnDemand, make, node_view};
use crate::config::Values;
use crate::extensions::copies;
use crate::extensions::load_delay::{self, LoadDelay};
use crate::mechanisms::disjoint;
use crate::mechanisms::path_order::ArrivalOrder;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "dispersity-aomdv",
    summary: "Two copies and a backup path, avoiding busy relays (Zhao, Zhang and Liu, 2021)",
    parameters: &[
        disjoint::PARAMETERS,
        copies::PARAMETERS,
        copies::BACKUP_PARAMETERS,
        load_delay::PARAMETERS,
        node_view::DENSITY_PARAMETERS,
        node_view::QUEUE_PARAMETERS,
    ],
    defaults: &[aomdv::WIDE_RING, aomdv::DESTINATION_ONLY],
    on_textbook: aomdv::CLASSIC,
    recipe: &OnDemand::new(mechanisms).with(&[make::<LoadDelay>, copies::with_backup]),
};

fn mechanisms(config: &Values) -> Mechanisms {
    Mechanisms {
        scoring: Box::new(ArrivalOrder),
        ..disjoint::with_labels(config)
    }
}
