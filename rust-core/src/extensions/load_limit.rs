//! A loaded relay stays out of new routes: Wang et al. (2022), section 3.1.

use crate::aodv::table::Path;
use crate::aodv::{Extension, HeardRequest, Options, View};
use crate::config::{Kind, Parameter, Value, Values};

pub(crate) static PARAMETERS: &[&Parameter] = &[&MAX_LOAD];

static MAX_LOAD: Parameter = Parameter::new(
    "MaxLoad",
    Kind::count(0, 1_000_000),
    Value::Count(50),
    "Valid paths at which a relay discards requests",
);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LoadLimit {
    max_load: usize,
}

impl Extension for LoadLimit {
    fn configure(&mut self, values: &Values, _: &mut Options) -> bool {
        self.max_load = values.count(&MAX_LOAD) as usize;
        true
    }

    fn declines_request(&mut self, view: View, copy: &HeardRequest, _: &Path) -> bool {
        copy.is_first && view.node().valid_paths() >= self.max_load
    }
}
