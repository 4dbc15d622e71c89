//! A busy relay holds requests back: Zhao, Zhang and Liu (2021), section 2.1.

use std::time::Duration;

use crate::aodv::{Extension, HeardRequest, Hook, Options};
use crate::config::{Kind, Parameter, Value, Values};
use crate::metrics::load::{density, queue_use, request_delay};
use crate::store::Unhashed;
use crate::wire::Request;

pub(crate) static PARAMETERS: &[&Parameter] = &[&REQUEST_DELAY, &DENSITY_WEIGHT];

static REQUEST_DELAY: Parameter = Parameter::new(
    "RequestDelay",
    Kind::DELAY,
    Value::millis(50),
    "T of equation 3: how long the busiest possible relay holds a request",
);
static DENSITY_WEIGHT: Parameter = Parameter::new(
    "DensityWeight",
    Kind::SHARE,
    Value::Real(0.5),
    "p of equation 3: the weight of the neighbour count; the queue has the rest",
);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LoadDelay {
    longest: Duration,
    density_weight: Unhashed<f64>,
}

impl Extension for LoadDelay {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        self.longest = values.span(&REQUEST_DELAY);
        *self.density_weight = values.real(&DENSITY_WEIGHT);
        options.needs.queue = true;
        options.delay_per_hop += self.longest;
        true
    }

    fn on_rebroadcast(&mut self, hook: &mut Hook, _: &HeardRequest, _: &mut Request) -> Duration {
        let node = hook.view.node();
        let wait = request_delay(
            self.longest,
            *self.density_weight,
            density(node.neighbours(), node.network_size()),
            queue_use(node.queue_length(), node.queue_capacity()),
        );
        hook.count("busy_holds", !wait.is_zero() && node.queue_length() > 0);
        wait
    }
}
