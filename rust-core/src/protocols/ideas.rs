//! The protocols in which a user's idea makes the choices. They are not in the registry.

use super::{Protocol, fr_aodv, gpsr, olsr};
use crate::aodv::{Mechanisms, OnDemand, local_repair};
use crate::config::{Kind, Parameter, Value, Values};
use crate::extensions::{OPTIONAL, idea};
use crate::hop_by_hop::HopByHop;
use crate::host::Needs;
use crate::link_state::LinkState;
use crate::mechanisms::better_copy;
use crate::node::parameters::WATCHDOG;

static SHARE_MOTION: Parameter = Parameter::new(
    "ShareMotion",
    Kind::Flag,
    Value::Flag(false),
    "Requests and replies carry their sender's position and velocity, in 26 bytes",
);

pub(super) static ON_DEMAND: Protocol = Protocol {
    name: "an on-demand idea",
    summary: "The search of fr-aodv, with a user's cost for each link",
    parameters: &[
        &[&SHARE_MOTION],
        better_copy::PARAMETERS,
        local_repair::PARAMETERS,
    ],
    recipe: &OnDemand::new(mechanisms)
        .with_optional(OPTIONAL)
        .with_idea(idea::wrap),
    ..fr_aodv::PROTOCOL
};

pub(super) static HOP_BY_HOP: Protocol = Protocol {
    name: "a hop-by-hop idea",
    summary: "Beacons, and a user's choice of neighbour for each packet",
    parameters: &[&[&WATCHDOG]],
    recipe: &HopByHop {
        needs: |values| Needs {
            packets: values.flag(&WATCHDOG),
            collisions: values.flag(&WATCHDOG),
            ..all_readings()
        },
        rule: None,
    },
    ..gpsr::PROTOCOL
};

pub(super) static LINK_STATE: Protocol = Protocol {
    name: "a link-state idea",
    summary: "olsr, with a user's link costs and choice of relays",
    recipe: &LinkState {
        idea_needs: Some(|| Needs {
            locations: false,
            ..all_readings()
        }),
    },
    ..olsr::PROTOCOL
};

fn mechanisms(values: &Values) -> Mechanisms {
    Mechanisms {
        needs: Needs {
            locations: false,
            ..all_readings()
        },
        shares_motion: values.flag(&SHARE_MOTION),
        ..fr_aodv::cheapest_path(values, |_| 0.0)
    }
}

fn all_readings() -> Needs {
    Needs {
        queue: true,
        battery: true,
        position: true,
        velocity: true,
        frames: true,
        locations: true,
        packets: false,
        collisions: false,
    }
}
