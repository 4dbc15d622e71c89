//! The switches of `trust-aodv`, and their values.

use crate::aodv::idle::IdleSettings;
use crate::aodv::parameters::RREQ_RATE_LIMIT;
use crate::config::{Kind, Parameter, Value};
use crate::node::parameters::WATCHDOG;

pub(super) static DEFENCES: &[&Parameter] = &[&WATCHDOG, &CHECK_REPLIES, &LIMIT_REQUESTS];
pub(super) static ALL: &[&Parameter] = &[
    &WATCHDOG,
    &CHECK_REPLIES,
    &LIMIT_REQUESTS,
    &SUSPICION_LIMIT,
    &REQUEST_LIMIT,
    &DISTRUST_TIME,
];

pub(super) static CHECK_REPLIES: Parameter = Parameter::new(
    "CheckReplies",
    Kind::Flag,
    Value::Flag(false),
    "A neighbour that replies without having relayed the request is tested with a bait",
);
pub(super) static LIMIT_REQUESTS: Parameter = Parameter::new(
    "LimitRequests",
    Kind::Flag,
    Value::Flag(false),
    "The requests of a node that starts too many are ignored",
);
pub(super) static SUSPICION_LIMIT: Parameter = Parameter::new(
    "SuspicionLimit",
    Kind::Real {
        min: 1.0,
        max: 20.0,
    },
    Value::Real(5.0),
    "Watchdog: missed packets, less a quarter for each passed on, at which a relay is distrusted",
);
pub(super) static REQUEST_LIMIT: Parameter = Parameter::derived(
    "RequestLimit",
    Kind::count(1, 200_000),
    "2 x RreqRateLimit",
    |c| Value::Count(2 * c.count(&RREQ_RATE_LIMIT)),
    "LimitRequests: most requests that one node may start in a second",
);
pub(super) static DISTRUST_TIME: Parameter = Parameter::new(
    "DistrustTime",
    Kind::TIMER,
    Value::millis(300_000),
    "How long a node is avoided after the last evidence against it",
);

pub(super) fn idle_settings(idle: &mut IdleSettings) {
    idle.needs_switch(&SUSPICION_LIMIT, &WATCHDOG);
    idle.needs_switch(&REQUEST_LIMIT, &LIMIT_REQUESTS);
    idle.needs_any_switch(&DISTRUST_TIME, DEFENCES, "no defence is on");
    idle.need_wifi(&[&WATCHDOG]);
}
