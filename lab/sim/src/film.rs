//! Records what happens in a run, for `manet replay`.
//!
//! This module serves the tool, and any release may change it.

use std::collections::BTreeMap;

use manet_scenario::{Flow, World};
use serde::{Deserialize, Serialize};

use crate::bridge::Cause;
use crate::ledger::{Fate, Packet};
use crate::nanoseconds;

/// The file among a run's traces.
pub const FILE: &str = "film.json";
pub const TICKS_PER_SECOND: i64 = 10_000;
/// A link that fails again within this time has not broken anew.
const SAME_BREAK_NS: i64 = 500_000_000;
/// A packet that went round a loop shows its first hops only.
const MAX_HOPS: usize = 80;

/// Each event begins with its time in ticks, and the node. A node of -1 stands for none or all.
/// What lasts, such as a route, is also given as it was when the film begins.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Film {
    pub packets: Vec<Journey>,
    /// Further: 0 for a RREQ, 1 for a RREP, 2 for a RERR, 3 for a HELLO, 4 for the rest.
    pub control: Vec<[i64; 3]>,
    /// Further: the neighbour that the MAC gave up on.
    pub breaks: Vec<[i64; 3]>,
    /// Further: how full the queue is, in quarters.
    pub queues: Vec<[i64; 3]>,
    /// Further: 1 for on, 0 for off.
    pub switches: Vec<[i64; 3]>,
    /// Further: destination, next hop and hops. Only routes to where data goes are kept.
    pub routes: Vec<[i64; 5]>,
    /// Further: the suspect, and 1 if it is trusted again.
    pub verdicts: Vec<[i64; 4]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Journey {
    /// Its place among the scenario's classes.
    pub class: usize,
    pub source: u32,
    pub destination: u32,
    pub sent: i64,
    /// When and where it arrived or was lost.
    pub ended: i64,
    pub node: u32,
    /// The column of `runs.csv` that counts it, if it was lost.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
    /// Time of arrival, sender and receiver.
    pub hops: Vec<[i64; 3]>,
    /// The same for each frame of it that a MAC gave up on.
    pub failures: Vec<[i64; 3]>,
}

pub(crate) struct Camera {
    span: [i64; 2],
    end_ns: i64,
    /// By node.
    queue_lengths: Vec<usize>,
    is_destination: Vec<bool>,
    film: Film,
    hops: BTreeMap<u32, Vec<[i64; 3]>>,
    failures: BTreeMap<u32, Vec<[i64; 3]>>,
    last_breaks: BTreeMap<[u32; 2], i64>,
    quarters: Vec<i64>,
    routes: BTreeMap<[u32; 2], [i64; 2]>,
}

fn ticks(nanoseconds: i64) -> i64 {
    nanoseconds / (1_000_000_000 / TICKS_PER_SECOND)
}

impl Camera {
    pub fn new(span_s: [f64; 2], world: &World, queue_lengths: Vec<usize>) -> Self {
        let mut is_destination = vec![false; world.nodes.len()];
        let asked = world.exchanges.iter().flat_map(|e| [e.client, e.server]);
        for node in world.flows.iter().map(|flow| flow.destination).chain(asked) {
            is_destination[node as usize] = true;
        }
        Self {
            span: span_s.map(nanoseconds),
            end_ns: nanoseconds(world.duration),
            queue_lengths,
            is_destination,
            film: Film::default(),
            hops: BTreeMap::new(),
            failures: BTreeMap::new(),
            last_breaks: BTreeMap::new(),
            quarters: vec![0; world.nodes.len()],
            routes: BTreeMap::new(),
        }
    }

    fn is_rolling(&self, now: i64) -> bool {
        (self.span[0]..=self.span[1]).contains(&now)
    }

    pub fn hop(&mut self, id: u32, [from, to]: [u32; 2], now: i64) {
        let hops = self.hops.entry(id).or_default();
        if now <= self.span[1] && hops.len() < MAX_HOPS {
            hops.push([ticks(now), from.into(), to.into()]);
        }
    }

    pub fn control(&mut self, node: u32, kind: usize, now: i64) {
        if self.is_rolling(now) {
            self.film
                .control
                .push([ticks(now), node.into(), kind as i64]);
        }
    }

    /// `id` is that of the data packet in the frame, if it holds one.
    pub fn gave_up(&mut self, id: Option<u32>, link @ [node, to]: [u32; 2], now: i64) {
        let failures = id.map(|id| self.failures.entry(id).or_default());
        if let Some(failures) = failures.filter(|known| known.len() < MAX_HOPS) {
            failures.push([ticks(now), node.into(), to.into()]);
        }
        let last = self.last_breaks.insert(link, now);
        if self.is_rolling(now) && last.is_none_or(|last| now - last > SAME_BREAK_NS) {
            self.film.breaks.push([ticks(now), node.into(), to.into()]);
        }
    }

    /// A queue must shrink by more than a quarter to show it, or one at the brim would flicker.
    pub fn queue(&mut self, node: u32, packets: usize, now: i64) {
        let quarters = (4 * packets / self.queue_lengths[node as usize]).min(4) as i64;
        let shown = &mut self.quarters[node as usize];
        let has_changed =
            quarters > *shown || quarters < *shown - 1 || packets <= 1 && *shown > quarters;
        if has_changed && now <= self.span[1] {
            *shown = quarters;
            self.film.queues.push([ticks(now), node.into(), quarters]);
        }
    }

    pub fn switch(&mut self, node: u32, is_on: bool, now: i64) {
        self.film
            .switches
            .push([ticks(now), node.into(), is_on.into()]);
    }

    pub fn route(&mut self, ends @ [node, to]: [u32; 2], way @ [hop, hops]: [i64; 2], now: i64) {
        let matters = self.is_destination.get(to as usize) == Some(&true) && now <= self.span[1];
        if matters && self.routes.insert(ends, way) != Some(way) {
            self.film
                .routes
                .push([ticks(now), node.into(), to.into(), hop, hops]);
        }
    }

    pub fn verdict(&mut self, [node, suspect]: [u32; 2], is_trusted: bool, now: i64) {
        let event = [ticks(now), node.into(), suspect.into(), is_trusted.into()];
        self.film.verdicts.push(event);
    }

    /// Since when `node` has been off at the tick `time`, if it is.
    fn off_since(&self, node: u32, time: i64) -> Option<i64> {
        let own = self.film.switches.iter().rev();
        let own = own.filter(|it| it[1] == i64::from(node) && it[0] <= time);
        own.take_while(|it| it[2] == 0).last().map(|it| it[0])
    }

    /// `site` gives the node and the time at which a lost packet ended.
    pub fn finish(
        mut self,
        books: &[(Packet, Fate)],
        flows: &[Flow],
        site: impl Fn(u32) -> (u32, i64),
    ) -> Film {
        for (id, (packet, fate)) in (0..).zip(books) {
            let (cause, (node, ended)): (Option<Cause>, _) = match *fate {
                Fate::Delivered { at_ns, .. } => (None, (packet.destination, at_ns)),
                Fate::Lost(cause) => (Some(cause), site(id)),
            };
            let (sent, mut ended) = (ticks(packet.sent_ns), ticks(ended.min(self.end_ns)));
            let hops = self.hops.remove(&id).unwrap_or_default();
            // The books learn of such a loss only when a timer of the dead node runs out.
            let is_dead = cause == Some(Cause::DeadNode);
            if let Some(off) = is_dead.then(|| self.off_since(node, ended)).flatten() {
                ended = off.max(hops.last().map_or(sent, |hop| hop[0]));
            }
            if packet.sent_ns <= self.span[1] && ended >= ticks(self.span[0]) {
                self.film.packets.push(Journey {
                    class: flows[packet.flow as usize].class,
                    source: packet.source,
                    destination: packet.destination,
                    sent,
                    ended,
                    node,
                    cause: cause.map(|cause| cause.metric().to_owned()),
                    hops,
                    failures: self.failures.remove(&id).unwrap_or_default(),
                });
            }
        }
        let start = ticks(self.span[0]);
        keep_latest_before(&mut self.film.routes, start, |event| [event[1], event[2]]);
        keep_latest_before(&mut self.film.queues, start, |event| [event[1], 0]);
        self.film
    }
}

/// Of the events before `start`, keeps the last about each subject.
fn keep_latest_before<const N: usize>(
    events: &mut Vec<[i64; N]>,
    start: i64,
    subject: impl Fn(&[i64; N]) -> [i64; 2],
) {
    let earlier = events.drain(..events.partition_point(|event| event[0] < start));
    let latest: BTreeMap<_, _> = earlier.map(|event| (subject(&event), event)).collect();
    let mut kept: Vec<_> = latest.into_values().collect();
    kept.sort_unstable();
    events.splice(..0, kept);
}
