//! Every output and deadline of long, seeded runs is as recorded in `fingerprints.txt`.
//!
//! A line there has two hashes and a case. The first hash is of moving networks, the second of one
//! router under arbitrary events. `MANET_ACCEPT_FINGERPRINTS=1` records them anew.

use std::fmt::{self, Debug, Write};
use std::net::Ipv4Addr;

use manet_core::attack::{Attacker, Behaviour};
use manet_core::idea::{
    Candidate, Choice, HopByHopRule, Idea, LinkStateRule, OnDemandRule, Own, Search,
    SymmetricNeighbour, Trip,
};
use manet_core::wire::Message;
use manet_core::{Config, DataPacket, Family, LinkReadings, Origin, Router, Subnet, Time};
use oorandom::Rand32;

use crate::support::*;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fingerprints.txt");
const NETWORKS: u64 = 4;
const EVENT_SEQUENCES: u64 = 12;
const NODES: usize = 16;
const AREA: [f64; 2] = [900.0, 350.0];
const RANGE: f64 = 250.0;
/// Of 100 ms each.
const TICKS: u32 = 500;
const OUTSIDE: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 1);

/// FNV-1a over debug text, which unlike `Hash` is the same on every platform.
struct Digest(u64);

impl Digest {
    fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    fn add(&mut self, value: &dyn Debug) {
        write!(self, "{value:?}").unwrap();
    }
}

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
        Ok(())
    }
}

/// An idea whose answers depend on all that it has been asked, so that one call more shows.
#[derive(Clone, Debug)]
struct Counting(u32);

impl Counting {
    fn next(&mut self, own: &Own, link: &LinkReadings) -> u32 {
        self.0 += 1 + own.queue_length % 4 + link.overheard % 4;
        self.0
    }
}

impl OnDemandRule for Counting {
    fn copy(&self) -> Box<dyn OnDemandRule> {
        Box::new(self.clone())
    }

    fn link_cost(&mut self, own: &Own, link: &LinkReadings) -> f64 {
        f64::from(self.next(own, link) % 3) + link.position.map_or(0.0, |at| at[0] / 1e3)
    }

    fn relays_request(&mut self, own: &Own, link: &LinkReadings, search: &Search) -> bool {
        !(self.next(own, link) + u32::from(search.hops)).is_multiple_of(11) && search.cost < 20.0
    }

    fn trusts(&mut self, own: &Own, link: &LinkReadings) -> Option<bool> {
        Some(self.next(own, link) % 16)
            .filter(|&draw| draw < 8)
            .map(|draw| draw > 0)
    }
}

impl HopByHopRule for Counting {
    fn copy(&self) -> Box<dyn HopByHopRule> {
        Box::new(self.clone())
    }

    fn next_hop(&mut self, own: &Own, trip: &mut Trip, neighbours: &[Candidate]) -> Choice {
        let mut links = neighbours.iter().map(|candidate| candidate.link);
        let last = links
            .clone()
            .find(|link| link.neighbour.address == trip.destination);
        let mut merit = |link: LinkReadings| (self.next(own, &link) + link.missed) % 7;
        let link = last.or_else(|| links.find(|&link| merit(link) < 2));
        link.map_or(Choice::Wait, |link| Choice::Forward(link.neighbour))
    }
}

impl LinkStateRule for Counting {
    fn copy(&self) -> Box<dyn LinkStateRule> {
        Box::new(self.clone())
    }

    fn has_costs(&self) -> bool {
        true
    }

    fn link_cost(&mut self, own: &Own, neighbour: &SymmetricNeighbour) -> f64 {
        f64::from(self.next(own, &neighbour.link) % 3) + neighbour.reception
    }

    fn choose_willingness(&mut self, own: &Own) -> Option<u8> {
        Some((own.battery * 8.0) as u8)
    }
}

/// A case is a protocol with parameters, or several joined by `+` that share a network.
fn config_of(case: &str, node: u64) -> Config {
    let choices: Vec<_> = case.split(" + ").collect();
    config(choices[node as usize % choices.len()])
}

fn router(config: &Config, seed: u64) -> Option<Router> {
    if !config.protocol().name.ends_with(" idea") {
        return Router::new(config, seed).ok();
    }
    let idea = match config.protocol().family() {
        Family::OnDemand => Idea::OnDemand(Box::new(Counting(0))),
        Family::LinkState => Idea::LinkState(Box::new(Counting(0))),
        _ => Idea::HopByHop(Box::new(Counting(0))),
    };
    Router::with_idea(config, idea, seed).ok()
}

/// Nodes that move in an area, with traffic, failures and changing queues.
struct World {
    net: Network,
    random: Rand32,
    velocities: [[f64; 2]; NODES],
    fading_db: f64,
    has_mac_feedback: bool,
    flooder: Option<Attacker>,
}

impl World {
    /// The seed also chooses the trouble: none, attackers, gateways and fading, or no MAC feedback.
    fn new(case: &str, seed: u64) -> Self {
        let routers =
            (0..NODES as u64).map(|n| router(&config_of(case, n), seed << 8 | n).unwrap());
        let mut net = Network::of(routers.collect(), &[], seed);
        net.skip_invariants();
        net.deadlines = Some(Vec::new());
        let mut random = Rand32::new(seed);
        for readings in &mut net.readings {
            let [x, y] = AREA.map(|side| side * f64::from(random.rand_float()));
            readings.position = [x, y, 0.0];
        }
        let mut world = Self {
            net,
            velocities: [(); NODES].map(|_| [(); 2].map(|_| f64::from(random.rand_float() - 0.5))),
            random,
            fading_db: 0.0,
            has_mac_feedback: seed % 4 != 3,
            flooder: None,
        };
        match seed % 4 {
            1 => world.add_attackers(seed),
            2 => world.add_gateways_and_fading(),
            _ => {}
        }
        (0..NODES).for_each(|node| world.net.switch_on(node, world.has_mac_feedback));
        world
    }

    fn add_attackers(&mut self, seed: u64) {
        let at = |seconds| Time::ZERO + ms(1000) * seconds;
        let attacker =
            |behaviour, start, stop| Attacker::new(behaviour, at(start), Some(at(stop)), seed);
        self.net.attackers.extend([
            (8, attacker(Behaviour::Blackhole { increment: 50 }, 20, 30)),
            (
                9,
                attacker(Behaviour::Blackhole { increment: 1 << 30 }, 35, 38),
            ),
            (10, attacker(Behaviour::Grayhole { drop_share: 0.6 }, 0, 40)),
            (11, attacker(Behaviour::Grayhole { drop_share: 0.6 }, 0, 20)),
        ]);
        let requests_per_second = 40.0;
        self.flooder = Some(attacker(
            Behaviour::Flooding {
                requests_per_second,
            },
            10,
            12,
        ));
    }

    fn add_gateways_and_fading(&mut self) {
        let beyond = Subnet {
            address: OUTSIDE,
            prefix_length: 24,
        };
        for gateway in [6, 7] {
            self.net.routers[gateway].set_outside(&[beyond], &[]);
        }
        self.fading_db = 3.0;
        self.net.noise = Noise {
            loss: 0.08,
            silent_loss: 0.02,
            delay: ms(15),
        };
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random.rand_range(0..limit as u32) as usize
    }

    fn move_nodes(&mut self) {
        for (readings, velocity) in self.net.readings.iter_mut().zip(&mut self.velocities) {
            for axis in 0..2 {
                readings.position[axis] += 4.0 * velocity[axis];
                if !(0.0..AREA[axis]).contains(&readings.position[axis]) {
                    velocity[axis] = -velocity[axis];
                }
            }
        }
        for (a, b) in (0..NODES).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let [from, to] = [a, b].map(|node| self.net.readings[node].position);
            let [x, y] = [0, 1].map(|axis| from[axis] - to[axis]);
            let fade = self.fading_db * f64::from(self.random.rand_float());
            let margin_db = 20.0 * (1.0 - (x * x + y * y).sqrt() / RANGE) - fade;
            self.net.set_signal(a, b, margin_db - 64.0, 0.0);
            match margin_db > 0.0 {
                true => self.net.connect(a, b),
                false => self.net.cut(a, b),
            }
        }
    }

    fn send_packets(&mut self, tick: u32) {
        for (source, destination, gap) in [(0, 1, 1), (2, 1, 3), (3, 4, 2), (4, 3, 7), (5, 99, 170)]
        {
            // The pause lets routes expire.
            if tick.is_multiple_of(gap) && !(260..300).contains(&tick) {
                self.net.send(source, destination);
            }
        }
        let (node, own) = (self.below(NODES), Origin::Local { bound_to: None });
        let (source, destination, origin) = match self.below(40) {
            0 => (address(node), Ipv4Addr::new(10, 0, 255, 255), own),
            1 => (address(node), address(self.below(NODES)), own),
            2..=5 if self.fading_db > 0.0 => (address(node), OUTSIDE, own),
            6..=9 if node == 6 || node == 7 => (OUTSIDE, address(0), Origin::Outside),
            _ => return,
        };
        let packet = DataPacket {
            source,
            destination,
            ..self.net.packet(node, 0)
        };
        self.net.offer(node, packet, origin);
    }

    fn make_trouble(&mut self, tick: u32) {
        let node = self.below(NODES);
        match self.below(200) {
            0 => self.net.reboot(node.max(8)),
            1..=4 => self.net.switch_off(node),
            5..=120 => self.net.switch_on(node, self.has_mac_feedback),
            121..=130 => self.net.readings[node].queue_length = 30 + self.below(21) as u32,
            _ => self.net.readings[node].queue_length /= 8,
        }
        self.net.readings[node].battery = 1.0 - f64::from(tick * node as u32) / 7000.0;
        let own = Subnet {
            address: address(77),
            prefix_length: 16,
        };
        while let Some(flooder) = &mut self.flooder
            && let Some(due) = flooder.deadline().filter(|&due| due <= self.net.now)
        {
            let request = Message::parse(&flooder.flood(due, own)).unwrap();
            self.net.inject(12, 77, request);
        }
    }

    fn run(mut self, digest: &mut Digest) {
        for tick in 0..TICKS {
            self.move_nodes();
            self.make_trouble(tick);
            self.send_packets(tick);
            self.net.run(ms(100));
            for entry in self.net.log.drain(..) {
                digest.add(&(entry.at.as_nanos(), entry.node, entry.output));
            }
            for router in &mut self.net.routers {
                digest.add(&(router.take_recall(), router.take_verdict()));
            }
        }
        digest.add(&self.net.deadlines);
        for router in &self.net.routers {
            digest.add(&router.table_text(self.net.now));
            digest.add(&router.link(self.net.now, neighbour(0)));
            digest.add(&router.counters().collect::<Vec<_>>());
        }
    }
}

fn line_of(case: &str) -> String {
    let (mut networks, mut alone) = (Digest::new(), Digest::new());
    (0..NETWORKS).for_each(|seed| World::new(case, seed).run(&mut networks));
    let mut random = Rand32::new(networks.0);
    for seed in 0..EVENT_SEQUENCES {
        let bytes: Vec<_> = (0..8000).map(|_| random.rand_u32() as u8).collect();
        let make = |config: &Config| {
            let idle = [true, false].map(|feedback| config.idle_settings(&[feedback]));
            alone.add(&idle);
            router(config, seed)
        };
        let mut outputs = Digest::new();
        events::play(config_of(case, seed), make, &bytes, |seen| {
            outputs.add(seen)
        });
        alone.add(&outputs.0);
    }
    format!("{:016x} {:016x} {case}\n", networks.0, alone.0)
}

#[test]
fn every_output_and_deadline_is_as_recorded() {
    let recorded = std::fs::read_to_string(FILE).unwrap();
    let lines = recorded.lines();
    let mut cases: Vec<_> = lines
        .filter_map(|line| line.splitn(3, ' ').nth(2))
        .collect();
    for protocol in manet_core::protocols() {
        if !cases.contains(&protocol.name) {
            cases.push(protocol.name);
        }
    }
    let found: Vec<_> = cases.into_iter().map(line_of).collect();
    if std::env::var_os("MANET_ACCEPT_FINGERPRINTS").is_some() {
        return std::fs::write(FILE, found.concat()).unwrap();
    }
    let changed: String = found
        .into_iter()
        .filter(|line| !recorded.contains(line))
        .collect();
    assert!(
        changed.is_empty(),
        "these cases behave differently; MANET_ACCEPT_FINGERPRINTS=1 accepts that:\n{changed}"
    );
}
