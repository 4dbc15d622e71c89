//! The parameters that several families share.

use crate::config::{Kind, Parameter, Value};

pub(crate) static LINK_FAILURE_LIMIT: Parameter = Parameter::new(
    "LinkFailureLimit",
    Kind::count(1, 100),
    Value::Count(2),
    "Frames in a row that the MAC must give up on before the link counts as broken",
);
pub(crate) static HELLO_INTERVAL: Parameter = Parameter::new(
    "HelloInterval",
    Kind::TIMER,
    Value::millis(1000),
    "Longest time between two HELLOs of a node; in AODV, of one on an active route",
);
pub(crate) static MAX_QUEUE_LEN: Parameter = Parameter::new(
    "MaxQueueLen",
    Kind::count(1, 1_000_000),
    Value::Count(64),
    "Most packets that wait for a route",
);
pub(crate) static MAX_QUEUE_TIME: Parameter = Parameter::new(
    "MaxQueueTime",
    Kind::TIMER,
    Value::millis(30_000),
    "Longest wait of a packet for a route",
);
pub(crate) static MAX_RESENDS: Parameter = Parameter::new(
    "MaxResends",
    Kind::count(0, 255),
    Value::Count(5),
    "Times that a node sends a packet again after the MAC gave up on it",
);
pub(crate) static ENABLE_BROADCAST: Parameter = Parameter::new(
    "EnableBroadcast",
    Kind::Flag,
    Value::Flag(true),
    "Data sent to the subnet's broadcast address is flooded as far as its TTL allows",
);
pub(crate) static MAX_JITTER: Parameter = Parameter::new(
    "MaxJitter",
    Kind::DELAY,
    Value::millis(10),
    "Longest random wait before a broadcast",
);
pub(crate) static WATCHDOG: Parameter = Parameter::new(
    "Watchdog",
    Kind::Flag,
    Value::Flag(false),
    "The node listens whether its neighbours pass on the packets that they take",
);
