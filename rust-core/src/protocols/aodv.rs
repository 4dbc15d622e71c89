//! AODV (RFC 3561), with rules that rescue the packet at a break.

use super::Protocol;
use crate::aodv::local_repair::{self, LocalRepair};
use crate::aodv::{Mechanisms, OnDemand};
use crate::config::Values;
use crate::extensions::OPTIONAL;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "aodv",
    summary: "RFC 3561 with additions that rescue the packet at a break",
    parameters: &[local_repair::PARAMETERS],
    defaults: &[],
    on_textbook: &[],
    recipe: &OnDemand::new(mechanisms).with_optional(OPTIONAL),
};

pub(super) fn mechanisms(config: &Values) -> Mechanisms {
    Mechanisms {
        local_repair: Some(LocalRepair::new(config)),
        ..Mechanisms::default()
    }
}
