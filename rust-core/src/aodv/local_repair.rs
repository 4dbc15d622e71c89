//! The relay before a break searches for the destination itself (RFC 3561 section 6.12).

use super::parameters::NET_DIAMETER;
use crate::config::{Kind, Parameter, Value, Values};

pub(crate) static PARAMETERS: &[&Parameter] = &[
    &LOCAL_REPAIR,
    &MIN_REPAIR_DISTANCE,
    &MAX_REPAIR_TTL,
    &LOCAL_ADD_TTL,
];

/// Those that count only while the switch is on.
pub(super) static LIMITS: &[&Parameter] = &[&MIN_REPAIR_DISTANCE, &MAX_REPAIR_TTL, &LOCAL_ADD_TTL];

pub(super) static LOCAL_REPAIR: Parameter = Parameter::new(
    "LocalRepair",
    Kind::Flag,
    Value::Flag(true),
    "A relay tries to mend a broken route before it tells the source",
);
static MIN_REPAIR_DISTANCE: Parameter = Parameter::new(
    "MinRepairDistance",
    Kind::count(0, 255),
    Value::Count(4),
    "Hops from the source from which on a relay repairs; a nearer one leaves it to the source",
);
static MAX_REPAIR_TTL: Parameter = Parameter::derived(
    "MaxRepairTtl",
    Kind::count(0, 255),
    "0.3 x NetDiameter",
    |c| Value::Count(c.count(&NET_DIAMETER) * 3 / 10),
    "Farthest destination, in hops, for which a relay tries a repair",
);
static LOCAL_ADD_TTL: Parameter = Parameter::new(
    "LocalAddTtl",
    Kind::count(0, 255),
    Value::Count(2),
    "Hops by which a repair searches beyond the old route's length",
);

pub(crate) struct LocalRepair {
    min_distance: u8,
    max_hops: u8,
    add_ttl: u8,
}

impl LocalRepair {
    pub fn new(config: &Values) -> Self {
        let enabled = config.flag(&LOCAL_REPAIR);
        Self {
            min_distance: config.count(&MIN_REPAIR_DISTANCE) as u8,
            max_hops: if enabled {
                config.count(&MAX_REPAIR_TTL) as u8
            } else {
                0
            },
            add_ttl: config.count(&LOCAL_ADD_TTL) as u8,
        }
    }

    /// The radius of the repair, if there is to be one. The relay may know no way to the source.
    pub(super) fn ttl(&self, hops_to_destination: u8, hops_to_source: Option<u8>) -> Option<u8> {
        // Repairs make routes longer and longer, and near the source they save little.
        if hops_to_source.is_some_and(|hops| hops < self.min_distance) {
            return None;
        }
        let radius = hops_to_destination.max(hops_to_source.unwrap_or(0) / 2);
        (hops_to_destination <= self.max_hops).then(|| radius.saturating_add(self.add_ttl))
    }
}
