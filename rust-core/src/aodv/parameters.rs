//! The parameters of every on-demand protocol: those of RFC 3561 section 10, under the names that ns-3's
//! AODV gives them, and the engine's own.

use std::time::Duration;

use crate::config::{ConfigError, Kind, Parameter, Value, Values};
use crate::node::parameters::*;

const HOPS: Kind = Kind::count(1, 255);

pub(crate) static ALL: &[&Parameter] = &[
    &BASE,
    &ENABLE_HELLO,
    &LINK_FAILURE,
    &LINK_FAILURE_LIMIT,
    &HELLO_INTERVAL,
    &ALLOWED_HELLO_LOSS,
    &TTL_START,
    &TTL_INCREMENT,
    &TTL_THRESHOLD,
    &TIMEOUT_BUFFER,
    &NET_DIAMETER,
    &RREQ_RETRIES,
    &RREQ_RATE_LIMIT,
    &RERR_RATE_LIMIT,
    &NODE_TRAVERSAL_TIME,
    &NEXT_HOP_WAIT,
    &NET_TRAVERSAL_TIME,
    &PATH_DISCOVERY_TIME,
    &BLACK_LIST_TIMEOUT,
    &ACTIVE_ROUTE_TIMEOUT,
    &MY_ROUTE_TIMEOUT,
    &DELETE_PERIOD,
    &MAX_QUEUE_LEN,
    &MAX_QUEUE_TIME,
    &MAX_RESENDS,
    &RETURN_PACKETS,
    &REPLY_ACK,
    &GRATUITOUS_REPLY,
    &DESTINATION_ONLY,
    &ENABLE_BROADCAST,
    &MAX_JITTER,
];

pub(crate) static BASE: Parameter = Parameter::new(
    "Base",
    Kind::Choice(&["manet", "textbook"]),
    Value::Choice("manet"),
    "What the protocol builds on: aodv or aomdv (manet), or rfc-aodv or classic-aomdv (textbook)",
);
pub(crate) static ENABLE_HELLO: Parameter = Parameter::derived(
    "EnableHello",
    Kind::Flag,
    "LinkFailure is hello or both",
    |c| Value::Flag(matches!(c.choice(&LINK_FAILURE), "hello" | "both")),
    "If set while LinkFailure is auto: true means both, false means mac with no HELLO ever",
);
pub(crate) static LINK_FAILURE: Parameter = Parameter::new(
    "LinkFailure",
    Kind::Choice(&["auto", "mac", "hello", "both"]),
    Value::Choice("auto"),
    "How a break is noticed; auto is mac on ad hoc Wi-Fi and hello on other devices",
);
pub(crate) static ALLOWED_HELLO_LOSS: Parameter = Parameter::new(
    "AllowedHelloLoss",
    Kind::count(1, 1000),
    Value::Count(2),
    "HELLO intervals of silence after which a link counts as broken",
);
pub(crate) static TTL_START: Parameter = Parameter::new(
    "TtlStart",
    HOPS,
    Value::Count(1),
    "Radius of the first ring of a search",
);
pub(crate) static TTL_INCREMENT: Parameter = Parameter::new(
    "TtlIncrement",
    HOPS,
    Value::Count(2),
    "Growth of the radius from ring to ring",
);
pub(crate) static TTL_THRESHOLD: Parameter = Parameter::new(
    "TtlThreshold",
    Kind::count(0, 255),
    Value::Count(7),
    "Widest ring before the whole network is searched",
);
pub(crate) static TIMEOUT_BUFFER: Parameter = Parameter::new(
    "TimeoutBuffer",
    Kind::count(0, 255),
    Value::Count(2),
    "Hops added to a ring's radius when its timeout is worked out",
);
pub(crate) static NET_DIAMETER: Parameter = Parameter::new(
    "NetDiameter",
    HOPS,
    Value::Count(35),
    "Most hops between two nodes",
);
pub(crate) static RREQ_RETRIES: Parameter = Parameter::new(
    "RreqRetries",
    Kind::count(0, 1000),
    Value::Count(2),
    "Further searches of the whole network after the first",
);
pub(crate) static RREQ_RATE_LIMIT: Parameter = Parameter::new(
    "RreqRateLimit",
    Kind::count(1, 100_000),
    Value::Count(10),
    "Most requests that a node originates in a second",
);
pub(crate) static RERR_RATE_LIMIT: Parameter = Parameter::new(
    "RerrRateLimit",
    Kind::count(0, 100_000),
    Value::Count(10),
    "Most route errors that a node sends in a second",
);
pub(crate) static NODE_TRAVERSAL_TIME: Parameter = Parameter::new(
    "NodeTraversalTime",
    Kind::TIMER,
    Value::millis(40),
    "Cautious estimate of the time for one hop",
);
pub(crate) static NEXT_HOP_WAIT: Parameter = Parameter::derived(
    "NextHopWait",
    Kind::TIMER,
    "NodeTraversalTime + 10ms",
    |c| Value::Span(c.span(&NODE_TRAVERSAL_TIME) + Duration::from_millis(10)),
    "Wait for a RREP-ACK before the neighbour is blacklisted",
);
pub(crate) static NET_TRAVERSAL_TIME: Parameter = Parameter::derived(
    "NetTraversalTime",
    Kind::TIMER,
    "2 x NodeTraversalTime x NetDiameter",
    |c| Value::Span(2 * c.span(&NODE_TRAVERSAL_TIME) * c.count(&NET_DIAMETER)),
    "Wait for a reply to the first search of the whole network",
);
pub(crate) static PATH_DISCOVERY_TIME: Parameter = Parameter::derived(
    "PathDiscoveryTime",
    Kind::TIMER,
    "2 x NetTraversalTime",
    |c| Value::Span(2 * c.span(&NET_TRAVERSAL_TIME)),
    "How long a request is remembered, so that its copies are known",
);
pub(crate) static BLACK_LIST_TIMEOUT: Parameter = Parameter::derived(
    "BlackListTimeout",
    Kind::DELAY,
    "RreqRetries x NetTraversalTime",
    |c| Value::Span(c.count(&RREQ_RETRIES) * c.span(&NET_TRAVERSAL_TIME)),
    "How long requests are ignored from a neighbour that a reply did not reach",
);
pub(crate) static ACTIVE_ROUTE_TIMEOUT: Parameter = Parameter::new(
    "ActiveRouteTimeout",
    Kind::TIMER,
    Value::millis(3000),
    "How long a path lasts after its last use",
);
pub(crate) static MY_ROUTE_TIMEOUT: Parameter = Parameter::derived(
    "MyRouteTimeout",
    Kind::TIMER,
    "2 x max(PathDiscoveryTime, ActiveRouteTimeout)",
    |c| {
        Value::Span(
            2 * c
                .span(&PATH_DISCOVERY_TIME)
                .max(c.span(&ACTIVE_ROUTE_TIMEOUT)),
        )
    },
    "Lifetime that a destination puts in its replies",
);
pub(crate) static DELETE_PERIOD: Parameter = Parameter::derived(
    "DeletePeriod",
    Kind::TIMER,
    "5 x max(ActiveRouteTimeout, HelloInterval)",
    |c| Value::Span(5 * c.span(&ACTIVE_ROUTE_TIMEOUT).max(c.span(&HELLO_INTERVAL))),
    "How long an invalid route keeps more than its sequence number, and the wait after a reboot",
);
pub(crate) static RETURN_PACKETS: Parameter = Parameter::new(
    "ReturnPackets",
    Kind::Flag,
    Value::Flag(true),
    "A relay without a route hands a packet back towards its source instead of dropping it",
);
pub(crate) static REPLY_ACK: Parameter = Parameter::new(
    "ReplyAck",
    Kind::Flag,
    Value::Flag(true),
    "A node that uses no MAC feedback asks for a RREP-ACK, to find one-way links",
);
pub(crate) static GRATUITOUS_REPLY: Parameter = Parameter::new(
    "GratuitousReply",
    Kind::Flag,
    Value::Flag(true),
    "A relay that answers a request also gives the destination a route back",
);
pub(crate) static DESTINATION_ONLY: Parameter = Parameter::new(
    "DestinationOnly",
    Kind::Flag,
    Value::Flag(false),
    "Only the destination answers a request",
);

/// How breaks are noticed, with `EnableHello` folded into `LinkFailure`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detection {
    Auto,
    Mac,
    /// As `Mac`, and not even neighbours that expect HELLOs get any.
    MacSilent,
    Hello,
    Both,
}

impl Detection {
    pub fn trusts_mac(self, mac_feedback: bool) -> bool {
        mac_feedback && self != Self::Hello
    }

    pub fn relies_on_hellos(self, mac_feedback: bool) -> bool {
        match self {
            Self::Auto => !mac_feedback,
            Self::Hello | Self::Both => true,
            Self::Mac | Self::MacSilent => false,
        }
    }
}

pub(crate) fn detection(config: &Values) -> Detection {
    let hello = config
        .chosen(ENABLE_HELLO.name)
        .map(|_| config.flag(&ENABLE_HELLO));
    match (config.choice(&LINK_FAILURE), hello) {
        ("hello", _) => Detection::Hello,
        ("both", _) | (_, Some(true)) => Detection::Both,
        (_, Some(false)) => Detection::MacSilent,
        ("mac", None) => Detection::Mac,
        (_, None) => Detection::Auto,
    }
}

pub(crate) fn validate(config: &Values) -> Result<(), ConfigError> {
    let (mode, hello) = (config.choice(&LINK_FAILURE), config.flag(&ENABLE_HELLO));
    if mode != "auto" && hello == (mode == "mac") {
        return Err(ConfigError(format!(
            "EnableHello cannot be {hello} while LinkFailure is {mode}: set only one of them"
        )));
    }
    Ok(())
}
