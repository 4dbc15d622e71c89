//! Q-routing: Boyan and Littman (1994).

use super::{Protocol, gpsr};
use crate::hop_by_hop::HopByHop;
use crate::hop_by_hop::q_routing::{self, QRouting};
use crate::host::Needs;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "q-routing",
    summary: "The neighbour through which packets have been quickest (Boyan and Littman, 1994)",
    parameters: &[q_routing::PARAMETERS],
    defaults: gpsr::DEFAULTS,
    on_textbook: &[],
    recipe: &HopByHop {
        needs: |_| Needs {
            queue: true,
            ..Needs::default()
        },
        rule: Some(|values| Box::new(QRouting::new(values))),
    },
};
