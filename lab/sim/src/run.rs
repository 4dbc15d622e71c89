//! The Rust side of a simulation in progress: it answers C++ and passes events to the books.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use manet_scenario::link::LinkModel;
use manet_scenario::outcome::Outcome;
use manet_scenario::{FlowKind, Node, Scenario, World};

use crate::airtime::{self, Airtime, Load, Purpose};
use crate::bridge::{
    AttackPlan, BroadcastFrame, BroadcastOffer, Cause, Datagram, Due, Family, Plan, Point,
    Transmission, now,
};
use crate::broadcasts::Broadcasts;
use crate::control::{ControlKind, UDP_HEADER, is_congestion_notice};
use crate::energy::Meter;
use crate::film::{self, Camera};
use crate::flow_paths::FlowPaths;
use crate::ledger::{Ledger, Packet};
use crate::link_table::LinkTable;
use crate::metrics::Closed;
use crate::neighbours::Neighbours;
use crate::observation_table::{ObservationTable, overheard};
use crate::tally::{FlowCounts, Tally};
use crate::topology::Topology;
use crate::traffic::{Traffic, type_of_service};
use crate::verdicts::Verdicts;
use crate::{Error, packet_table, seconds};

pub(crate) struct Run {
    topology: Topology,
    earshot: Neighbours,
    meters: Vec<Meter>,
    traffic: Traffic,
    /// By class.
    types_of_service: Vec<u8>,
    broadcasts: Broadcasts,
    ledger: Ledger,
    tally: Tally,
    airtime: Airtime,
    attack: AttackPlan,
    verdicts: Verdicts,
    links: Option<LinkTable>,
    observations: Option<ObservationTable>,
    camera: Option<Camera>,
    /// Of the errors in readings of the signal.
    seed: u64,
    is_ours: bool,
    should_abort: Arc<AtomicBool>,
}

impl Run {
    /// Only our own protocols take frames back from the MAC, and report their paths.
    pub fn new(
        scenario: &Scenario,
        world: &World,
        plan: &Plan,
        film: Option<[f64; 2]>,
        should_abort: Arc<AtomicBool>,
    ) -> Self {
        let (family, attack) = (plan.routing.family, plan.attack.clone());
        let is_ours = family == Family::Manet;
        let (nodes, traffic) = (world.nodes.len(), Traffic::new(world));
        let mut tally = Tally::new(nodes, world.duration, scenario.output.sample_interval);
        tally.flow_paths = is_ours.then(|| FlowPaths::new(&world.flows));
        tally.refused_frames = plan.back_pressure.is_on.then_some(0);
        tally.flows = vec![FlowCounts::default(); traffic.flows().len()];
        tally.class_bytes = vec![vec![0; tally.intervals.len()]; scenario.classes.len()];
        let links = LinkModel::new(scenario, world);
        let earshot = match scenario.radio.nakagami_m {
            // Fading has no greatest distance, and draws a number for every receiver.
            Some(_) => Neighbours::within(f64::INFINITY),
            None => Neighbours::within(links.earshot() + 1.0),
        };
        let mut topology = Topology::new(world.nodes.clone(), links);
        if attack.kind != "flooding" {
            topology.avoid(attack.nodes.clone(), attack.start_ns..attack.stop_ns);
        }
        let ledger = Ledger::new(nodes, is_ours).with_late_copies(family == Family::Dsr);
        let queue_lengths = plan
            .radio
            .transceivers
            .iter()
            .map(|it| it.queue_length as usize);
        let camera = |span| Camera::new(span, world, queue_lengths.collect());
        let meter = |node: &Node| Meter::new(&scenario.groups[node.group].battery);
        let classes = 0..scenario.classes.len();
        Self {
            topology,
            earshot,
            meters: world.nodes.iter().map(meter).collect(),
            traffic,
            types_of_service: classes
                .map(|class| type_of_service(scenario, class))
                .collect(),
            broadcasts: Broadcasts::new(world, &attack),
            ledger: ledger.with_clock(now),
            airtime: Airtime::new(nodes),
            verdicts: Verdicts::new(&attack),
            attack,
            links: plan.links.then(|| LinkTable::new(nodes)),
            observations: plan
                .observations
                .then(|| ObservationTable::new(nodes, tally.step_ns)),
            camera: film.map(camera),
            tally,
            seed: u64::from(plan.seed) << 32 | plan.run,
            is_ours,
            should_abort,
        }
    }

    /// Whether a user's idea has failed, so that the rest need not be simulated.
    pub fn should_abort(&self) -> bool {
        self.should_abort.load(Ordering::Relaxed)
    }

    /// Also writes the tables that were asked for.
    pub fn finish(
        mut self,
        scenario: &Scenario,
        world: &World,
        trace_dir: Option<&Path>,
    ) -> Result<Outcome, Error> {
        let books = self.ledger.close_books();
        let broadcasts = self.broadcasts.close_books();
        let closed = Closed {
            scenario,
            world,
            flows: self.traffic.flows(),
            books: &books,
            broadcasts: &broadcasts,
            tally: &self.tally,
        };
        let mut outcome = closed.outcome(&self.meters);
        let mut set = |name: &str, value: Option<f64>| {
            outcome
                .scalars
                .extend(value.map(|value| (name.to_owned(), value)));
        };
        let airtime = self.airtime.nanoseconds;
        set("airtime_s", Some(seconds(airtime.iter().sum())));
        for (name, spent) in airtime::METRICS.into_iter().zip(airtime) {
            set(name, Some(seconds(spent)));
        }
        self.verdicts.report(&mut set, self.is_ours);
        let Some(dir) = trace_dir else {
            return Ok(outcome);
        };
        if let Some(links) = &self.links {
            write_trace(dir, "links.csv", |file| {
                links.write(world, self.topology.links(), file)
            })?;
        }
        if let Some(table) = &self.observations {
            write_trace(dir, "observations.csv", |file| {
                table.write(&self.attack, file)
            })?;
        }
        if scenario.output.packets {
            write_trace(dir, "packets.csv", |file| {
                packet_table::write(&closed, |id| self.ledger.site(id).0, file)
            })?;
        }
        if let Some(camera) = self.camera {
            let film = camera.finish(&books, self.traffic.flows(), |id| self.ledger.site(id));
            write_trace(dir, film::FILE, |file| {
                Ok(serde_json::to_writer(file, &film)?)
            })?;
        }
        Ok(outcome)
    }

    /// Only a run that is filmed asks for the time.
    fn film(&mut self, record: impl FnOnce(&mut Camera, i64)) {
        if let Some(camera) = &mut self.camera {
            record(camera, now());
        }
    }

    fn film_queue(&mut self, node: u32) {
        let packets = self.ledger.queue_length(node);
        self.film(|camera, now| camera.queue(node, packets, now));
    }

    /// Whatever a node that is off loses, it loses for that reason.
    fn cause_at(&self, node: u32, cause: Cause) -> Cause {
        if self.topology.is_alive(node) {
            cause
        } else {
            Cause::DeadNode
        }
    }
}

fn write_trace(
    dir: &Path,
    name: &str,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<(), Error> {
    let path = dir.join(name);
    let written = fs::create_dir_all(dir).and_then(|()| {
        let mut file = BufWriter::new(File::create(&path)?);
        write(&mut file)?;
        file.flush()
    });
    written.map_err(|source| Error::TraceFile { path, source })
}

/// Where nodes are.
impl Run {
    pub fn position(&self, node: u32, now: i64) -> Point {
        let manet_scenario::Place { x, y, z } = self.topology.position(node, now);
        Point { x, y, z }
    }

    pub fn velocity(&self, node: u32, now: i64) -> Point {
        let track = &self.topology.nodes()[node as usize].track;
        let [x, y, z] = track.velocity_in_space_at(crate::seconds(now));
        Point { x, y, z }
    }

    /// In ascending order, every node that can sense `node`'s frames, and some that cannot.
    pub fn within_earshot(&mut self, node: u32, now: i64) -> &[u32] {
        &self.earshot.at(self.topology.nodes(), now)[node as usize]
    }

    /// What buildings and shadowing take. Of a loss above `enough_db`, it only says that it is so.
    pub fn site_loss(&self, from: Point, to: Point, enough_db: f64) -> f64 {
        let [a, b] = [from, to].map(|Point { x, y, z }| [x, y, z].into());
        self.topology.links().site().loss(a, b, enough_db)
    }

    /// The oracle's choice, or -1.
    pub fn next_hop(&mut self, node: u32, destination: u32, now: i64) -> i64 {
        let hop = self.topology.next_hop(node, destination, now);
        hop.map_or(-1, i64::from)
    }
}

/// Whether they work.
impl Run {
    /// Returns whether the node is alive afterwards.
    pub fn switch_node(&mut self, node: u32, on: bool, now: i64) -> bool {
        let alive = self.meters[node as usize].switch(on, now);
        if let Some(links) = self.links.as_mut().filter(|_| !alive) {
            links.went_off(node, now);
        }
        self.film(|camera, now| camera.switch(node, alive, now));
        self.topology.set_alive(node, alive);
        alive
    }

    pub fn radio_worked(&mut self, node: u32, sending: bool, duration: i64) {
        self.meters[node as usize].worked(sending, duration);
    }

    pub fn remaining_joules(&self, node: u32, now: i64) -> f64 {
        self.meters[node as usize].remaining_joules(now)
    }

    pub fn battery_life_ns(&self, node: u32, now: i64) -> i64 {
        self.meters[node as usize].life_ns(now)
    }

    pub fn battery_emptied(&mut self, node: u32, now: i64) {
        self.meters[node as usize].emptied(now);
    }
}

/// What the applications do.
impl Run {
    pub fn first_datagrams(&mut self) -> Vec<Due> {
        self.traffic.start()
    }

    pub fn offer_datagram(&mut self, flow: u32, now: i64) -> Datagram {
        let details = *self.traffic.flow(flow);
        Datagram {
            id: self.offer(flow, details.packet_size, now),
            destination: details.destination,
            bytes: details.packet_size,
            source_alive: self.topology.is_alive(details.source),
            type_of_service: self.types_of_service[details.class],
            next: self.traffic.advance(flow),
        }
    }

    pub fn offer_segment(&mut self, flow: u32, bytes: u32, again: bool, now: i64) -> u32 {
        self.tally.flows[flow as usize].retransmissions += u64::from(again);
        self.offer(flow, bytes, now)
    }

    pub fn type_of_service(&self, id: u32) -> u8 {
        self.types_of_service[self.traffic.flow(self.ledger.packet(id).flow).class]
    }

    pub fn held_at_source(&self, flow: u32) -> u32 {
        self.ledger.held(flow, self.traffic.flow(flow).source) as u32
    }

    pub fn held_for_others(&self, node: u32) -> u32 {
        self.ledger.held_for_others(node) as u32
    }

    /// Returns the response that the packet asks for, if any.
    pub fn delivered(&mut self, id: u32, now: i64) -> Due {
        let packet = self.ledger.packet(id);
        if !self.topology.is_alive(packet.destination) {
            self.ledger.dropped(id, packet.destination, Cause::DeadNode);
            return Due::NEVER;
        }
        if !self.ledger.delivered(id, now) {
            self.tally.flows[packet.flow as usize].duplicates += 1;
            return Due::NEVER;
        }
        // Under TCP only what the application reads is goodput.
        if matches!(self.traffic.flow(packet.flow).kind, FlowKind::Udp(_)) {
            self.stream_read(packet.flow, packet.bytes, now);
        }
        self.traffic.answer(packet.flow, now)
    }

    pub fn stream_read(&mut self, flow: u32, bytes: u32, now: i64) {
        self.tally.flows[flow as usize].good_bytes += u64::from(bytes);
        self.tally
            .read_in_class(self.traffic.flow(flow).class, bytes, now);
        self.tally.interval_at(now).good_bytes += u64::from(bytes);
    }

    fn offer(&mut self, flow: u32, bytes: u32, now: i64) -> u32 {
        let details = self.traffic.flow(flow);
        let (source, destination) = (details.source, details.destination);
        let shortest = self.topology.distance(source, destination, now);
        let counts = &mut self.tally.flows[flow as usize];
        counts.sent += 1;
        counts.reachable += u64::from(shortest.is_some());
        self.airtime.offered(shortest);
        self.ledger.offered(Packet {
            flow,
            source,
            destination,
            bytes,
            sent_ns: now,
        })
    }
}

/// What happens to each copy of a packet; see [`Ledger`].
impl Run {
    pub fn queued(&mut self, id: u32, node: u32) {
        self.ledger.queued(id, node);
        self.film_queue(node);
    }

    pub fn queue_dropped(&mut self, id: u32, node: u32) {
        let cause = self.cause_at(node, Cause::QueueOverflow);
        self.ledger.queue_dropped(id, node, cause);
        self.film_queue(node);
    }

    pub fn queue_recalled(&mut self, id: u32, node: u32) {
        self.ledger.queue_recalled(id, node);
        self.film_queue(node);
    }

    pub fn frame_started(&mut self, id: u32, node: u32, bytes: u32) {
        let packet = self.ledger.packet(id);
        let is_whole = bytes >= packet.bytes;
        self.airtime.load(node, Load::Data { id, is_whole });
        self.tally.flows[packet.flow as usize].data_transmissions += 1;
        self.ledger.frame_started(id, node);
    }

    pub fn frame_acknowledged(&mut self, node: u32) {
        self.ledger.frame_acknowledged(node);
        self.film_queue(node);
    }

    /// The frame did not go on the air after all.
    pub fn frame_refused(&mut self, node: u32) {
        if let Some(packet) = self.ledger.frame(node) {
            self.tally.flows[packet.flow as usize].data_transmissions -= 1;
        }
        *self.tally.refused_frames.get_or_insert(0) += 1;
        self.ledger.frame_refused(node);
    }

    pub fn frame_abandoned(&mut self, node: u32, to: i64) {
        let cause = self.cause_at(node, Cause::RetryLimit);
        let id = self.ledger.frame_id(node);
        self.ledger.frame_abandoned(node, cause);
        self.film_queue(node);
        if let Some(to) = u32::try_from(to)
            .ok()
            .filter(|_| cause == Cause::RetryLimit)
        {
            self.film(|camera, now| camera.gave_up(id, [node, to], now));
        }
    }

    pub fn received(&mut self, id: u32, sender: u32, node: u32, bytes: u32, now: i64) {
        let packet = self.ledger.packet(id);
        self.tally.relayed[sender as usize] += u64::from(sender != packet.source);
        if node == packet.destination && self.topology.is_alive(node) {
            self.tally.flows[packet.flow as usize].arrived_bytes += u64::from(bytes);
            self.tally.interval_at(now).arrived_bytes += u64::from(bytes);
        }
        self.ledger.received(id, sender, node, bytes);
        self.film(|camera, now| camera.hop(id, [sender, node], now));
    }

    pub fn dropped(&mut self, id: u32, node: u32, cause: Cause) {
        self.ledger.dropped(id, node, self.cause_at(node, cause));
    }

    pub fn remains(&mut self, id: u32, node: u32) {
        let cause = self.cause_at(node, Cause::InFlight);
        self.ledger.remains(id, node, cause);
    }

    pub fn frame_remains(&mut self, node: u32) {
        let cause = self.cause_at(node, Cause::InFlight);
        self.ledger.frame_remains(node, cause);
        self.broadcasts.frame_remains(node);
    }
}

/// What happens to broadcasts; see [`Broadcasts`].
impl Run {
    pub fn first_broadcasts(&mut self) -> Vec<Due> {
        self.broadcasts.start()
    }

    pub fn offer_broadcast(&mut self, flow: u32, now: i64) -> BroadcastOffer {
        let (id, is_sent) = self.broadcasts.offer(flow, now, &mut self.topology);
        BroadcastOffer {
            frame: self.broadcast_frame(id, is_sent.then_some(now)),
            next: self.broadcasts.advance(flow),
        }
    }

    pub fn broadcast_started(&mut self, id: u32, node: u32) {
        self.airtime.load(node, Load::Other(Purpose::Broadcast));
        self.broadcasts.frame_started(id, node);
    }

    pub fn broadcast_dropped(&mut self, id: u32, node: u32, now: i64) {
        let cause = self.cause_at(node, Cause::QueueOverflow);
        self.broadcasts
            .dropped(id, node, cause, now, &mut self.topology);
    }

    pub fn broadcast_remains(&mut self, id: u32) {
        self.broadcasts.remains(id);
    }

    /// Returns the copy that the node passes on, if any.
    pub fn broadcast_received(
        &mut self,
        id: u32,
        node: u32,
        ttl: u8,
        hops: u16,
        now: i64,
    ) -> BroadcastFrame {
        if !self.topology.is_alive(node) {
            return self.broadcast_frame(id, None);
        }
        if self.broadcasts.deliver(id, node, hops, now) {
            let flow = self.broadcasts.flow_of(id);
            self.tally.read_in_class(flow.class, flow.packet_size, now);
        }
        let relayed = self
            .broadcasts
            .relay(id, node, ttl, now, &mut self.topology);
        self.broadcast_frame(id, relayed)
    }

    fn broadcast_frame(&self, id: u32, at_ns: Option<i64>) -> BroadcastFrame {
        let flow = self.broadcasts.flow_of(id);
        BroadcastFrame {
            id,
            source: flow.source,
            bytes: flow.packet_size,
            type_of_service: self.types_of_service[flow.class],
            at_ns: at_ns.unwrap_or(-1),
        }
    }
}

/// What goes on the air.
impl Run {
    /// The MAC took a packet that is neither data nor routing, such as TCP's acknowledgement.
    pub fn bare_frame_started(&mut self, node: u32) {
        self.airtime.load(node, Load::Other(Purpose::Other));
    }

    pub fn transmitted(&mut self, node: u32, frame: &Transmission, now: i64) {
        let topology = &self.topology;
        let has_left = || u32::try_from(frame.to).is_ok_and(|to| !topology.is_link(node, to, now));
        if topology.is_alive(node) {
            self.airtime.sent(node, frame, has_left);
        }
        if frame.has_payload {
            let span = now..now + frame.duration_ns;
            self.broadcasts.transmitted(node, span, &mut self.topology);
        }
    }
}

/// What each node measures of its links.
impl Run {
    /// What the driver of `node` reports of a frame that has arrived with `dbm`.
    pub fn reading(&self, node: u32, dbm: f64, now: i64) -> f64 {
        let radio = self.topology.links().radio_of(node);
        radio.reading(dbm, [self.seed, node.into(), now as u64])
    }

    pub fn link_heard(&mut self, node: u32, from: u32, dbm: f64, overheard: bool, now: i64) {
        if !(self.topology.is_alive(node) && self.topology.is_alive(from)) {
            return;
        }
        if let Some(links) = &mut self.links {
            links.heard([node, from], dbm, overheard, now);
        }
        if let Some(table) = &mut self.observations {
            table.frame([node, from], dbm, now);
        }
    }

    pub fn link_used(&mut self, node: u32, to: u32, acknowledged: bool, now: i64) {
        if let Some(links) = &mut self.links {
            links.used([node, to], acknowledged, now);
        }
    }

    pub fn packet_heard(&mut self, node: u32, from: u32, start: &[u8], now: i64) {
        if let Some((table, packet)) = self.observations.as_mut().zip(overheard(start)) {
            table.heard([node, from], &packet, now);
        }
    }

    pub fn packet_taken(&mut self, node: u32, by: u32, dbm: f64, start: &[u8], now: i64) {
        if let Some((table, packet)) = self.observations.as_mut().zip(overheard(start)) {
            table.taken([node, by], dbm, &packet, now);
        }
    }
}

/// What routing does.
impl Run {
    /// The MAC took an IP packet of `bytes` bytes that carries the UDP `datagram`.
    pub fn control_sent(&mut self, node: u32, bytes: u32, broadcast: bool, datagram: &[u8]) {
        let kind = ControlKind::of(datagram, broadcast);
        let is_notice = kind == ControlKind::Error && is_congestion_notice(datagram);
        self.tally.congestion_notices += u64::from(is_notice);
        if let Some((table, message)) = self.observations.as_mut().zip(datagram.get(UDP_HEADER..)) {
            table.said(node, message);
        }
        self.count_control(node, kind, bytes, broadcast);
    }

    /// The same for a `message` of DSR, which needs no UDP.
    pub fn dsr_control_sent(&mut self, node: u32, bytes: u32, broadcast: bool, message: &[u8]) {
        self.count_control(node, ControlKind::of_dsr(message), bytes, broadcast);
    }

    fn count_control(&mut self, node: u32, kind: ControlKind, bytes: u32, broadcast: bool) {
        let is_flood = broadcast && kind == ControlKind::Request;
        let purpose = if is_flood {
            Purpose::Flood
        } else {
            Purpose::Routing
        };
        self.airtime.load(node, Load::Other(purpose));
        let kind = kind as usize;
        self.tally.control_packets[kind] += 1;
        self.tally.control_bytes[kind] += u64::from(bytes);
        self.tally.interval_at(now()).control_packets += 1;
        self.film(|camera, now| camera.control(node, kind, now));
    }

    pub fn discovery_started(&mut self, node: u32, repair: bool) {
        if self.topology.is_alive(node) {
            self.tally.discoveries += 1;
            self.tally.local_repairs += u64::from(repair);
        }
    }

    /// `hop` means nothing without a path.
    pub fn route_changed(&mut self, node: u32, destination: u32, hop: u32, hops: u32, paths: u32) {
        if let Some(flow_paths) = &mut self.tally.flow_paths {
            flow_paths.change([node, destination], paths, now());
        }
        let way = [if paths > 0 { hop.into() } else { -1 }, hops.into()];
        self.film(|camera, now| camera.route([node, destination], way, now));
    }

    pub fn judged(&mut self, node: u32, suspect: u32, is_trusted: bool) {
        self.verdicts.note(node, suspect, is_trusted, now());
        self.film(|camera, now| camera.verdict([node, suspect], is_trusted, now));
    }

    /// Adds one node's count.
    pub fn add_counter(&mut self, mechanism: &str, times: u64) {
        *self.tally.counters.entry(mechanism.to_owned()).or_default() += times;
    }

    /// When to call [`Run::sample`] next, or -1.
    pub fn next_sample_ns(&self) -> i64 {
        self.tally.next_sample_ns().unwrap_or(-1)
    }

    /// Each list has a count for each node, or none if the protocol does not tell.
    pub fn sample(&mut self, valid_paths: &[u32], entries: &[u32]) {
        let alive = || (0..self.meters.len()).filter(|&node| self.topology.is_alive(node as u32));
        let total = |counts: &[u32]| {
            (!counts.is_empty()).then(|| alive().map(|node| u64::from(counts[node])).sum())
        };
        let (paths, entries) = (total(valid_paths), total(entries));
        self.tally.sample(alive().count(), paths, entries);
    }
}
