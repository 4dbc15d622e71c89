//! Nodes that are alike: how many they are and where, their batteries and their failures.

use super::{Mobility, NodeRef, Transceiver};
use crate::Place;
use crate::keys::section;
use crate::limits::{MAX_COORDINATE, MAX_DURATION, MAX_NODES, MIN_TIME};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq)]
pub struct Group {
    /// It also chooses the group's random numbers, so that no other group can change them.
    pub name: String,
    pub nodes: Nodes,
    pub mobility: Mobility,
    /// Only what it has otherwise than `[radio]` says.
    pub radio: Transceiver,
    pub battery: Battery,
    pub failures: Failures,
}

impl Group {
    /// The name of the only group of a study without `[groups]`.
    pub const PLAIN: &str = "nodes";

    /// The sides of the space in which its model moves the nodes.
    pub fn space(&self) -> [f64; 3] {
        let Area { x, y, height } = self.nodes.area;
        [
            x,
            y,
            if self.mobility.uses_height() {
                height
            } else {
                0.0
            },
        ]
    }
}

section! {
    pub struct Nodes {
        /// How many nodes there are: 50, or as many as `positions` or a movement file has. A group
        /// that has neither needs its own count.
        count: Option<u32> = None, Optional(&Count), limits 1 => MAX_NODES;
        /// Width and depth, and perhaps a height.
        area: Area = Area { x: 1500.0, y: 300.0, height: 0.0 }, Extent, limits 1 => MAX_COORDINATE;
        /// The lowest corner of the area. With a height, as in `[0, 0, "50m"]`, it lifts the nodes.
        origin: Option<Place> = None, Optional(&Extent), limits -MAX_COORDINATE => MAX_COORDINATE;
    }
}

impl Nodes {
    pub const USUAL_COUNT: u32 = 50;
}

/// In metres. It is flat if its height is zero.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "Place", into = "Place")]
pub struct Area {
    pub x: f64,
    pub y: f64,
    pub height: f64,
}

impl From<Place> for Area {
    fn from(Place { x, y, z }: Place) -> Self {
        Self { x, y, height: z }
    }
}

impl From<Area> for Place {
    fn from(Area { x, y, height }: Area) -> Self {
        Self { x, y, z: height }
    }
}

section! {
    /// A node stops for good when its battery is empty.
    pub struct Battery {
        /// The charge at the start: 200 J if the study has a battery's section at all, and else
        /// unlimited. `"none"` makes it unlimited for one group.
        energy: Option<f64> = None, Optional(&Quantity(Energy)), limits 1e-6 => 1e9;
        /// What the radio draws while it sends.
        send_power: f64 = 1.6, Quantity(Power), limits 0 => 1e6, when |it, _| it.is_set();
        /// What it draws while it receives.
        receive_power: f64 = 1.2, Quantity(Power), limits 0 => 1e6, when |it, _| it.is_set();
        /// What it draws at all other times.
        idle_power: f64 = 0.0, Quantity(Power), limits 0 => 1e6, when |it, _| it.is_set();
    }
}

impl Battery {
    pub const USUAL_ENERGY: f64 = 200.0;

    fn is_set(&self) -> bool {
        *self != Self::default()
    }
}

section! {
    /// Nodes that stop working. By default none does.
    pub struct Failures {
        /// Nodes or groups that fail at given times, as in `[{ node = 3, time = "50s" }]`.
        scheduled: Vec<Failure> = Vec::new(), Schedule;
        /// The share of a group's nodes that fail at random times. A larger share fails the same
        /// nodes, and more.
        share: f64 = 0.0, Share, limits 0 => 1;
        /// Only nodes that are no end of a flow fail, and the share is one of those.
        relays_only: bool = false, Flag, when |it, _| it.share > 0.0;
        /// When those failures happen: by default in the middle half of the run.
        window: Option<[f64; 2]> = None, Optional(&Range(Time)), when |it, _| it.share > 0.0;
        /// How long a failed node stays off: by default for good.
        downtime: Option<f64> = None, Optional(&Quantity(Time)), limits MIN_TIME => MAX_DURATION,
            when |it, scenario| {
                it.share > 0.0 || scenario.groups.iter().any(|g| !g.failures.scheduled.is_empty())
            };
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    pub node: NodeRef,
    pub time: f64,
}
