//! OLSR with the options of RFC 3626 that suit moving nodes, and our rescue of packets.

use super::{Protocol, rfc_olsr};
use crate::config::Value;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "olsr",
    summary: "OLSR with feedback from the MAC, quick updates, and the rescue of packets at a break",
    defaults: &[
        rfc_olsr::HELLO_INTERVAL,
        ("LinkNotification", Value::Flag(true)),
        ("QuickUpdates", Value::Flag(true)),
        ("RescuePackets", Value::Flag(true)),
    ],
    ..rfc_olsr::PROTOCOL
};
