//! Follows every copy of every data packet, and gives each lost packet one cause.
//!
//! A copy is always in some node's custody, until an event says where it went. A packet with a
//! copy that no event and no final search accounts for is [`Cause::Unexplained`].

use std::collections::VecDeque;

use crate::bridge::Cause;

const REMEMBERED_ARRIVALS: usize = 256;

/// A packet that an application offered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Packet {
    pub flow: u32,
    pub source: u32,
    pub destination: u32,
    pub bytes: u32,
    pub sent_ns: i64,
}

/// What became of a packet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fate {
    Delivered { at_ns: i64, hops: u16 },
    Lost(Cause),
}

impl Fate {
    pub fn delay_ms(self, packet: &Packet) -> Option<f64> {
        match self {
            Self::Delivered { at_ns, .. } => Some((at_ns - packet.sent_ns) as f64 / 1e6),
            Self::Lost(_) => None,
        }
    }
}

/// Every packet in the order of sending, with its fate. A broadcast stands once for each receiver.
pub(crate) type Books = [(Packet, Fate)];

/// How well a cause explains a loss. Among equals the latest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    None,
    /// A redundant copy ended: a duplicate, or one that had reached the next hop after all.
    Redundant,
    Dropped,
    /// A copy is where the run's end found it, or is missing.
    Open,
}

struct Entry {
    packet: Packet,
    fate: Fate,
    evidence: Evidence,
    /// The node and the time of that evidence.
    site: (u32, i64),
}

#[derive(Clone, Copy)]
struct Instance {
    id: u32,
    hops: u16,
    /// The next hop has it, whether or not this node knows.
    handed_over: bool,
}

/// The copies at one node.
#[derive(Clone, Default)]
struct Custody {
    routing: Vec<Instance>,
    queue: Vec<Instance>,
    frame: Option<Instance>,
    /// The latest arrivals, of which routing may yet make copies.
    remembered: VecDeque<Instance>,
}

fn take(copies: &mut Vec<Instance>, id: u32) -> Option<Instance> {
    let index = copies.iter().position(|copy| copy.id == id)?;
    Some(copies.remove(index))
}

pub(crate) struct Ledger {
    entries: Vec<Entry>,
    nodes: Vec<Custody>,
    /// Whether routing gets back a frame that the MAC gave up on.
    takes_frames_back: bool,
    makes_late_copies: bool,
    /// Of the copy that was received last; a delivery follows its reception at once.
    arrival_hops: u16,
    clock: fn() -> i64,
}

impl Ledger {
    pub fn new(nodes: usize, takes_frames_back: bool) -> Self {
        Self {
            entries: Vec::new(),
            nodes: vec![Custody::default(); nodes],
            takes_frames_back,
            makes_late_copies: false,
            arrival_hops: 0,
            clock: || 0,
        }
    }

    /// For the times of the losses.
    pub fn with_clock(mut self, clock: fn() -> i64) -> Self {
        self.clock = clock;
        self
    }

    /// Where and when a packet was lost.
    pub fn site(&self, id: u32) -> (u32, i64) {
        self.entries[id as usize].site
    }

    /// The data packets in a node's queue and MAC.
    pub fn queue_length(&self, node: u32) -> usize {
        let custody = &self.nodes[node as usize];
        custody.queue.len() + usize::from(custody.frame.is_some())
    }

    /// For routing that may send a packet again after its frame has ended.
    pub fn with_late_copies(mut self, makes_late_copies: bool) -> Self {
        self.makes_late_copies = makes_late_copies;
        self
    }

    pub fn packet(&self, id: u32) -> Packet {
        self.entries[id as usize].packet
    }

    /// The packet in a node's MAC, if it is data.
    pub fn frame(&self, node: u32) -> Option<Packet> {
        Some(self.packet(self.frame_id(node)?))
    }

    pub fn frame_id(&self, node: u32) -> Option<u32> {
        Some(self.nodes[node as usize].frame?.id)
    }

    /// Enters a packet and returns its id.
    pub fn offered(&mut self, packet: Packet) -> u32 {
        let id = u32::try_from(self.entries.len()).expect("a run has under 2^32 packets");
        self.entries.push(Entry {
            packet,
            fate: Fate::Lost(Cause::Unexplained),
            evidence: Evidence::None,
            site: (packet.source, packet.sent_ns),
        });
        self.at(packet.source).routing.push(Instance::new(id, 0));
        id
    }

    /// Routing passed a copy down. A second copy or fragment comes into being here.
    pub fn queued(&mut self, id: u32, node: u32) {
        let custody = self.at(node);
        let hops = take(&mut custody.routing, id)
            .or_else(|| custody.queue.iter().copied().find(|copy| copy.id == id))
            .or(custody.frame.filter(|copy| copy.id == id))
            .or_else(|| {
                custody
                    .remembered
                    .iter()
                    .copied()
                    .find(|copy| copy.id == id)
            })
            .map_or(0, |copy| copy.hops);
        custody.queue.push(Instance::new(id, hops));
    }

    pub fn queue_dropped(&mut self, id: u32, node: u32, cause: Cause) {
        let copy = take(&mut self.at(node).queue, id);
        self.close(id, node, copy, cause);
    }

    /// Routing took a copy back from the queue.
    pub fn queue_recalled(&mut self, id: u32, node: u32) {
        let custody = self.at(node);
        let copy = take(&mut custody.queue, id);
        custody.routing.extend(copy);
    }

    /// The MAC took a copy from the queue.
    pub fn frame_started(&mut self, id: u32, node: u32) {
        let custody = self.at(node);
        let copy = take(&mut custody.queue, id);
        if let Some(vanished) = std::mem::replace(&mut custody.frame, copy) {
            self.note(vanished.id, node, Cause::Unexplained, Evidence::Open);
        }
    }

    /// The MAC's frame, which need not be a data packet, was acknowledged.
    pub fn frame_acknowledged(&mut self, node: u32) {
        // A MAC acknowledges a repeated sequence number without passing the frame up.
        if let Some(copy) = self.at(node).frame.take().filter(|copy| !copy.handed_over) {
            self.note(copy.id, node, Cause::FalseDuplicate, Evidence::Dropped);
        }
    }

    /// The next hop refused the MAC's frame, which is about to be queued again.
    pub fn frame_refused(&mut self, node: u32) {
        let custody = self.at(node);
        custody.routing.extend(custody.frame.take());
    }

    /// The MAC gave up on its frame.
    pub fn frame_abandoned(&mut self, node: u32, cause: Cause) {
        match self.at(node).frame.take() {
            Some(copy) if self.takes_frames_back => self.at(node).routing.push(copy),
            Some(copy) => self.close(copy.id, node, Some(copy), cause),
            None => {}
        }
    }

    /// `node` received `bytes` of a packet's payload from `sender`.
    pub fn received(&mut self, id: u32, sender: u32, node: u32, bytes: u32) {
        let frame = self.at(sender).frame.as_mut().filter(|copy| copy.id == id);
        self.arrival_hops = frame.map_or(1, |copy| {
            copy.handed_over = true;
            copy.hops.saturating_add(1)
        });
        let Entry { packet, fate, .. } = self.entries[id as usize];
        // A fragment that waits for the others, or a late copy, decides nothing.
        let spent = bytes < packet.bytes || matches!(fate, Fate::Delivered { .. });
        if node != packet.destination || !spent {
            let copy = Instance::new(id, self.arrival_hops);
            self.at(node).routing.push(copy);
            if self.makes_late_copies {
                self.at(node).remembered.push_front(copy);
                self.at(node).remembered.truncate(REMEMBERED_ARRIVALS);
            }
        }
    }

    /// Routing or IP gave up a copy.
    pub fn dropped(&mut self, id: u32, node: u32, cause: Cause) {
        let copy = take(&mut self.at(node).routing, id);
        self.close(id, node, copy, cause);
    }

    /// The destination got the packet. Returns whether for the first time.
    pub fn delivered(&mut self, id: u32, now: i64) -> bool {
        let destination = self.packet(id).destination;
        take(&mut self.at(destination).routing, id);
        let entry = &mut self.entries[id as usize];
        let first = matches!(entry.fate, Fate::Lost(_));
        if first {
            entry.fate = Fate::Delivered {
                at_ns: now,
                hops: self.arrival_hops,
            };
        }
        first
    }

    /// The run is over, and a search of `node`'s queue or routing buffer found a copy.
    pub fn remains(&mut self, id: u32, node: u32, cause: Cause) {
        let custody = self.at(node);
        match take(&mut custody.queue, id).or_else(|| take(&mut custody.routing, id)) {
            Some(_) => self.note(id, node, cause, Evidence::Open),
            // One that routing has sent, and keeps in case it must send it again.
            None => self.note(id, node, cause, Evidence::Redundant),
        }
    }

    /// The run is over, and `node`'s MAC has a frame.
    pub fn frame_remains(&mut self, node: u32, cause: Cause) {
        if let Some(copy) = self.at(node).frame.take().filter(|copy| !copy.handed_over) {
            self.note(copy.id, node, cause, Evidence::Open);
        }
    }

    /// How many packets of `flow` routing holds at `node`.
    pub fn held(&self, flow: u32, node: u32) -> usize {
        let copies = self.nodes[node as usize].routing.iter();
        copies.filter(|c| self.packet(c.id).flow == flow).count()
    }

    /// How many packets of other nodes routing holds at `node`.
    pub fn held_for_others(&self, node: u32) -> usize {
        let packets = self.nodes[node as usize]
            .routing
            .iter()
            .map(|c| self.packet(c.id));
        packets
            .filter(|p| p.source != node && p.destination != node)
            .count()
    }

    /// Every packet in the order of sending, with its fate.
    pub fn close_books(&mut self) -> Vec<(Packet, Fate)> {
        self.clock = || i64::MAX;
        for (node, custody) in (0..).zip(std::mem::take(&mut self.nodes)) {
            let missing = custody.routing.into_iter().chain(custody.queue);
            for copy in missing.chain(custody.frame) {
                self.note(copy.id, node, Cause::Unexplained, Evidence::Open);
            }
        }
        let entries = self.entries.iter();
        entries.map(|entry| (entry.packet, entry.fate)).collect()
    }

    fn at(&mut self, node: u32) -> &mut Custody {
        &mut self.nodes[node as usize]
    }

    fn close(&mut self, id: u32, node: u32, copy: Option<Instance>, cause: Cause) {
        let needed = copy.is_some_and(|copy| !copy.handed_over) && cause != Cause::FalseDuplicate;
        let evidence = if needed {
            Evidence::Dropped
        } else {
            Evidence::Redundant
        };
        self.note(id, node, cause, evidence);
    }

    fn note(&mut self, id: u32, node: u32, cause: Cause, evidence: Evidence) {
        let entry = &mut self.entries[id as usize];
        if matches!(entry.fate, Fate::Lost(_)) && evidence >= entry.evidence {
            entry.fate = Fate::Lost(cause);
            entry.evidence = evidence;
            entry.site = (node, (self.clock)());
        }
    }
}

impl Instance {
    fn new(id: u32, hops: u16) -> Self {
        Self {
            id,
            hops,
            handed_over: false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A ledger with packet 0, from node 0 to node 3.
    fn ledger(takes_frames_back: bool) -> Ledger {
        let mut ledger = Ledger::new(4, takes_frames_back);
        ledger.offered(Packet {
            flow: 0,
            source: 0,
            destination: 3,
            bytes: 100,
            sent_ns: 0,
        });
        ledger
    }

    fn start(ledger: &mut Ledger, node: u32) {
        ledger.queued(0, node);
        ledger.frame_started(0, node);
    }

    fn hop(ledger: &mut Ledger, from: u32, to: u32) {
        start(ledger, from);
        ledger.received(0, from, to, 100);
        ledger.frame_acknowledged(from);
    }

    fn fate(mut ledger: Ledger) -> Fate {
        ledger.close_books()[0].1
    }

    #[test]
    fn the_first_copy_gives_delay_and_hops() {
        let mut ledger = ledger(true);
        hop(&mut ledger, 0, 1);
        hop(&mut ledger, 1, 3);
        assert!(ledger.delivered(0, 7));
        hop(&mut ledger, 0, 3);
        assert!(!ledger.delivered(0, 9));
        assert_eq!(fate(ledger), Fate::Delivered { at_ns: 7, hops: 2 });
    }

    #[test]
    fn a_packet_that_vanishes_anywhere_is_unexplained() {
        let steps: [fn(&mut Ledger); 5] = [
            |_| {},
            |ledger| ledger.queued(0, 0),
            |ledger| start(ledger, 0),
            |ledger| hop(ledger, 0, 1),
            |ledger| hop(ledger, 0, 3),
        ];
        for step in steps {
            let mut ledger = ledger(false);
            step(&mut ledger);
            assert_eq!(fate(ledger), Fate::Lost(Cause::Unexplained));
        }
    }

    #[test]
    fn one_dropped_copy_does_not_explain_another() {
        let mut ledger = ledger(true);
        hop(&mut ledger, 0, 1);
        hop(&mut ledger, 0, 2);
        ledger.dropped(0, 1, Cause::NoRoute);
        assert_eq!(fate(ledger), Fate::Lost(Cause::Unexplained));
    }

    #[test]
    fn the_last_copy_gives_the_cause() {
        let mut ledger = ledger(true);
        hop(&mut ledger, 0, 1);
        hop(&mut ledger, 0, 2);
        ledger.dropped(0, 1, Cause::NoRoute);
        ledger.queued(0, 2);
        ledger.queue_dropped(0, 2, Cause::QueueOverflow);
        assert_eq!(fate(ledger), Fate::Lost(Cause::QueueOverflow));
    }

    #[test]
    fn lost_acknowledgements_are_not_the_cause() {
        let mut ledger = ledger(false);
        start(&mut ledger, 0);
        ledger.received(0, 0, 1, 100);
        ledger.dropped(0, 1, Cause::NoRoute);
        ledger.frame_abandoned(0, Cause::RetryLimit);
        assert_eq!(fate(ledger), Fate::Lost(Cause::NoRoute));
    }

    #[test]
    fn the_retry_limit_is_final_unless_routing_takes_the_frame_back() {
        for (takes_back, cause) in [(false, Cause::RetryLimit), (true, Cause::Unexplained)] {
            let mut ledger = ledger(takes_back);
            start(&mut ledger, 0);
            ledger.frame_abandoned(0, Cause::RetryLimit);
            assert_eq!(ledger.held(0, 0), usize::from(takes_back));
            assert_eq!(fate(ledger), Fate::Lost(cause));
        }
    }

    #[test]
    fn a_copy_found_at_the_end_outweighs_a_dropped_one() {
        let mut ledger = ledger(true);
        hop(&mut ledger, 0, 1);
        hop(&mut ledger, 0, 2);
        ledger.dropped(0, 1, Cause::Ttl);
        ledger.remains(0, 2, Cause::InFlight);
        assert_eq!(fate(ledger), Fate::Lost(Cause::InFlight));
    }

    #[test]
    fn a_lost_fragment_loses_the_packet() {
        let mut ledger = ledger(false);
        start(&mut ledger, 0);
        ledger.queued(0, 0);
        ledger.queue_dropped(0, 0, Cause::QueueOverflow);
        ledger.received(0, 0, 3, 60);
        ledger.frame_acknowledged(0);
        ledger.dropped(0, 3, Cause::BufferTimeout);
        assert_eq!(fate(ledger), Fate::Lost(Cause::QueueOverflow));
    }
}
