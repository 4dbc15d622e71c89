//! How long a neighbour may stay silent where the MAC can aggregate frames.
//!
//! A hidden node's aggregates last up to 5.5 ms each, and can drown seven short attempts at once.
//! A run of them also sets the neighbour's NAV, which forbids it to answer an RTS. So the failed
//! attempts must also span some time in which the neighbour was not overheard.

use std::time::Duration;

use crate::config::{Kind, Parameter, Value, Values};

pub(crate) static PARAMETERS: &[&Parameter] =
    &[&ACK_SILENCE_TIME, &CTS_SILENCE_TIME, &MAX_SILENCE_TIME];

static ACK_SILENCE_TIME: Parameter = Parameter::new(
    "AckSilenceTime",
    Kind::DELAY,
    Value::millis(30),
    "From 802.11n on: how long a neighbour that sends no ACK must be unheard before a frame fails",
);
static CTS_SILENCE_TIME: Parameter = Parameter::new(
    "CtsSilenceTime",
    Kind::DELAY,
    Value::millis(100),
    "From 802.11n on: how long a neighbour that sends no CTS must be unheard before a frame fails",
);
static MAX_SILENCE_TIME: Parameter = Parameter::new(
    "MaxSilenceTime",
    Kind::DELAY,
    Value::millis(500),
    "From 802.11n on: time without an answer after which a frame fails even if the neighbour is heard",
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub ack_silence: Duration,
    pub cts_silence: Duration,
    /// A neighbour that can be overheard may still be unable to hear this node.
    pub max_silence: Duration,
}

impl Settings {
    pub(crate) fn new(values: &Values) -> Self {
        Self {
            ack_silence: values.span(&ACK_SILENCE_TIME),
            cts_silence: values.span(&CTS_SILENCE_TIME),
            max_silence: values.span(&MAX_SILENCE_TIME),
        }
    }
}

pub(crate) fn idle_without_aggregation(values: &Values) -> Vec<String> {
    let names = PARAMETERS.iter().map(|parameter| parameter.name);
    names
        .filter(|name| values.is_from_user(name))
        .map(|name| {
            format!("{name} has no effect, because the node has no ad hoc MAC of 802.11n or later")
        })
        .collect()
}
