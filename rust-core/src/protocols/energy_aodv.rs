//! Residual-energy routing: a small example of a variant, with a path cost and one extension.

use super::{Protocol, fr_aodv};
use crate::aodv::table::Path;
use crate::aodv::{
    Extension, HeardRequest, Mechanisms, NodeView, OnDemand, Options, View, local_repair, make,
};
use crate::config::{Kind, Parameter, Value, Values};
use crate::mechanisms::better_copy;
use crate::store::Unhashed;

pub(super) const PROTOCOL: Protocol = Protocol {
    name: "energy-aodv",
    summary: "An example of a new variant: the path whose relays have most battery left",
    parameters: &[
        &[&BATTERY_RESERVE],
        better_copy::PARAMETERS,
        local_repair::PARAMETERS,
    ],
    defaults: &[
        ("TtlStart", Value::Count(255)),
        ("DestinationOnly", Value::Flag(true)),
    ],
    on_textbook: &[],
    recipe: &OnDemand::new(mechanisms).with(&[make::<Reserve>]),
};

static BATTERY_RESERVE: Parameter = Parameter::new(
    "BatteryReserve",
    Kind::SHARE,
    Value::Real(0.05),
    "Share of its battery below which a node joins no new route as a relay",
);

fn mechanisms(config: &Values) -> Mechanisms {
    fr_aodv::cheapest_path(config, relay_cost)
}

/// A full relay costs one hop, a half-empty one two.
fn relay_cost(node: &NodeView) -> f64 {
    1.0 / node.battery().max(0.01)
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Reserve(Unhashed<f64>);

impl Extension for Reserve {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        *self.0 = values.real(&BATTERY_RESERVE);
        options.needs.battery = true;
        true
    }

    fn declines_request(&mut self, view: View, copy: &HeardRequest, _: &Path) -> bool {
        copy.is_first && view.node().battery() < *self.0
    }
}
