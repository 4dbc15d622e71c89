//! Routers joined by scripted links. The invariants are checked after every event.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use manet_core::attack::{Attacker, Reaction};
use manet_core::wire::{GeoHeader, Message, MessageKind};
use manet_core::{
    DataPacket, FailedFrame, Interface, Origin, Output, PacketId, Readings, Router, Time,
};
use oorandom::Rand32;

use super::events::is_message_of_kind;
use super::invariants::Invariants;
use super::radio::Course;
use super::{address, config, ms, neighbour, node_of};

/// How long the MAC tries before it gives up on a frame.
const RETRY_TIME: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, Debug, Default)]
pub struct Noise {
    /// The chance that a frame is lost and, apart from that, that its acknowledgement is.
    pub loss: f32,
    /// The chance that a frame vanishes without feedback, as from a full queue.
    pub silent_loss: f32,
    /// The longest extra delay, which reorders frames.
    pub delay: Duration,
}

#[derive(Clone)]
pub(super) enum Frame {
    Control { ttl: u8, bytes: Vec<u8> },
    Data(DataPacket, Option<GeoHeader>),
}

enum Event {
    Arrival { from: usize, frame: Frame },
    Failure { to: usize, frame: Frame },
    Success { to: usize },
}

pub struct Entry {
    pub at: Time,
    pub node: usize,
    pub output: Output,
    /// The data packet that the output is about.
    pub packet: Option<DataPacket>,
}

pub struct Network {
    pub now: Time,
    pub routers: Vec<Router>,
    pub readings: Vec<Readings>,
    pub noise: Noise,
    /// Messages of these kinds are lost.
    pub censored: Vec<MessageKind>,
    pub log: Vec<Entry>,
    /// The router's deadline after each event, once a test has set this.
    pub deadlines: Option<Vec<Option<Time>>>,
    /// The packets that the routers have not yet released or dropped.
    pub packets: BTreeMap<PacketId, DataPacket>,
    /// They see what arrives at their nodes before the routers do.
    pub attackers: BTreeMap<usize, Attacker>,
    pub(super) signals: BTreeMap<(usize, usize), Course>,
    /// Latency by sender and receiver.
    links: BTreeMap<(usize, usize), Duration>,
    events: BTreeMap<(Time, u64), (usize, Event)>,
    identifications: BTreeMap<(usize, usize), u16>,
    serial: u64,
    random: Rand32,
    invariants: Option<Invariants>,
}

fn interface(node: usize, mac_feedback: bool) -> Interface {
    Interface {
        id: 1,
        address: address(node),
        prefix_length: 16,
        aliases: Vec::new(),
        mac_feedback,
    }
}

impl Network {
    pub fn new(protocol: &str, links: &[(usize, usize)]) -> Self {
        let nodes: BTreeSet<_> = links.iter().flat_map(|&(a, b)| [a, b]).collect();
        Self::seeded(protocol, nodes.last().unwrap() + 1, links, 1)
    }

    /// Node 0 alone, for tests that inject what its neighbours would send.
    pub fn lonely(protocol: &str) -> Self {
        Self::seeded(protocol, 1, &[], 1)
    }

    pub fn seeded(protocol: &str, nodes: usize, links: &[(usize, usize)], seed: u64) -> Self {
        let config = config(protocol);
        let router = |node| Router::new(&config, seed.wrapping_mul(1000) ^ node).unwrap();
        Self::of((0..nodes as u64).map(router).collect(), links, seed)
    }

    pub fn of(routers: Vec<Router>, links: &[(usize, usize)], seed: u64) -> Self {
        let nodes = routers.len();
        let readings = Readings {
            queue_capacity: 50,
            network_size: nodes as u32,
            ..Readings::default()
        };
        let mut network = Self {
            now: Time::ZERO,
            routers,
            readings: vec![readings; nodes],
            noise: Noise::default(),
            censored: Vec::new(),
            log: Vec::new(),
            deadlines: None,
            packets: BTreeMap::new(),
            attackers: BTreeMap::new(),
            signals: BTreeMap::new(),
            links: BTreeMap::new(),
            events: BTreeMap::new(),
            identifications: BTreeMap::new(),
            serial: 0,
            random: Rand32::new(seed),
            invariants: Some(Invariants::new(nodes)),
        };
        (0..nodes).for_each(|node| network.switch_on(node, true));
        links.iter().for_each(|&(a, b)| network.connect(a, b));
        network
    }

    pub fn connect(&mut self, a: usize, b: usize) {
        self.connect_with(a, b, ms(1));
    }

    pub fn connect_with(&mut self, a: usize, b: usize, latency: Duration) {
        self.links.extend([((a, b), latency), ((b, a), latency)]);
    }

    pub fn cut(&mut self, a: usize, b: usize) {
        self.cut_one_way(a, b);
        self.cut_one_way(b, a);
    }

    pub fn cut_one_way(&mut self, from: usize, to: usize) {
        self.links.remove(&(from, to));
    }

    pub(super) fn reaches(&self, from: usize, to: usize) -> bool {
        self.links.contains_key(&(from, to))
    }

    pub fn allow_lower_numbers(&mut self) {
        if let Some(invariants) = &mut self.invariants {
            invariants.allow_lower_numbers();
        }
    }

    /// For runs with both forged replies and reboots, under which routes may loop.
    pub fn skip_invariants(&mut self) {
        self.invariants = None;
    }

    pub fn isolate(&mut self, node: usize) {
        self.links
            .retain(|&(from, to), _| from != node && to != node);
    }

    pub fn switch_on(&mut self, node: usize, mac_feedback: bool) {
        self.act(node, |router, now| {
            router.interface_up(now, interface(node, mac_feedback))
        });
    }

    pub fn switch_off(&mut self, node: usize) {
        self.act(node, |router, now| router.interface_down(now, 1));
    }

    pub fn reboot(&mut self, node: usize) {
        self.allow_lower_numbers();
        self.act(node, Router::reboot);
    }

    /// The next packet of a flow.
    pub fn packet(&mut self, source: usize, destination: usize) -> DataPacket {
        let counter = self
            .identifications
            .entry((source, destination))
            .or_default();
        let identification = std::mem::replace(counter, counter.wrapping_add(1));
        DataPacket {
            id: 0,
            source: address(source),
            destination: address(destination),
            protocol: 17,
            identification,
            fragment_offset: 0,
            ttl: 64,
            label: None,
        }
    }

    pub fn send(&mut self, source: usize, destination: usize) {
        let packet = self.packet(source, destination);
        self.offer(source, packet, Origin::Local { bound_to: None });
    }

    /// Sends `count` packets, four a second.
    pub fn stream(&mut self, source: usize, destination: usize, count: usize) {
        for _ in 0..count {
            self.send(source, destination);
            self.run(ms(250));
        }
    }

    pub fn offer(&mut self, node: usize, packet: DataPacket, origin: Origin) {
        let packet = self.keep(packet);
        if let Some(destination) = self.readings.get(node_of(packet.destination)) {
            self.routers[node].set_location(destination.position);
        }
        self.act(node, |router, now| router.handle_data(now, packet, origin));
    }

    /// Hands `node` a data packet as if `from` had sent it.
    pub fn inject_data(&mut self, node: usize, from: usize, packet: DataPacket) {
        self.offer(
            node,
            packet,
            Origin::Network {
                interface: 1,
                previous_hop: Some(address(from)),
            },
        );
    }

    /// Hands `node` a message as if `from` had sent it.
    pub fn inject(&mut self, node: usize, from: usize, message: Message) {
        let bytes = message.to_bytes();
        self.act(node, |router, now| {
            router.handle_control(now, neighbour(from), 30, &bytes)
        });
    }

    /// Offers node 0 a path to node 9.
    pub fn inject_path(&mut self, from: usize, sequence: u32, hops: u8, last_hop: usize) {
        let mut reply = super::reply(9, sequence, hops, 0);
        reply.extensions.last_hop = Some(address(last_hop));
        self.inject(0, from, Message::Reply(reply));
    }

    pub fn run(&mut self, span: Duration) {
        let end = self.now + span;
        let mut steps_at_this_instant = 0;
        loop {
            let timers = self.routers.iter().enumerate();
            let timer = timers
                .filter_map(|(node, router)| Some((router.deadline()?, Some(node))))
                .min();
            let event = self.events.keys().next().map(|&(at, _)| (at, None));
            let next = timer.into_iter().chain(event).min();
            let Some((at, timer)) = next.filter(|&(at, _)| at <= end) else {
                break;
            };
            steps_at_this_instant = if at > self.now {
                0
            } else {
                steps_at_this_instant + 1
            };
            assert!(
                steps_at_this_instant < 100_000,
                "time stands still at {at:?}"
            );
            self.now = self.now.max(at);
            match timer {
                Some(node) => self.act(node, Router::handle_timeout),
                None => self.next_event(),
            }
        }
        self.now = end;
    }

    /// Gives one router an event and carries out its outputs.
    pub fn act(&mut self, node: usize, event: impl FnOnce(&mut Router, Time)) {
        self.routers[node].set_readings(self.readings[node]);
        event(&mut self.routers[node], self.now);
        while let Some(output) = self.routers[node].poll_output() {
            let packet = self.carry_out(node, &output);
            self.log.push(Entry {
                at: self.now,
                node,
                output,
                packet,
            });
        }
        if let Some(deadlines) = &mut self.deadlines {
            deadlines.push(self.routers[node].deadline());
        }
        if let Some(invariants) = &mut self.invariants {
            invariants.check(node, self.routers[node].routes(self.now), self.now);
        }
    }

    pub fn keep(&mut self, packet: DataPacket) -> DataPacket {
        self.serial += 1;
        let packet = DataPacket {
            id: self.serial,
            ..packet
        };
        self.packets.insert(packet.id, packet);
        packet
    }

    fn next_event(&mut self) {
        let (_, (node, event)) = self.events.pop_first().unwrap();
        match event {
            Event::Arrival { from, ref frame } if self.is_intercepted(node, from, frame) => {}
            Event::Arrival {
                from,
                frame: Frame::Control { ttl, bytes },
            } => {
                self.act(node, |router, now| {
                    router.handle_control(now, neighbour(from), ttl, &bytes)
                });
            }
            Event::Arrival {
                from,
                frame: Frame::Data(packet, header),
            } => {
                header.inspect(|&header| self.routers[node].set_header(header));
                self.inject_data(node, from, packet);
            }
            Event::Failure { to, frame } => {
                let frame = match &frame {
                    Frame::Control { bytes, .. } => FailedFrame::Control(bytes),
                    Frame::Data(packet, header) => {
                        header.inspect(|&header| self.routers[node].set_header(header));
                        // A packet that is sent again makes no further hop.
                        let ttl = packet.ttl + 1;
                        FailedFrame::Data(self.keep(DataPacket { ttl, ..*packet }))
                    }
                };
                self.act(node, |router, now| {
                    router.handle_link_failure(now, neighbour(to), frame)
                });
            }
            Event::Success { to } => {
                self.routers[node].handle_link_success(self.now, neighbour(to))
            }
        }
    }

    fn is_intercepted(&mut self, node: usize, from: usize, frame: &Frame) -> bool {
        let Some(attacker) = self.attackers.get_mut(&node) else {
            return false;
        };
        if let Frame::Control { bytes, .. } = frame
            && let Some(bytes) = attacker.react_to_olsr(self.now, address(node), bytes)
        {
            self.transmit(node, None, Frame::Control { ttl: 1, bytes });
            return false;
        }
        match frame {
            Frame::Data(packet, _) => {
                packet.destination != address(node) && attacker.drops(self.now)
            }
            Frame::Control { bytes, .. } => match attacker.react(self.now, address(node), bytes) {
                Reaction::Answer(bytes) => {
                    self.cross(node, from, &Frame::Control { ttl: 35, bytes });
                    true
                }
                reaction => reaction == Reaction::Swallow,
            },
        }
    }

    fn carry_out(&mut self, node: usize, output: &Output) -> Option<DataPacket> {
        let (id, to, label) = match *output {
            Output::Control {
                to,
                ttl,
                kind,
                ref bytes,
                ..
            } => {
                assert!(is_message_of_kind(bytes, kind));
                if !self.censored.contains(&kind) {
                    self.transmit(
                        node,
                        to.map(node_of),
                        Frame::Control {
                            ttl,
                            bytes: bytes.clone(),
                        },
                    );
                }
                return None;
            }
            Output::Forward {
                packet,
                next_hop,
                label,
            } => (packet, Some(node_of(next_hop.address)), label),
            Output::Rebroadcast { packet, .. } => (packet, None, None),
            Output::Deliver { packet } => return Some(self.packets[&packet]),
            Output::Release { packet } | Output::Drop { packet, .. } => {
                return Some(self.packets.remove(&packet).expect("a packet ended twice"));
            }
            _ => return None,
        };
        let packet = self.packets[&id];
        let header = self.routers[node].header().filter(|_| to.is_some());
        self.transmit(
            node,
            to,
            Frame::Data(
                DataPacket {
                    label,
                    ttl: packet.ttl.saturating_sub(1),
                    ..packet
                },
                header.map(|header| GeoHeader::parse(&header.to_bytes()).unwrap()),
            ),
        );
        Some(packet)
    }

    fn transmit(&mut self, from: usize, to: Option<usize>, frame: Frame) {
        if self.happens(self.noise.silent_loss) {
            return;
        }
        let taker = to.filter(|&to| self.reaches(from, to));
        self.broadcast_frame(from, to, taker, &frame);
        let Some(to) = to else {
            for to in 0..self.routers.len() {
                self.cross(from, to, &frame);
            }
            return;
        };
        match self.cross(from, to, &frame) {
            Some(latency)
                if self.links.contains_key(&(to, from)) && !self.happens(self.noise.loss) =>
            {
                self.schedule(latency, from, Event::Success { to });
            }
            _ => self.schedule(RETRY_TIME, from, Event::Failure { to, frame }),
        }
    }

    fn cross(&mut self, from: usize, to: usize, frame: &Frame) -> Option<Duration> {
        let latency =
            *self.links.get(&(from, to))? + self.noise.delay.mul_f32(self.random.rand_float());
        if self.happens(self.noise.loss) {
            return None;
        }
        self.schedule(
            latency,
            to,
            Event::Arrival {
                from,
                frame: frame.clone(),
            },
        );
        Some(latency)
    }

    fn happens(&mut self, chance: f32) -> bool {
        self.random.rand_float() < chance
    }

    fn schedule(&mut self, wait: Duration, node: usize, event: Event) {
        self.serial += 1;
        self.events
            .insert((self.now + wait, self.serial), (node, event));
    }
}
