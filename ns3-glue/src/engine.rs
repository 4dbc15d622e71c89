//! One node's router and its configuration, in the bridge's terms.

use std::net::Ipv4Addr;

use cxx::CxxString;
use manet_core::uplink::Uplinks;
use manet_core::wire::{GeoHeader, Label};
use manet_core::{
    Config, ConfigError, DataPacket, FailedFrame, Family, Interface, Neighbour, Origin, Readings,
    Router, Side, Time,
};

use crate::ideas::from_supply;
use crate::{bridge, output, parameters};

pub(crate) struct Engine {
    config: Config,
    /// Until `start`, a stand-in that only answers questions, such as for a source address.
    router: Router,
    started: bool,
    output_bytes: Vec<u8>,
}

pub(crate) fn new_engine(protocol: &CxxString) -> Result<Box<Engine>, ConfigError> {
    let name = protocol.to_string_lossy();
    let supplied = from_supply(&name, |supply| supply.config.clone());
    let config = supplied.map_or_else(|| Config::new(&name), Ok)?;
    Ok(Box::new(Engine {
        router: new_router(&config, 0)?,
        config,
        started: false,
        output_bytes: Vec::new(),
    }))
}

fn new_router(config: &Config, seed: u64) -> Result<Router, ConfigError> {
    match from_supply(config.protocol().name, |supply| (supply.make)()) {
        Some(idea) => Router::with_idea(config, idea, seed),
        None => Router::new(config, seed),
    }
}

impl Engine {
    pub(crate) fn protocol(&self) -> &'static str {
        self.config.protocol().name
    }

    pub(crate) fn port(&self) -> u16 {
        self.config.protocol().port()
    }

    pub(crate) fn has(&self, name: &CxxString) -> bool {
        self.config.has(&name.to_string_lossy())
    }

    /// Changes nothing if it fails. Rules that span several parameters apply from `start` on.
    pub(crate) fn set(&mut self, name: &CxxString, text: &CxxString) -> Result<(), ConfigError> {
        let mut config = self.config.clone();
        config.set(&name.to_string_lossy(), &text.to_string_lossy())?;
        if self.started {
            self.router.reconfigure(&config)?;
        }
        self.config = config;
        Ok(())
    }

    /// The value in force; empty if the protocol has no such parameter.
    pub(crate) fn get(&self, name: &CxxString) -> String {
        let value = self.config.value(&name.to_string_lossy());
        value.map(parameters::ns3_text).unwrap_or_default()
    }

    /// `mac_feedback` has a zero or a one for each interface that is up.
    pub(crate) fn idle_settings(&self, mac_feedback: &[u8], aggregates: bool) -> Vec<String> {
        let mac_feedback: Vec<_> = mac_feedback.iter().map(|&has| has != 0).collect();
        let mut warnings = self.config.idle_settings(&mac_feedback);
        if !aggregates && !mac_feedback.is_empty() {
            warnings.extend(self.config.idle_mac_settings());
        }
        warnings
    }

    pub(crate) fn config(&self) -> &Config {
        &self.config
    }

    /// Makes the real router, which knows no interface yet.
    pub(crate) fn start(&mut self, seed: u64) -> Result<(), ConfigError> {
        self.router = new_router(&self.config, seed)?;
        self.started = true;
        Ok(())
    }

    pub(crate) fn needs(&self) -> bridge::Needs {
        let needs = self.router.needs();
        bridge::Needs {
            queue: needs.queue,
            battery: needs.battery,
            position: needs.position,
            velocity: needs.velocity,
            frames: needs.frames,
            locations: needs.locations,
            packets: needs.packets,
            collisions: needs.collisions,
        }
    }

    pub(crate) fn set_readings(&mut self, readings: &bridge::Readings) {
        self.router.set_readings(Readings {
            queue_length: readings.queue_length,
            queue_capacity: readings.queue_capacity,
            battery: readings.battery,
            position: readings.position,
            network_size: readings.network_size,
        });
        self.router.set_velocity(readings.velocity);
    }

    pub(crate) fn interface_up(&mut self, now: u64, up: &bridge::Interface, aliases: &[u32]) {
        let interface = Interface {
            id: up.id,
            address: up.own.address.into(),
            prefix_length: up.own.prefix_length,
            aliases: aliases.iter().copied().map(Ipv4Addr::from).collect(),
            mac_feedback: up.mac_feedback,
        };
        self.router.interface_up(Time::from_nanos(now), interface);
    }

    pub(crate) fn interface_down(&mut self, now: u64, interface: u32) {
        self.router.interface_down(Time::from_nanos(now), interface);
    }

    pub(crate) fn forget_interface(&mut self, now: u64, interface: u32) {
        self.router
            .forget_interface(Time::from_nanos(now), interface);
    }

    pub(crate) fn set_uplinks(&mut self, uplinks: &bridge::Uplinks) {
        let uplinks = Uplinks::from(uplinks);
        self.router
            .set_outside(&uplinks.announced(), &uplinks.attached());
    }

    pub(crate) fn reboot(&mut self, now: u64) {
        self.router.reboot(Time::from_nanos(now));
    }

    pub(crate) fn handle_control(
        &mut self,
        now: u64,
        from: bridge::Neighbour,
        ttl: u8,
        bytes: &[u8],
    ) {
        let now = Time::from_nanos(now);
        self.router.handle_control(now, from.into(), ttl, bytes);
    }

    pub(crate) fn handle_own(&mut self, now: u64, packet: &bridge::DataPacket, bound_to: u32) {
        let origin = Origin::Local {
            bound_to: unless_zero(bound_to),
        };
        self.handle_data(now, packet, origin);
    }

    pub(crate) fn handle_received(
        &mut self,
        now: u64,
        packet: &bridge::DataPacket,
        from: bridge::Neighbour,
    ) {
        let origin = Origin::Network {
            interface: from.interface,
            previous_hop: unless_zero(from.address).map(Ipv4Addr::from),
        };
        self.handle_data(now, packet, origin);
    }

    pub(crate) fn handle_outside(&mut self, now: u64, packet: &bridge::DataPacket) {
        self.handle_data(now, packet, Origin::Outside);
    }

    /// Gives the router what `DataPacket` has no field for, before the event that brings the packet.
    fn prepare_packet(&mut self, packet: &bridge::DataPacket) -> DataPacket {
        self.router.set_type_of_service(packet.type_of_service);
        if let Some(header) = packet.label.positions() {
            self.router.set_header(header);
        }
        if packet.has_location {
            self.router.set_location(packet.location);
        }
        packet.into()
    }

    fn handle_data(&mut self, now: u64, packet: &bridge::DataPacket, origin: Origin) {
        let (now, data) = (Time::from_nanos(now), self.prepare_packet(packet));
        self.router
            .handle_marked_data(now, data, packet.mark, origin);
    }

    pub(crate) fn handle_returned_data(
        &mut self,
        now: u64,
        to: bridge::Neighbour,
        packet: &bridge::DataPacket,
    ) {
        let (now, data) = (Time::from_nanos(now), self.prepare_packet(packet));
        self.router
            .handle_returned_data(now, to.into(), data, packet.mark);
    }

    pub(crate) fn handle_failed_data(
        &mut self,
        now: u64,
        to: bridge::Neighbour,
        packet: &bridge::DataPacket,
    ) {
        let now = Time::from_nanos(now);
        let frame = FailedFrame::MarkedData(self.prepare_packet(packet), packet.mark);
        self.router.handle_link_failure(now, to.into(), frame);
    }

    /// `control` is empty if the frame held no routing message.
    pub(crate) fn handle_failed_frame(&mut self, now: u64, to: bridge::Neighbour, control: &[u8]) {
        let frame = match control {
            [] => FailedFrame::Other,
            bytes => FailedFrame::Control(bytes),
        };
        let now = Time::from_nanos(now);
        self.router.handle_link_failure(now, to.into(), frame);
    }

    pub(crate) fn handle_link_success(&mut self, now: u64, to: bridge::Neighbour) {
        let now = Time::from_nanos(now);
        self.router.handle_link_success(now, to.into());
    }

    pub(crate) fn handle_frame(
        &mut self,
        now: u64,
        from: bridge::Neighbour,
        dbm: f64,
        overheard: bool,
    ) {
        self.router
            .handle_frame(Time::from_nanos(now), from.into(), dbm, overheard);
    }

    pub(crate) fn handle_overheard(&mut self, now: u64, from: bridge::Neighbour, start: &[u8]) {
        self.router
            .handle_overheard(Time::from_nanos(now), from.into(), start);
    }

    pub(crate) fn handle_acknowledgement(
        &mut self,
        now: u64,
        by: bridge::Neighbour,
        dbm: f64,
        start: &[u8],
    ) {
        self.router
            .handle_acknowledgement(Time::from_nanos(now), by.into(), dbm, start);
    }

    pub(crate) fn handle_garbled_frame(&mut self, now: u64) {
        self.router.handle_garbled_frame(Time::from_nanos(now));
    }

    pub(crate) fn handle_timeout(&mut self, now: u64) {
        self.router.handle_timeout(Time::from_nanos(now));
    }

    pub(crate) fn poll_output(&mut self) -> bridge::Output {
        let Some(next) = self.router.poll_output() else {
            return output::NOTHING;
        };
        let mut flat = output::flatten(next, self.config.protocol(), &mut self.output_bytes);
        if flat.action == bridge::Action::Forward {
            flat.label = self.router.header().map_or(flat.label, Into::into);
        }
        flat
    }

    /// The message of the last `Control`, or the fault of the last `ControlDropped`.
    pub(crate) fn output_bytes(&self) -> &[u8] {
        &self.output_bytes
    }

    pub(crate) fn take_recall(&mut self) -> bridge::Neighbour {
        let recall = self.router.take_recall();
        recall.map_or(output::NOTHING.neighbour, Into::into)
    }

    pub(crate) fn take_verdict(&mut self) -> bridge::Verdict {
        let verdict = self.router.take_verdict();
        bridge::Verdict {
            node: verdict.map_or(0, |verdict| verdict.node.into()),
            is_trusted: verdict.is_some_and(|verdict| verdict.is_trusted),
        }
    }

    /// `u64::MAX` if nothing is due.
    pub(crate) fn deadline(&self) -> u64 {
        self.router.deadline().map_or(u64::MAX, Time::as_nanos)
    }

    pub(crate) fn source_address(&self, destination: u32, bound_to: u32) -> u32 {
        let bound_to = unless_zero(bound_to);
        let source = self.router.source_address(destination.into(), bound_to);
        source.map_or(0, u32::from)
    }

    pub(crate) fn next_hop(&self, now: u64, destination: u32, bound_to: u32) -> u32 {
        let (now, bound_to) = (Time::from_nanos(now), unless_zero(bound_to));
        let hop = self.router.next_hop(now, destination.into(), bound_to);
        hop.map_or(0, |hop| hop.address.into())
    }

    pub(crate) fn side_of(&self, now: u64, address: u32) -> bridge::Side {
        match self.router.side_of(Time::from_nanos(now), address.into()) {
            Side::Inside => bridge::Side::Inside,
            Side::Outside => bridge::Side::Outside,
            _ => bridge::Side::Unknown,
        }
    }

    pub(crate) fn has_lost(&self, neighbour: bridge::Neighbour) -> bool {
        self.router.has_lost(neighbour.into())
    }

    /// The IP protocol of the packets that carry this protocol's kind of label; zero if none do.
    pub(crate) fn label_protocol(&self) -> u8 {
        if self.router.labels_packets() {
            Label::IP_PROTOCOL
        } else if self.router.needs().locations {
            GeoHeader::IP_PROTOCOL
        } else {
            0
        }
    }

    pub(crate) fn relays_broadcast_from(&self, sender: bridge::Neighbour) -> bool {
        self.router.relays_broadcast_from(sender.into())
    }

    pub(crate) fn has_gateways(&self) -> bool {
        self.config.protocol().family() != Family::HopByHop
    }

    pub(crate) fn valid_paths(&self, now: u64) -> usize {
        self.router.valid_paths(Time::from_nanos(now))
    }

    pub(crate) fn counters(&self) -> Vec<bridge::Counter> {
        let counter = |(name, count): (&str, u64)| bridge::Counter {
            name: name.to_owned(),
            count,
        };
        self.router.counters().map(counter).collect()
    }

    pub(crate) fn state_size(&self) -> usize {
        self.router.state_size()
    }

    pub(crate) fn table_text(&self, now: u64) -> String {
        self.router.table_text(Time::from_nanos(now))
    }
}

fn unless_zero(number: u32) -> Option<u32> {
    (number != 0).then_some(number)
}

impl From<bridge::Neighbour> for Neighbour {
    fn from(neighbour: bridge::Neighbour) -> Self {
        Self {
            address: neighbour.address.into(),
            interface: neighbour.interface,
        }
    }
}

impl From<&bridge::DataPacket> for DataPacket {
    fn from(packet: &bridge::DataPacket) -> Self {
        Self {
            id: packet.id,
            source: packet.source.into(),
            destination: packet.destination.into(),
            protocol: packet.protocol,
            identification: packet.identification,
            fragment_offset: packet.fragment_offset,
            ttl: packet.ttl,
            label: packet.label.of_copy(),
        }
    }
}
