//! AOMDV: Marina and Das (2001).

use super::Protocol;
use crate::config::Value;
use crate::mechanisms::disjoint;

/// A relay's answer, or a first ring of one hop, ends a search with a single path.
pub(super) const WIDE_RING: (&str, Value) = ("TtlStart", Value::Count(3));
pub(super) const DESTINATION_ONLY: (&str, Value) = ("DestinationOnly", Value::Flag(true));

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "aomdv",
    summary: "Disjoint spare paths from one search (Marina and Das, 2001)",
    parameters: &[disjoint::PARAMETERS],
    defaults: &[WIDE_RING, DESTINATION_ONLY],
    mechanisms: disjoint::mechanisms,
};
