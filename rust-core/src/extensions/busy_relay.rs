//! A relay with a long queue stays out of new routes: Qiu, Tang and Wang (2025), whose abstract
//! and section V say so without giving a rule.

use crate::aodv::table::Path;
use crate::aodv::{Extension, HeardRequest, Options, View};
use crate::config::{Kind, Parameter, Value, Values};
use crate::metrics::share;
use crate::store::Unhashed;

pub(crate) static PARAMETERS: &[&Parameter] = &[&BUSY_SHARE];

static BUSY_SHARE: Parameter = Parameter::new(
    "BusyShare",
    Kind::SHARE,
    Value::Real(0.5),
    "Share of its queue above which a relay discards requests; at 1 it never does",
);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct BusyRelay {
    busy_share: Unhashed<f64>,
}

impl Extension for BusyRelay {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        *self.busy_share = values.real(&BUSY_SHARE);
        options.needs.queue = true;
        true
    }

    fn declines_request(&mut self, view: View, copy: &HeardRequest, _: &Path) -> bool {
        let node = view.node();
        copy.is_first && share(node.queue_length(), node.queue_capacity()) > *self.busy_share
    }
}
