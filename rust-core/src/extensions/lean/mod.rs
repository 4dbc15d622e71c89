//! The extensions of `lean-aodv`.

mod detours;
mod eager_retries;
mod parameters;
mod short_queues;
mod thin_floods;

use crate::aodv::{ExtensionSet, make};

pub(super) const SET: ExtensionSet = ExtensionSet {
    parameters: parameters::ALL,
    extensions: &[
        make::<detours::Detours>,
        make::<thin_floods::ThinFloods>,
        make::<eager_retries::EagerRetries>,
        make::<short_queues::ShortQueues>,
    ],
    counters: &[
        "handover_calls",
        "takeovers",
        "shortcuts",
        "spared_requests",
    ],
    idle_settings: parameters::idle_settings,
};
