//! The switches of `lean-aodv`, and their values.

use crate::aodv::idle::IdleSettings;
use crate::config::{Kind, Parameter, Value};

pub(super) static ALL: &[&Parameter] = &[
    &HANDOVER,
    &SHORTCUTS,
    &QUICK_REPAIR,
    &THIN_FLOODS,
    &EAGER_RETRIES,
    &SHORT_QUEUES,
    &WARNING_TIME,
    &SHORTCUT_LIFETIME,
    &FLOOD_COPIES,
];

pub(super) static HANDOVER: Parameter = Parameter::new(
    "Handover",
    Kind::Flag,
    Value::Flag(false),
    "A node whose link is about to break asks its neighbours to take the route over",
);
pub(super) static SHORTCUTS: Parameter = Parameter::new(
    "Shortcuts",
    Kind::Flag,
    Value::Flag(false),
    "A node that overhears a flow at two distant points joins them",
);
pub(super) static QUICK_REPAIR: Parameter = Parameter::new(
    "QuickRepair",
    Kind::Flag,
    Value::Flag(false),
    "After a break a node asks its neighbours to take the route over, before anyone floods",
);
pub(super) static THIN_FLOODS: Parameter = Parameter::new(
    "ThinFloods",
    Kind::Flag,
    Value::Flag(false),
    "Distant relays pass a request on first, and one that hears enough copies stays silent",
);
pub(super) static EAGER_RETRIES: Parameter = Parameter::new(
    "EagerRetries",
    Kind::Flag,
    Value::Flag(false),
    "A search that gets no reply is repeated sooner and more often, for the same time in all",
);
pub(super) static SHORT_QUEUES: Parameter = Parameter::new(
    "ShortQueues",
    Kind::Flag,
    Value::Flag(false),
    "A node whose queue stays long drops a packet now and then, so that TCP slows down",
);
pub(super) static WARNING_TIME: Parameter = Parameter::new(
    "WarningTime",
    Kind::TIMER,
    Value::millis(1000),
    "Handover: how long before the expected break a node asks",
);
pub(super) static SHORTCUT_LIFETIME: Parameter = Parameter::new(
    "ShortcutLifetime",
    Kind::TIMER,
    Value::millis(3000),
    "Shortcuts: how long the new links must be expected to last",
);
pub(super) static FLOOD_COPIES: Parameter = Parameter::new(
    "FloodCopies",
    Kind::count(2, 255),
    Value::Count(3),
    "ThinFloods: copies of a request at which a relay gives up passing it on",
);

pub(super) fn idle_settings(idle: &mut IdleSettings) {
    idle.needs_switch(&WARNING_TIME, &HANDOVER);
    idle.needs_switch(&FLOOD_COPIES, &THIN_FLOODS);
    let detours = [&HANDOVER, &SHORTCUTS, &QUICK_REPAIR];
    idle.needs_any_switch(&SHORTCUT_LIFETIME, &detours, "Shortcuts is off");
    idle.need_wifi(&detours);
    idle.need_wifi(&[&EAGER_RETRIES]);
}
