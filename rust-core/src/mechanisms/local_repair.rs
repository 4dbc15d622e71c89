//! The relay before a break searches for the destination itself (RFC 3561 section 6.12).

use super::Recovery;
use crate::config::common::NET_DIAMETER;
use crate::config::{Config, Kind, Parameter, Value};

pub(crate) static PARAMETERS: &[&Parameter] = &[&LOCAL_REPAIR, &MAX_REPAIR_TTL, &LOCAL_ADD_TTL];

static LOCAL_REPAIR: Parameter = Parameter::new(
    "LocalRepair",
    Kind::Flag,
    Value::Flag(true),
    "A relay tries to mend a broken route before it tells the source",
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
    max_hops: u8,
    add_ttl: u8,
}

impl LocalRepair {
    pub fn new(config: &Config) -> Self {
        let enabled = config.flag(&LOCAL_REPAIR);
        Self {
            max_hops: if enabled {
                config.count(&MAX_REPAIR_TTL) as u8
            } else {
                0
            },
            add_ttl: config.count(&LOCAL_ADD_TTL) as u8,
        }
    }
}

impl Recovery for LocalRepair {
    fn repair_ttl(&self, hops_to_destination: u8, hops_to_source: u8) -> Option<u8> {
        let radius = hops_to_destination.max(hops_to_source / 2);
        (hops_to_destination <= self.max_hops).then(|| radius.saturating_add(self.add_ttl))
    }
}
