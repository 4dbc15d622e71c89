//! MD-AODV: Wang et al. (2022).

use super::{Protocol, aomdv};
use crate::aodv::{OnDemand, make};
use crate::config::Value;
use crate::extensions::copies;
use crate::extensions::load_limit::{self, LoadLimit};
use crate::mechanisms::disjoint;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "md-aodv",
    summary: "A copy of each packet on every node-disjoint path, with a load limit (Wang et al., 2022)",
    parameters: &[
        disjoint::PARAMETERS,
        copies::PARAMETERS,
        load_limit::PARAMETERS,
    ],
    defaults: &[
        aomdv::WIDE_RING,
        aomdv::DESTINATION_ONLY,
        ("Disjointness", Value::Choice("node")),
    ],
    // The paper sets no limit to the length of a path.
    on_textbook: &[("MaxExtraHops", Value::Count(255))],
    recipe: &OnDemand::new(disjoint::with_labels).with(&[make::<LoadLimit>, copies::on_all_paths]),
};
