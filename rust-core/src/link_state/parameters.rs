//! The parameters of OLSR. The declared defaults are those of section 18.

use std::time::Duration;

use crate::config::{ConfigError, Kind, Parameter, Value, Values};
use crate::node::parameters::*;
use crate::wire::olsr::{TimeCode, WILL_ALWAYS, WILL_DEFAULT};

pub(super) static ALL: &[&Parameter] = &[
    &HELLO_INTERVAL,
    &TC_INTERVAL,
    &MID_INTERVAL,
    &HNA_INTERVAL,
    &NEIGHBOUR_HOLD_TIME,
    &TOPOLOGY_HOLD_TIME,
    &DUPLICATE_HOLD_TIME,
    &MESSAGE_JITTER,
    &WILLINGNESS,
    &TC_REDUNDANCY,
    &MPR_COVERAGE,
    &HYSTERESIS,
    &HYSTERESIS_HIGH,
    &HYSTERESIS_LOW,
    &HYSTERESIS_SCALING,
    &LINK_NOTIFICATION,
    &QUICK_UPDATES,
    &RESCUE_PACKETS,
    &LINK_FAILURE_LIMIT,
    &MAX_QUEUE_LEN,
    &MAX_QUEUE_TIME,
    &MAX_RESENDS,
    &ENABLE_BROADCAST,
    &MPR_FLOODING,
    &MAX_JITTER,
];

/// Section 18.3: what a message says holds for this many of its intervals.
pub(super) const HOLD_INTERVALS: u32 = 3;

const HOLD_TIME: Kind = Kind::Span {
    min: Duration::from_millis(1),
    max: TimeCode::LONGEST,
};
/// Its hold time must fit a message's Vtime.
const INTERVAL: Kind = Kind::Span {
    min: Duration::from_millis(1),
    max: Duration::from_secs(1000),
};

static TC_INTERVAL: Parameter = Parameter::new(
    "TcInterval",
    INTERVAL,
    Value::millis(5000),
    "Longest time between two TC messages, which advertise a node's links to all",
);
static MID_INTERVAL: Parameter = Parameter::derived(
    "MidInterval",
    INTERVAL,
    "TcInterval",
    |c| c.get(&TC_INTERVAL),
    "Longest time between two MID messages of a node with several addresses",
);
static HNA_INTERVAL: Parameter = Parameter::derived(
    "HnaInterval",
    INTERVAL,
    "TcInterval",
    |c| c.get(&TC_INTERVAL),
    "Longest time between two HNA messages of a gateway",
);
static NEIGHBOUR_HOLD_TIME: Parameter = Parameter::derived(
    "NeighbourHoldTime",
    HOLD_TIME,
    "3 x HelloInterval",
    |c| Value::Span(HOLD_INTERVALS * c.span(&HELLO_INTERVAL)),
    "How long a HELLO is valid",
);
static TOPOLOGY_HOLD_TIME: Parameter = Parameter::derived(
    "TopologyHoldTime",
    HOLD_TIME,
    "3 x TcInterval",
    |c| Value::Span(HOLD_INTERVALS * c.span(&TC_INTERVAL)),
    "How long a TC message is valid",
);
static DUPLICATE_HOLD_TIME: Parameter = Parameter::new(
    "DuplicateHoldTime",
    Kind::TIMER,
    Value::millis(30_000),
    "How long a node remembers a flooded message",
);
static MESSAGE_JITTER: Parameter = Parameter::derived(
    "MessageJitter",
    Kind::DELAY,
    "HelloInterval / 4",
    |c| Value::Span(c.span(&HELLO_INTERVAL) / 4),
    "Most by which a periodic message comes early, and a forwarded one waits",
);
static WILLINGNESS: Parameter = Parameter::new(
    "Willingness",
    Kind::count(0, WILL_ALWAYS as u32),
    Value::Count(WILL_DEFAULT as u32),
    "How readily the node becomes a multipoint relay (MPR), from 0 for never to 7 for always",
);
static TC_REDUNDANCY: Parameter = Parameter::new(
    "TcRedundancy",
    Kind::count(0, 2),
    Value::Count(0),
    "A TC lists the node's MPR selectors (0), its MPRs too (1), or all its neighbours (2)",
);
static MPR_COVERAGE: Parameter = Parameter::new(
    "MprCoverage",
    Kind::count(1, 255),
    Value::Count(1),
    "MPRs that should reach each two-hop neighbour",
);
static HYSTERESIS: Parameter = Parameter::new(
    "Hysteresis",
    Kind::Flag,
    Value::Flag(false),
    "A link is used only while its quality, a moving average of the packets heard, is good",
);
static HYSTERESIS_HIGH: Parameter = Parameter::new(
    "HysteresisHigh",
    Kind::Real {
        min: 0.0,
        max: 0.99,
    },
    Value::Real(0.8),
    "Quality above which a link is taken into use",
);
static HYSTERESIS_LOW: Parameter = Parameter::new(
    "HysteresisLow",
    Kind::SHARE,
    Value::Real(0.3),
    "Quality below which a link counts as lost",
);
static HYSTERESIS_SCALING: Parameter = Parameter::new(
    "HysteresisScaling",
    Kind::Real {
        min: 0.01,
        max: 1.0,
    },
    Value::Real(0.5),
    "Weight of the latest packet in a link's quality",
);
static LINK_NOTIFICATION: Parameter = Parameter::new(
    "LinkNotification",
    Kind::Flag,
    Value::Flag(false),
    "A link counts as lost as soon as the MAC gives up on it",
);
static QUICK_UPDATES: Parameter = Parameter::new(
    "QuickUpdates",
    Kind::Flag,
    Value::Flag(false),
    "A break, a loop or a two-hop neighbour without an MPR brings the next HELLO or TC forward",
);
static RESCUE_PACKETS: Parameter = Parameter::new(
    "RescuePackets",
    Kind::Flag,
    Value::Flag(false),
    "A packet that meets a break is sent again, and one without a sound route waits",
);
static MPR_FLOODING: Parameter = Parameter::new(
    "MprFlooding",
    Kind::Flag,
    Value::Flag(false),
    "Only MPRs pass flooded data on, and not every node",
);

/// Section 14.3.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hysteresis {
    pub high: f64,
    pub low: f64,
    pub scaling: f64,
}

pub(super) struct Settings {
    pub hello_interval: Duration,
    pub tc_interval: Duration,
    pub mid_interval: Duration,
    pub hna_interval: Duration,
    pub neighbour_hold_time: Duration,
    pub topology_hold_time: Duration,
    pub duplicate_hold_time: Duration,
    pub message_jitter: Duration,
    pub willingness: u8,
    pub tc_redundancy: u32,
    pub mpr_coverage: u32,
    pub hysteresis: Option<Hysteresis>,
    /// `None` without link-layer notification.
    pub link_failure_limit: Option<u32>,
    pub quick_updates: bool,
    pub rescue_packets: bool,
    pub max_queue_len: usize,
    pub max_queue_time: Duration,
    pub max_resends: u32,
    pub enable_broadcast: bool,
    pub mpr_flooding: bool,
    pub max_jitter: Duration,
}

impl Settings {
    pub fn new(values: &Values) -> Self {
        let hysteresis = Hysteresis {
            high: values.real(&HYSTERESIS_HIGH),
            low: values.real(&HYSTERESIS_LOW),
            scaling: values.real(&HYSTERESIS_SCALING),
        };
        let link_failure_limit = values.count(&LINK_FAILURE_LIMIT);
        Self {
            hello_interval: values.span(&HELLO_INTERVAL),
            tc_interval: values.span(&TC_INTERVAL),
            mid_interval: values.span(&MID_INTERVAL),
            hna_interval: values.span(&HNA_INTERVAL),
            neighbour_hold_time: values.span(&NEIGHBOUR_HOLD_TIME),
            topology_hold_time: values.span(&TOPOLOGY_HOLD_TIME),
            duplicate_hold_time: values.span(&DUPLICATE_HOLD_TIME),
            message_jitter: values.span(&MESSAGE_JITTER),
            willingness: values.count(&WILLINGNESS) as u8,
            tc_redundancy: values.count(&TC_REDUNDANCY),
            mpr_coverage: values.count(&MPR_COVERAGE),
            hysteresis: values.flag(&HYSTERESIS).then_some(hysteresis),
            link_failure_limit: values
                .flag(&LINK_NOTIFICATION)
                .then_some(link_failure_limit),
            quick_updates: values.flag(&QUICK_UPDATES),
            rescue_packets: values.flag(&RESCUE_PACKETS),
            max_queue_len: values.count(&MAX_QUEUE_LEN) as usize,
            max_queue_time: values.span(&MAX_QUEUE_TIME),
            max_resends: values.count(&MAX_RESENDS),
            enable_broadcast: values.flag(&ENABLE_BROADCAST),
            mpr_flooding: values.flag(&MPR_FLOODING),
            max_jitter: values.span(&MAX_JITTER),
        }
    }
}

pub(super) fn validate(values: &Values) -> Result<(), ConfigError> {
    // Section 18.1.
    for [hold, interval] in [
        [&NEIGHBOUR_HOLD_TIME, &HELLO_INTERVAL],
        [&TOPOLOGY_HOLD_TIME, &TC_INTERVAL],
    ] {
        let span = values.span(hold);
        if span <= values.span(interval) || span > TimeCode::LONGEST {
            return Err(ConfigError(format!(
                "{} cannot be {} while {} is {}: it must be longer than that, and at most {}",
                hold.name,
                values.get(hold),
                interval.name,
                values.get(interval),
                Value::Span(TimeCode::LONGEST)
            )));
        }
    }
    let [low, high] = [&HYSTERESIS_LOW, &HYSTERESIS_HIGH].map(|it| values.real(it));
    if low > high {
        return Err(ConfigError(format!(
            "HysteresisLow cannot be {low} while HysteresisHigh is {high}: it must not be higher"
        )));
    }
    Ok(())
}

pub(super) fn idle_settings(values: &Values, mac_feedback: &[bool]) -> Vec<String> {
    let is_off = |flag: &Parameter| (!values.flag(flag)).then(|| format!("{} is false", flag.name));
    let lacks_feedback = !mac_feedback.is_empty() && !mac_feedback.contains(&true);
    let no_feedback = || lacks_feedback.then(|| "the node gets no feedback from a MAC".to_owned());
    let notifies = values.flag(&LINK_NOTIFICATION);
    let reasons = [
        (&HYSTERESIS_HIGH, is_off(&HYSTERESIS)),
        (&HYSTERESIS_LOW, is_off(&HYSTERESIS)),
        (&HYSTERESIS_SCALING, is_off(&HYSTERESIS)),
        (&LINK_NOTIFICATION, no_feedback().filter(|_| notifies)),
        (
            &LINK_FAILURE_LIMIT,
            is_off(&LINK_NOTIFICATION).or(no_feedback()),
        ),
        (&MAX_QUEUE_LEN, is_off(&RESCUE_PACKETS)),
        (&MAX_QUEUE_TIME, is_off(&RESCUE_PACKETS)),
        (&MAX_RESENDS, is_off(&RESCUE_PACKETS).or(no_feedback())),
    ];
    let set = reasons
        .into_iter()
        .filter(|(it, _)| values.is_from_user(it.name));
    set.filter_map(|(it, reason)| Some(format!("{} has no effect, because {}", it.name, reason?)))
        .collect()
}
