//! AODV: RFC 3561.

use super::Protocol;
use crate::config::Config;
use crate::mechanisms::Mechanisms;
use crate::mechanisms::local_repair::{self, LocalRepair};

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "aodv",
    summary: "One path, found on demand and repaired locally (RFC 3561)",
    parameters: &[local_repair::PARAMETERS],
    defaults: &[],
    mechanisms,
};

pub(super) fn mechanisms(config: &Config) -> Mechanisms {
    Mechanisms {
        recovery: Box::new(LocalRepair::new(config)),
        ..Mechanisms::default()
    }
}
