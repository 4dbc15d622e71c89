//! The node's own load and resources, from which mechanisms and extensions work out their metrics.

use std::time::Duration;

use super::parameters::ACTIVE_ROUTE_TIMEOUT;
use super::table::Table;
use crate::config::{Kind, Parameter, Value, Values};
use crate::node::{Node, Traffic};

pub(crate) static DENSITY_PARAMETERS: &[&Parameter] = &[&NETWORK_SIZE, &NEIGHBOUR_WINDOW];
pub(crate) static QUEUE_PARAMETERS: &[&Parameter] = &[&QUEUE_CAPACITY];

static NETWORK_SIZE: Parameter = Parameter::new(
    "NetworkSize",
    Kind::count(0, 1_000_000),
    Value::Count(0),
    "Number of nodes in the network; 0 takes the number in the simulation",
);
static NEIGHBOUR_WINDOW: Parameter = Parameter::derived(
    "NeighbourWindow",
    Kind::TIMER,
    "ActiveRouteTimeout",
    |c| Value::Span(c.span(&ACTIVE_ROUTE_TIMEOUT)),
    "How long a node counts as a neighbour after it was heard",
);
static QUEUE_CAPACITY: Parameter = Parameter::new(
    "QueueCapacity",
    Kind::count(0, 1_000_000),
    Value::Count(0),
    "Packets at which the interface queue counts as full, if fewer than it holds; 0 takes its own size",
);

/// The values of the parameters above.
#[derive(Clone, Copy)]
pub(crate) struct LoadSettings {
    pub neighbour_window: Duration,
    network_size: u32,
    queue_capacity: u32,
}

impl LoadSettings {
    pub fn new(values: &Values) -> Self {
        Self {
            neighbour_window: values.span(&NEIGHBOUR_WINDOW),
            network_size: values.count(&NETWORK_SIZE),
            queue_capacity: values.count(&QUEUE_CAPACITY),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct NodeView<'a> {
    node: &'a Node,
    table: &'a Table,
    settings: &'a LoadSettings,
}

impl<'a> NodeView<'a> {
    pub(super) fn new(node: &'a Node, table: &'a Table, settings: &'a LoadSettings) -> Self {
        Self {
            node,
            table,
            settings,
        }
    }

    pub fn queue_length(&self) -> u32 {
        self.node.readings.get().queue_length
    }

    /// Zero if unknown.
    pub fn queue_capacity(&self) -> u32 {
        let sizes = [
            self.node.readings.get().queue_capacity,
            self.settings.queue_capacity,
        ];
        sizes
            .into_iter()
            .filter(|&size| size > 0)
            .min()
            .unwrap_or(0)
    }

    /// The share that is left, 0 to 1.
    pub fn battery(&self) -> f64 {
        self.node.readings.get().battery
    }

    pub fn position(&self) -> [f64; 3] {
        self.node.readings.get().position
    }

    pub fn network_size(&self) -> u32 {
        match self.settings.network_size {
            0 => self.node.readings.get().network_size,
            size => size,
        }
    }

    pub fn traffic(&self) -> Traffic {
        self.node.traffic
    }

    /// The number of nodes heard lately.
    pub fn neighbours(&self) -> u32 {
        let heard = self
            .node
            .links
            .heard_within(self.node.now, self.settings.neighbour_window);
        u32::try_from(heard).unwrap_or(u32::MAX)
    }

    pub fn valid_paths(&self) -> usize {
        self.table.valid_paths(self.node.now)
    }
}
