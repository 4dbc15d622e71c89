//! Sends the broadcasts of a run, and gives each intended receiver that misses one a cause.
//!
//! Each copy that a node makes ends on the air, is dropped, or is found at the end of the run. If
//! one does none of these, all who miss its packet are [`Cause::Unexplained`].

use std::collections::BTreeMap;
use std::ops::Range;

use manet_core::Time;
use manet_core::attack::{Attacker, Behaviour};
use manet_core::flooding::FloodRelay;
use manet_scenario::outcome::Audience;
use manet_scenario::{Broadcast, World};

use crate::bridge::{AttackPlan, Cause, Due};
use crate::ledger::{Fate, Packet};
use crate::nanoseconds;
use crate::tally::FlowCounts;
use crate::topology::Topology;
use crate::traffic::Times;

pub(crate) struct Broadcasts {
    flows: Vec<Source>,
    /// By id.
    packets: Vec<Sent>,
    /// Those of one packet stand together, in the order of the nodes.
    receivers: Vec<(Packet, Fate)>,
    /// By flow and node.
    relays: BTreeMap<[u32; 2], FloodRelay>,
    attackers: BTreeMap<u32, Attacker>,
    /// By node, the packet that its MAC is about to send.
    frames: Vec<Option<u32>>,
    end_ns: i64,
}

pub(crate) struct BroadcastBooks {
    pub flows: Vec<FlowCounts>,
    pub receivers: Vec<(Packet, Fate)>,
}

struct Source {
    flow: Broadcast,
    times: Times,
    counts: FlowCounts,
}

struct Sent {
    flow: u32,
    sequence: u32,
    receivers: Range<usize>,
    /// The copies that have not ended.
    open_copies: u32,
}

/// How near to a receiver a loss to that cause has happened. The nearest explains the miss.
fn nearness(cause: Cause) -> u8 {
    match cause {
        Cause::NoRoute | Cause::NotReached => 0,
        Cause::OnAir => 2,
        _ => 1,
    }
}

fn time(nanoseconds: i64) -> Time {
    Time::from_nanos(nanoseconds as u64)
}

impl Broadcasts {
    pub fn new(world: &World, attack: &AttackPlan) -> Self {
        let source = |&flow: &Broadcast| Source {
            flow,
            times: Box::new(flow.pace.times(flow.start, flow.stop)),
            counts: FlowCounts::default(),
        };
        let AttackPlan {
            increment,
            drop_share,
            requests_per_second,
            ..
        } = *attack;
        let behaviour = Behaviour::new(&attack.kind, increment, drop_share, requests_per_second);
        let behaviour = behaviour.expect("a valid scenario has a valid attack");
        let seed = world.broadcasts.first().map_or(0, |flow| flow.seed);
        let attacker = |&node: &u32| {
            let (start, stop) = (time(attack.start_ns), Some(time(attack.stop_ns)));
            (
                node,
                Attacker::new(
                    behaviour,
                    start,
                    stop,
                    seed.wrapping_mul(u64::from(node) + 1),
                ),
            )
        };
        Self {
            flows: world.broadcasts.iter().map(source).collect(),
            packets: Vec::new(),
            receivers: Vec::new(),
            relays: BTreeMap::new(),
            attackers: attack.nodes.iter().map(attacker).collect(),
            frames: vec![None; world.nodes.len()],
            end_ns: nanoseconds(world.duration),
        }
    }

    /// The first packet of each flow.
    pub fn start(&mut self) -> Vec<Due> {
        (0..self.flows.len() as u32)
            .map(|flow| self.advance(flow))
            .collect()
    }

    /// The next packet of `flow`.
    pub fn advance(&mut self, flow: u32) -> Due {
        let source = &mut self.flows[flow as usize];
        let next = source.times.next().map(nanoseconds);
        let due = |at_ns| Due {
            flow,
            node: source.flow.source,
            at_ns,
        };
        next.filter(|&at_ns| at_ns < self.end_ns)
            .map_or(Due::NEVER, due)
    }

    pub fn flow_of(&self, id: u32) -> Broadcast {
        self.flows[self.packets[id as usize].flow as usize].flow
    }

    /// Enters a packet for the honest nodes that are on, or for those of them that hear the source.
    /// Returns its id, and whether its source is on to send it.
    pub fn offer(&mut self, flow: u32, now: i64, topology: &mut Topology) -> (u32, bool) {
        let Source {
            flow: details,
            counts,
            ..
        } = &mut self.flows[flow as usize];
        let (source, is_on) = (details.source, topology.is_alive(details.source));
        let (candidates, has_path) = match details.audience {
            Audience::Neighbours => (topology.hearers(source, now), None),
            Audience::Everyone => (
                (0..self.frames.len() as u32)
                    .filter(|&node| node != source)
                    .collect(),
                Some(topology.flooded_from(source, now)),
            ),
        };
        let first = self.receivers.len();
        let is_intended =
            |node: &u32| topology.is_alive(*node) && !self.attackers.contains_key(node);
        for destination in candidates.into_iter().filter(is_intended) {
            let is_reachable = is_on && has_path.as_ref().is_none_or(|it| it[destination as usize]);
            counts.reachable += u64::from(is_reachable);
            let cause = match (is_on, is_reachable) {
                (false, _) => Cause::DeadNode,
                (_, false) => Cause::NoRoute,
                _ => Cause::NotReached,
            };
            let packet = Packet {
                flow,
                source,
                destination,
                bytes: details.packet_size,
                sent_ns: now,
            };
            self.receivers.push((packet, Fate::Lost(cause)));
        }
        self.packets.push(Sent {
            flow,
            sequence: counts.sent as u32,
            receivers: first..self.receivers.len(),
            open_copies: is_on.into(),
        });
        counts.sent += 1;
        (self.packets.len() as u32 - 1, is_on)
    }

    /// The MAC took a copy from the queue.
    pub fn frame_started(&mut self, id: u32, node: u32) {
        self.frames[node as usize] = Some(id);
    }

    /// A frame of `node`, which need not be a broadcast, is on the air for that span.
    pub fn transmitted(&mut self, node: u32, span: Range<i64>, topology: &mut Topology) {
        let Some(id) = self.frames[node as usize].take() else {
            return;
        };
        if !topology.is_alive(node) {
            return self.dropped(id, node, Cause::DeadNode, span.start, topology);
        }
        let flow = self.packets[id as usize].flow;
        self.flows[flow as usize].counts.data_transmissions += 1;
        if span.end >= self.end_ns {
            return self.remains(id);
        }
        self.packets[id as usize].open_copies -= 1;
        for near in topology.hearers(node, span.start) {
            let is_on = topology.is_alive(near);
            self.blame(id, near, if is_on { Cause::OnAir } else { Cause::DeadNode });
        }
    }

    /// `node` gave up its copy. That explains the misses of its neighbours, or at the source all.
    pub fn dropped(&mut self, id: u32, node: u32, cause: Cause, now: i64, topology: &mut Topology) {
        self.packets[id as usize].open_copies -= 1;
        if node == self.flow_of(id).source {
            return self.replace(id, |before| before == Cause::NotReached, cause);
        }
        for near in topology.hearers(node, now) {
            self.blame(id, near, cause);
        }
    }

    /// The run ends before a copy does, which could yet have reached those with a path.
    pub fn remains(&mut self, id: u32) {
        self.packets[id as usize].open_copies -= 1;
        self.replace(id, |before| before == Cause::NotReached, Cause::InFlight);
    }

    /// The run is over, and `node`'s MAC has a frame.
    pub fn frame_remains(&mut self, node: u32) {
        if let Some(id) = self.frames[node as usize].take() {
            self.remains(id);
        }
    }

    /// Returns whether `node` is an intended receiver, and has the packet for the first time.
    pub fn deliver(&mut self, id: u32, node: u32, hops: u16, at_ns: i64) -> bool {
        let Some(place) = self.place_of(id, node) else {
            return false;
        };
        let (packet, fate) = &mut self.receivers[place];
        let (counts, bytes) = (
            &mut self.flows[packet.flow as usize].counts,
            u64::from(packet.bytes),
        );
        let is_first = matches!(fate, Fate::Lost(_));
        counts.arrived_bytes += bytes;
        counts.duplicates += u64::from(!is_first);
        if is_first {
            *fate = Fate::Delivered { at_ns, hops };
            counts.good_bytes += bytes;
        }
        is_first
    }

    /// When `node` queues a copy of the packet that it has received, if it does.
    pub fn relay(
        &mut self,
        id: u32,
        node: u32,
        ttl: u8,
        now: i64,
        topology: &mut Topology,
    ) -> Option<i64> {
        let (details, Sent { flow, sequence, .. }) = (self.flow_of(id), &self.packets[id as usize]);
        if details.audience == Audience::Neighbours || node == details.source {
            return None;
        }
        let new = || FloodRelay::new(details.seed, node.into());
        let wait = self
            .relays
            .entry([*flow, node])
            .or_insert_with(new)
            .on_packet(*sequence, ttl)?;
        let at_ns = now + wait.as_nanos() as i64;
        self.packets[id as usize].open_copies += 1;
        if self
            .attackers
            .get_mut(&node)
            .is_some_and(|it| it.drops(time(now)))
        {
            self.dropped(id, node, Cause::Attacker, now, topology);
            return None;
        }
        if at_ns >= self.end_ns {
            self.remains(id);
            return None;
        }
        Some(at_ns)
    }

    pub fn close_books(&mut self) -> BroadcastBooks {
        for id in 0..self.packets.len() as u32 {
            if self.packets[id as usize].open_copies > 0 {
                self.replace(id, |_| true, Cause::Unexplained);
            }
        }
        BroadcastBooks {
            flows: self.flows.iter().map(|it| it.counts).collect(),
            receivers: std::mem::take(&mut self.receivers),
        }
    }

    fn place_of(&self, id: u32, node: u32) -> Option<usize> {
        let span = self.packets[id as usize].receivers.clone();
        let found = self.receivers[span.clone()].binary_search_by_key(&node, |it| it.0.destination);
        Some(span.start + found.ok()?)
    }

    fn blame(&mut self, id: u32, node: u32, cause: Cause) {
        if let Some(place) = self.place_of(id, node)
            && let Fate::Lost(before) = &mut self.receivers[place].1
            && nearness(cause) >= nearness(*before)
        {
            *before = cause;
        }
    }

    fn replace(&mut self, id: u32, is_replaced: impl Fn(Cause) -> bool, cause: Cause) {
        for (_, fate) in &mut self.receivers[self.packets[id as usize].receivers.clone()] {
            if matches!(*fate, Fate::Lost(before) if is_replaced(before)) {
                *fate = Fate::Lost(cause);
            }
        }
    }
}
