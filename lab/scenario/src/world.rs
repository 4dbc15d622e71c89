//! The concrete movement, traffic and failures of one run.

use crate::link::Site;
use crate::outcome::{Audience, Role};
use crate::random::Random;
use crate::{Place, Track};
use sha2::{Digest, Sha256};

/// What happens in one run whatever the protocol. The simulator only replays it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct World {
    /// Simulated seconds. No waypoint, switch or traffic lies beyond.
    pub duration: f64,
    /// A node's number is its index.
    pub nodes: Vec<Node>,
    /// The unicast flows, in the order of their classes.
    pub flows: Vec<Flow>,
    pub broadcasts: Vec<Broadcast>,
    /// In the order of their classes, and then of time.
    pub exchanges: Vec<Exchange>,
    /// In ascending order.
    pub attackers: Vec<u32>,
    pub site: Site,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Node {
    /// Its place among the scenario's groups.
    pub group: usize,
    /// Empty if it has only its number.
    pub name: String,
    pub track: Track,
    /// A node is on until its first switch, which may be at time 0. Switches alternate between
    /// off and on, at strictly rising times.
    pub switches: Vec<Switch>,
    /// Whether it is a server or a client of requests. Else it is a relay, whatever its flows.
    pub role: Role,
}

impl Node {
    /// A node of the first group that is always on.
    pub fn new(track: Track) -> Self {
        Self {
            group: 0,
            name: String::new(),
            track,
            switches: Vec::new(),
            role: Role::Relay,
        }
    }

    /// A node whose place does not matter.
    pub(crate) fn anywhere() -> Self {
        Self::new(Track::starting_in([0.0; 3].into()))
    }

    /// Stands for a number that a file leaves out.
    pub(crate) fn absent(track: Track) -> Self {
        let mut node = Self::new(track);
        node.switch_off(0.0, f64::INFINITY);
        node
    }

    /// Keeps it off from `from` until `until`, besides the times when it is off already.
    pub(crate) fn switch_off(&mut self, from: f64, until: f64) {
        if from >= until {
            return;
        }
        let first = self.switches.partition_point(|switch| switch.time < from);
        let last = self.switches.partition_point(|switch| switch.time <= until);
        // Switches alternate and begin with "off", so the node is on after an even number of them.
        let off = (first % 2 == 0).then_some((from, false));
        let on = (last % 2 == 0 && until.is_finite()).then_some((until, true));
        let switches = off.into_iter().chain(on);
        self.switches
            .splice(first..last, switches.map(|(time, on)| Switch { time, on }));
    }

    /// From when it is first on until it is off for good. Either may be infinite.
    pub(crate) fn stay(&self) -> [f64; 2] {
        let entry = match self.is_on_at(0.0) {
            true => 0.0,
            false => self.switches.get(1).map_or(f64::INFINITY, |on| on.time),
        };
        let exit = self.switches.last().filter(|switch| !switch.on);
        [entry, exit.map_or(f64::INFINITY, |off| off.time)]
    }

    pub fn is_on_at(&self, time: f64) -> bool {
        let past = self.switches.partition_point(|switch| switch.time <= time);
        self.switches[..past].last().is_none_or(|switch| switch.on)
    }

    /// Whether it is on at any time before `time`.
    pub(crate) fn is_on_before(&self, time: f64) -> bool {
        self.is_on_at(0.0) || self.switches.get(1).is_some_and(|on| on.time < time)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Switch {
    pub time: f64,
    pub on: bool,
}

/// Data from one node to another, from `start` until before `stop`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Flow {
    /// Its place among the scenario's classes.
    pub class: usize,
    pub source: u32,
    pub destination: u32,
    pub start: f64,
    pub stop: f64,
    /// Bytes of application data in a packet or TCP segment.
    pub packet_size: u32,
    /// The flow ends early once it has offered this many packets or segments.
    pub max_packets: Option<u64>,
    pub kind: FlowKind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FlowKind {
    /// UDP packets at [`Flow::send_times`].
    Udp(Pace),
    /// A bulk transfer over its class's transport. `window` caps the segments in flight, if a
    /// traffic file asks for that.
    Ftp { window: Option<u32> },
}

impl Flow {
    /// When a UDP flow offers its packets. An FTP flow has no such times.
    pub fn send_times(&self) -> impl Iterator<Item = f64> + Send + use<> {
        let times = match self.kind {
            FlowKind::Udp(pace) => Some(pace.times(self.start, self.stop)),
            FlowKind::Ftp { .. } => None,
        };
        let most = self.max_packets.unwrap_or(u64::MAX);
        (0..most)
            .zip(times.into_iter().flatten())
            .map(|(_, time)| time)
    }
}

/// Packets from one node to its neighbours or to everyone, from `start` until before `stop`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Broadcast {
    pub class: usize,
    pub source: u32,
    pub audience: Audience,
    pub start: f64,
    pub stop: f64,
    pub packet_size: u32,
    pub pace: Pace,
    /// Of the waits before relays pass its packets on.
    pub seed: u64,
}

/// When the packets of a flow follow each other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pace {
    /// The mean seconds between packets while the flow sends.
    pub interval: f64,
    pub gaps: Gaps,
    pub seed: u64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gaps {
    Constant,
    /// From 0.5 to 1.5 intervals, as under ns-2's `random_ 1`.
    Jittered,
    /// A Poisson process.
    Exponential,
    /// Constant while the flow is on. It is on and off for exponential times with these means.
    OnOff {
        on: f64,
        off: f64,
    },
}

impl Pace {
    pub fn constant(interval: f64) -> Self {
        let (gaps, seed) = (Gaps::Constant, 0);
        Self {
            interval,
            gaps,
            seed,
        }
    }

    /// The first packet is at `start`.
    pub fn times(self, start: f64, stop: f64) -> impl Iterator<Item = f64> + Send + use<> {
        let mut random = Random::new(self.seed);
        // Counted in intervals, so that constant gaps gather no error of rounding.
        let (mut elapsed, mut burst_left) = (0.0, None);
        let next = move || {
            let time = start + elapsed * self.interval;
            elapsed += match self.gaps {
                Gaps::Constant => 1.0,
                Gaps::Jittered => random.uniform([0.5, 1.5]),
                Gaps::Exponential => random.exponential(1.0),
                Gaps::OnOff { on, off } => {
                    let [on, off] = [on, off].map(|seconds| seconds / self.interval);
                    let left = burst_left.get_or_insert_with(|| random.exponential(on));
                    // The wait for the next packet stands still while the flow is off.
                    let mut gap = 1.0;
                    while *left < 1.0 && start + (elapsed + gap) * self.interval < stop {
                        gap += random.exponential(off);
                        *left += random.exponential(on);
                    }
                    *left -= 1.0;
                    gap
                }
            };
            time
        };
        std::iter::repeat_with(next).take_while(move |&time| time < stop)
    }
}

/// One UDP request, which the server answers if and when it arrives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Exchange {
    pub class: usize,
    /// When the client sends the request.
    pub time: f64,
    /// The node that asks, even if it is one of the servers.
    pub client: u32,
    pub server: u32,
    /// Bytes of the request.
    pub request_size: u32,
    pub response_packets: u32,
    /// Bytes of each packet of the response.
    pub packet_size: u32,
    /// Seconds between the packets of the response.
    pub interval: f64,
}

impl World {
    pub fn node_count(&self) -> u32 {
        self.nodes.len() as u32
    }

    /// The nodes that are on at `time`, and where they are.
    pub fn present_at(&self, time: f64) -> Vec<(u32, Place)> {
        let on = (0..)
            .zip(&self.nodes)
            .filter(|(_, node)| node.is_on_at(time));
        on.map(|(number, node)| (number, node.track.place_at(time)))
            .collect()
    }

    /// The lowest and the highest corner of the box that no node leaves.
    pub fn bounds(&self) -> [Place; 2] {
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for (_, place) in self.nodes.iter().flat_map(|node| node.track.places()) {
            for (axis, metres) in <[f64; 3]>::from(place).into_iter().enumerate() {
                (low[axis], high[axis]) = (low[axis].min(metres), high[axis].max(metres));
            }
        }
        [low.into(), high.into()]
    }

    /// Bytes of application data in a unicast packet, or 0 without any.
    pub fn largest_packet(&self) -> u32 {
        let exchanged = self
            .exchanges
            .iter()
            .flat_map(|e| [e.request_size, e.packet_size]);
        let sizes = self.flows.iter().map(|flow| flow.packet_size);
        sizes.chain(exchanged).max().unwrap_or(0)
    }

    /// Unicast flows and broadcasts together.
    pub fn flow_count(&self) -> usize {
        self.flows.len() + self.broadcasts.len()
    }

    /// About how many UDP packets are offered. A flood counts once for each receiver.
    pub(crate) fn expected_packets(&self) -> f64 {
        let flows = self.flows.iter().map(|flow| match flow.kind {
            FlowKind::Udp(pace) => {
                let most = flow.max_packets.unwrap_or(u64::MAX) as f64;
                most.min((flow.stop - flow.start) / pace.interval)
            }
            FlowKind::Ftp { .. } => 0.0,
        });
        let broadcasts = self.broadcasts.iter().map(|it| {
            let receivers = match it.audience {
                Audience::Neighbours => 1,
                Audience::Everyone => self.node_count() - 1,
            };
            f64::from(receivers) * (it.stop - it.start) / it.pace.interval
        });
        let exchanges = self.exchanges.iter();
        let exchanges = exchanges.map(|it| 1.0 + f64::from(it.response_packets));
        flows.chain(broadcasts).chain(exchanges).sum()
    }

    /// By node, whether a unicast flow or an exchange starts or ends there.
    pub(crate) fn ends(&self) -> Vec<bool> {
        let mut is_end = vec![false; self.nodes.len()];
        let flows = self.flows.iter().map(|f| [f.source, f.destination]);
        let exchanges = self.exchanges.iter().map(|e| [e.client, e.server]);
        for end in flows.chain(exchanges).flatten() {
            is_end[end as usize] = true;
        }
        is_end
    }

    /// SHA-256 of the movement, the switches and the unicast traffic, in hexadecimal.
    pub fn digest(&self) -> String {
        let mut hash = Sha256::new();
        // Each record begins with its length, so no two worlds give the same bytes.
        let mut record = |values: &[f64]| {
            hash.update([values.len() as u8]);
            values.iter().for_each(|v| hash.update(v.to_le_bytes()));
        };
        record(&[self.duration]);
        for node in &self.nodes {
            record(&[(node.role == Role::Server).into()]);
            for waypoint in node.track.waypoints() {
                record(&[waypoint.time, waypoint.x, waypoint.y]);
            }
            for (time, place) in node.track.places().filter(|_| !node.track.is_flat()) {
                record(&[time, place.x, place.y, place.z]);
            }
            for switch in &node.switches {
                record(&[switch.time, switch.on.into()]);
            }
        }
        for flow in &self.flows {
            let (source, destination) = (flow.source.into(), flow.destination.into());
            let max_packets = flow.max_packets.map_or(-1.0, |count| count as f64);
            let size = flow.packet_size.into();
            record(&[
                source,
                destination,
                flow.start,
                flow.stop,
                size,
                max_packets,
            ]);
            match flow.kind {
                FlowKind::Udp(pace) if pace.gaps == Gaps::Constant => {
                    record(&[0.0, pace.interval, -1.0]);
                }
                FlowKind::Udp(pace) => record(&[0.0, pace.interval, pace.seed as f64]),
                FlowKind::Ftp { window } => record(&[1.0, 0.0, window.map_or(-1.0, f64::from)]),
            }
        }
        for exchange in &self.exchanges {
            record(&[
                exchange.time,
                exchange.client.into(),
                exchange.server.into(),
                exchange.request_size.into(),
                exchange.response_packets.into(),
                exchange.packet_size.into(),
                exchange.interval,
            ]);
        }
        format!("{:x}", hash.finalize())
    }
}
