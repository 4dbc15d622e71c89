//! AODV to the letter of RFC 3561, wherever the letter is free of loops.

use super::{Protocol, aodv};
use crate::aodv::OnDemand;
use crate::config::Value;

pub(super) const TEXTBOOK: (&str, Value) = ("Base", Value::Choice("textbook"));

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "rfc-aodv",
    summary: "AODV to the letter of RFC 3561, which loses the packet that meets a break",
    defaults: &[TEXTBOOK],
    recipe: &OnDemand::new(aodv::mechanisms),
    ..aodv::PROTOCOL
};
