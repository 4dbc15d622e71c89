//! The parameters of every hop-by-hop protocol.

use std::time::Duration;

use crate::config::{Kind, Parameter, Value, Values};
use crate::node::parameters::*;

pub(crate) static ALL: &[&Parameter] = &[
    &BEACON_INTERVAL,
    &NEIGHBOUR_TIMEOUT,
    &LINK_FAILURE_LIMIT,
    &MAX_QUEUE_LEN,
    &MAX_QUEUE_TIME,
    &MAX_RESENDS,
    &ENABLE_BROADCAST,
    &MAX_JITTER,
];

static BEACON_INTERVAL: Parameter = Parameter::new(
    "BeaconInterval",
    Kind::TIMER,
    Value::millis(1000),
    "Mean time between a node's beacons; each gap is half to one and a half of it",
);
static NEIGHBOUR_TIMEOUT: Parameter = Parameter::derived(
    "NeighbourTimeout",
    Kind::TIMER,
    "4.5 x BeaconInterval",
    |c| Value::Span(c.span(&BEACON_INTERVAL) * 9 / 2),
    "How long a node counts as a neighbour after its beacon",
);

pub(crate) struct Settings {
    pub beacon_interval: Duration,
    pub neighbour_timeout: Duration,
    pub link_failure_limit: u32,
    pub max_queue_len: usize,
    pub max_queue_time: Duration,
    pub max_resends: u32,
    pub enable_broadcast: bool,
    pub max_jitter: Duration,
}

impl Settings {
    pub fn new(values: &Values) -> Self {
        Self {
            beacon_interval: values.span(&BEACON_INTERVAL),
            neighbour_timeout: values.span(&NEIGHBOUR_TIMEOUT),
            link_failure_limit: values.count(&LINK_FAILURE_LIMIT),
            max_queue_len: values.count(&MAX_QUEUE_LEN) as usize,
            max_queue_time: values.span(&MAX_QUEUE_TIME),
            max_resends: values.count(&MAX_RESENDS),
            enable_broadcast: values.flag(&ENABLE_BROADCAST),
            max_jitter: values.span(&MAX_JITTER),
        }
    }
}

pub(crate) fn idle_settings(values: &Values, mac_feedback: &[bool]) -> Vec<String> {
    let lacks_feedback = !mac_feedback.is_empty() && !mac_feedback.contains(&true);
    let names = [LINK_FAILURE_LIMIT.name, MAX_RESENDS.name].into_iter();
    let idle = names.filter(|name| lacks_feedback && values.is_from_user(name));
    idle.map(|name| format!("{name} has no effect, because the node gets no feedback from a MAC"))
        .collect()
}
