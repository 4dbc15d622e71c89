//! GPSR: Karp and Kung (2000).

use super::Protocol;
use crate::config::{Defaults, Value};
use crate::hop_by_hop::HopByHop;
use crate::hop_by_hop::gpsr::{self, Gpsr};
use crate::host::Needs;

/// Section 2.5: a neighbour is forgotten as soon as the MAC gives up on it.
pub(super) const DEFAULTS: Defaults = &[("LinkFailureLimit", Value::Count(1))];

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "gpsr",
    summary: "Greedy forwarding by position, and along the perimeter of a void (Karp and Kung, 2000)",
    parameters: &[gpsr::PARAMETERS],
    defaults: DEFAULTS,
    on_textbook: &[],
    recipe: &HopByHop {
        needs: |_| Needs {
            position: true,
            velocity: true,
            locations: true,
            ..Needs::default()
        },
        rule: Some(|values| Box::new(Gpsr::new(values))),
    },
};
