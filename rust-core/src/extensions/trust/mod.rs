//! The extensions of `trust-aodv`. The watchdog's evidence is part of [what is known of a
//! link](crate::link::Observations), which ideas read too.

mod bait;
mod blocking;
mod parameters;
mod request_limit;

use crate::aodv::{ExtensionSet, make};

pub(super) const SET: ExtensionSet = ExtensionSet {
    parameters: parameters::ALL,
    extensions: &[
        make::<request_limit::RequestLimit>,
        make::<blocking::Blocking>,
        make::<bait::Baits>,
    ],
    counters: &[],
    idle_settings: parameters::idle_settings,
};
