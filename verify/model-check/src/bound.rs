//! How much may happen in one execution, and the bounds that the project checks.

use std::str::FromStr;

use manet_core::{Config, ConfigError};

/// The bounds of the test suite.
pub const QUICK: &[&str] = &[
    "nodes=3 packets=0>x faults=1 timeouts=1",
    "nodes=3 packets=0>2 faults=1",
    "nodes=3 packets=0>2,1>2",
    "nodes=4 packets=0>3",
    "nodes=4 links=01,12,13,23 packets=0>x faults=1",
];

/// Further bounds of the test suite, for the protocols that make detours.
pub const DETOURS: &[&str] = &[
    "nodes=3 packets=0>2 faults=1 detours=1",
    "nodes=4 links=01,12,13,23 packets=0>3 detours=1",
];

/// Further bounds of the test suite, in which routes end or start at gateways.
pub const GATEWAYS: &[&str] = &[
    // A reply of a gateway waits for a timer under trust-aodv.
    "nodes=3 gateways=1,2 packets=0>o faults=1 timeouts=1",
    "nodes=3 links=01,12 gateways=2 packets=0>o,o>0",
];

/// The bounds of `manet-model-check deep`.
pub const DEEP: &[&str] = &[
    "nodes=3 links=01,12 packets=0>2 faults=1 timeouts=1",
    "nodes=3 packets=0>x timeouts=2 LinkFailure=hello",
    "nodes=3 packets=0>2,1>2 DestinationOnly=false",
    "nodes=4 packets=0>x faults=1",
    "nodes=4 links=01,02,13,23 packets=0>3 faults=1",
    "nodes=4 links=01,02,13 gateways=2,3 packets=0>o,1>o",
    "nodes=4 links=01,02,13 gateways=2,3 packets=0>o timeouts=1",
    // With its resends, dispersity-aomdv has too many states here.
    "nodes=4 links=01,02,12,13 gateways=2,3 packets=0>o faults=1 ResendWindow=0",
];

pub(crate) const MAX_NODES: usize = 5;
/// The number of a node that does not exist. Every other node relays a search for it.
pub(crate) const ABSENT: usize = MAX_NODES;
/// The number of a host beyond the gateways.
pub(crate) const OUTSIDE: usize = MAX_NODES + 1;
const MAX_PACKETS: usize = 8;

/// Delays would only use up timeouts, as the network itself delays every frame at will. A narrow
/// ring is a flood that was lost at its edge. The last two bring breaks and repairs within reach.
const PRESETS: [(&str, &str); 5] = [
    ("MaxJitter", "0"),
    ("RequestDelay", "0"),
    ("TtlStart", "35"),
    ("LinkFailureLimit", "1"),
    ("MinRepairDistance", "0"),
];

/// The limits of a search, written as `nodes=4 links=01,12,23 packets=0>3,1>x faults=1 timeouts=2`.
/// Any other `Name=value` sets a parameter of the protocols that have it.
#[derive(Clone, Debug, Default)]
pub struct Bound {
    pub(crate) nodes: usize,
    /// The pairs that are ever in range; all, if empty.
    links: Vec<(usize, usize)>,
    /// The nodes that announce the outside host, and through which its packets may come in.
    pub(crate) gateways: Vec<usize>,
    /// Source and destination of each packet, which is sent at any moment or never.
    pub(crate) packets: Vec<(usize, usize)>,
    /// Link failures that a MAC reports, and queues that fill.
    pub(crate) faults: u8,
    pub(crate) timeouts: u8,
    /// Times that a node offers a neighbour a route through another, for whatever reason.
    pub(crate) detours: u8,
    parameters: Vec<(String, String)>,
}

impl Bound {
    pub(crate) fn may_hear(&self, a: usize, b: usize) -> bool {
        let listed = |&link: &(usize, usize)| link == (a, b) || link == (b, a);
        a != b && (self.links.is_empty() || self.links.iter().any(listed))
    }

    pub(crate) fn config(&self, protocol: &str) -> Result<Config, ConfigError> {
        let mut config = Config::new(protocol)?;
        let own = self.parameters.iter().map(|(n, v)| (&n[..], &v[..]));
        for (name, value) in PRESETS.into_iter().chain(own) {
            if config.has(name) {
                config.set(name, value)?;
            }
        }
        Ok(config)
    }

    fn read(&mut self, word: &str) -> Option<()> {
        match word.split_once('=')? {
            ("nodes", count) => self.nodes = count.parse().ok()?,
            ("links", list) => self.links = pairs(list, "")?,
            ("gateways", list) => {
                self.gateways = list.split(',').map(node).collect::<Option<_>>()?
            }
            ("packets", list) => self.packets = pairs(list, ">")?,
            ("faults", count) => self.faults = count.parse().ok()?,
            ("detours", count) => self.detours = count.parse().ok()?,
            ("timeouts", count) => self.timeouts = count.parse().ok()?,
            (name, value) => {
                manet_core::parameters().iter().find(|p| p.name == name)?;
                self.parameters.push((name.into(), value.into()));
            }
        }
        Some(())
    }
}

impl FromStr for Bound {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut bound = Self::default();
        for word in text.split_whitespace() {
            bound.read(word).ok_or_else(|| {
                format!(
                    "cannot read \"{word}\"; a bound looks like \"nodes=4 links=01,12,23 \
                     packets=0>3,1>x faults=1 timeouts=2 MaxPaths=2\""
                )
            })?;
        }
        let exists = |node| node < bound.nodes;
        let is_link = |&(a, b): &_| exists(a) && exists(b);
        let is_end = |node| exists(node) || node == OUTSIDE;
        let is_packet = |&(from, to): &_| is_end(from) && (is_end(to) || to == ABSENT);
        let mut ends = bound.packets.iter().flat_map(|&(from, to)| [from, to]);
        if !(2..=MAX_NODES).contains(&bound.nodes) {
            Err(format!("a bound needs 2 to {MAX_NODES} nodes"))
        } else if !(1..=MAX_PACKETS).contains(&bound.packets.len()) {
            Err(format!("a bound needs 1 to {MAX_PACKETS} packets"))
        } else if bound.gateways.is_empty() && ends.any(|end| end == OUTSIDE) {
            Err("a packet from or to the outside needs gateways".into())
        } else if !(bound.links.iter().all(is_link)
            && bound.gateways.iter().all(|&node| exists(node))
            && bound.packets.iter().all(is_packet))
        {
            Err(format!("the nodes are numbered 0 to {}", bound.nodes - 1))
        } else {
            Ok(bound)
        }
    }
}

fn node(text: &str) -> Option<usize> {
    match text {
        "x" => Some(ABSENT),
        "o" => Some(OUTSIDE),
        _ => text.parse().ok().filter(|&node| node < MAX_NODES),
    }
}

fn pairs(list: &str, separator: &str) -> Option<Vec<(usize, usize)>> {
    let pair = |text: &str| {
        let (first, rest) = text.split_at_checked(1)?;
        Some((node(first)?, node(rest.strip_prefix(separator)?)?))
    };
    list.split(',').map(pair).collect()
}
