//! The public face of every protocol. It only translates calls into [`Event`]s.

use std::net::Ipv4Addr;

use crate::config::ConfigError;
use crate::family::{Engine, Event, Undelivered};
use crate::host::*;
use crate::idea::Idea;
use crate::node::Node;
use crate::protocols::{Config, counter_names};
use crate::time::Time;
use crate::wire::{GeoHeader, OverheardPacket};

/// The routing state of one node.
///
/// # Calling contract
///
/// 1. Give it an event, with a time that never goes back. Call [`set_readings`](Self::set_readings)
///    first if [`needs`](Self::needs) asks for any.
/// 2. Call [`poll_output`](Self::poll_output) until it gives `None`, and carry out each output.
/// 3. Arrange a call of [`handle_timeout`](Self::handle_timeout) at [`deadline`](Self::deadline).
///
/// The same seed and events give the same outputs. No bytes from the network make it panic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Router {
    protocol: &'static str,
    port: u16,
    engine: Box<dyn Engine>,
}

/// Setting up.
impl Router {
    /// A router without interfaces. It starts with the network, so it does not wait as after a
    /// [`reboot`](Self::reboot).
    pub fn new(config: &Config, seed: u64) -> Result<Self, ConfigError> {
        Self::build(config, None, seed)
    }

    /// A router in which `idea` makes the choices. `config` is from [`Config::for_idea`].
    #[doc(hidden)]
    pub fn with_idea(config: &Config, idea: Idea, seed: u64) -> Result<Self, ConfigError> {
        Self::build(config, Some(idea), seed)
    }

    fn build(config: &Config, idea: Option<Idea>, seed: u64) -> Result<Self, ConfigError> {
        config.validate()?;
        let protocol = config.protocol();
        let misfit = || ConfigError(format!("{} needs a rule of its own family", protocol.name));
        let engine = protocol.recipe.build(config.values(), idea, seed);
        Ok(Self {
            protocol: protocol.name,
            port: protocol.port(),
            engine: engine.ok_or_else(misfit)?,
        })
    }

    /// Changes parameter values and keeps the state. The protocol must stay the same.
    pub fn reconfigure(&mut self, config: &Config) -> Result<(), ConfigError> {
        config.validate()?;
        let (old, new) = (self.protocol, config.protocol().name);
        if old != new {
            return Err(ConfigError(format!(
                "a node that runs {old} cannot change to {new}"
            )));
        }
        self.engine.reconfigure(config.values());
        Ok(())
    }

    /// Makes the node a gateway. It answers requests for addresses in `announced`, and gives their
    /// packets to the host with [`Output::Deliver`](crate::Output::Deliver). `attached` are the
    /// subnets of the interfaces that take no part in routing. Hop-by-hop protocols announce nothing.
    pub fn set_outside(&mut self, announced: &[Subnet], attached: &[Subnet]) {
        self.engine.node_mut().outside.set(announced, attached);
    }

    /// The readings that the protocol uses.
    pub fn needs(&self) -> Needs {
        *self.engine.node().needs
    }

    /// Takes the node's present state, for the events that follow.
    pub fn set_readings(&mut self, readings: Readings) {
        self.engine.node_mut().readings.set(readings);
    }

    /// The same for its velocity, in metres per second.
    pub fn set_velocity(&mut self, velocity: [f64; 3]) {
        self.engine.node_mut().readings.set_velocity(velocity);
    }

    /// Where the destination is of the data packet that the next event brings. If the protocol
    /// [needs](Needs::locations) that, a packet with neither a location nor a header is dropped.
    pub fn set_location(&mut self, position: [f64; 3]) {
        self.engine.handle(Event::Location(position));
    }

    /// The IP type of service of the data packet that the next event brings; zero unless this is
    /// called. The low-delay bit (0x10) gives it priority among the packets that the router holds.
    #[doc(hidden)]
    pub fn set_type_of_service(&mut self, type_of_service: u8) {
        self.engine.node_mut().set_type_of_service(type_of_service);
    }

    /// The header that the host has taken off the data packet that the next event brings.
    pub fn set_header(&mut self, header: GeoHeader) {
        self.engine.handle(Event::Header(header));
    }
}

/// Events.
impl Router {
    /// An interface came up, or its addresses changed. Repeating the call changes nothing.
    pub fn interface_up(&mut self, now: Time, interface: Interface) {
        self.handle(now, Event::InterfaceUp(interface));
    }

    /// An interface went down.
    pub fn interface_down(&mut self, now: Time, id: InterfaceId) {
        self.handle(now, Event::InterfaceDown(id));
    }

    /// An interface takes no further part in routing, and its addresses are no longer the router's.
    pub fn forget_interface(&mut self, now: Time, id: InterfaceId) {
        self.interface_down(now, id);
        self.engine.node_mut().interfaces.remove(id);
        self.engine.handle(Event::InterfaceRemoved(id));
    }

    /// The node restarts: it forgets everything and waits for `DeletePeriod` before it routes
    /// again (RFC 3561 section 6.13).
    pub fn reboot(&mut self, now: Time) {
        self.handle(now, Event::Reboot);
    }

    /// A UDP payload arrived on the protocol's [port](crate::Protocol::port), with that IP TTL.
    pub fn handle_control(&mut self, now: Time, from: Neighbour, ttl: u8, bytes: &[u8]) {
        let interfaces = &self.node_at(now).interfaces;
        // Two of our own interfaces may share a channel.
        let is_for_us = interfaces.get(from.interface).is_some() && !interfaces.owns(from.address);
        self.engine.handle(match is_for_us {
            true => Event::Control { from, ttl, bytes },
            false => Event::Ignored,
        });
    }

    /// A data packet needs a decision. The host may send its own broadcasts without asking.
    pub fn handle_data(&mut self, now: Time, packet: DataPacket, origin: Origin) {
        self.handle_marked_data(now, packet, 0, origin);
    }

    /// As [`handle_data`](Self::handle_data), for a host that can tell packets apart whose IP
    /// headers are alike, as a raw socket may make them. All copies of a packet have one `mark`.
    pub fn handle_marked_data(&mut self, now: Time, packet: DataPacket, mark: u32, origin: Origin) {
        let pending = self.node_at(now).accept(packet, mark);
        self.engine.handle(Event::Data(pending, origin));
    }

    /// The MAC reached its retry limit. Queue drops are congestion and must not be reported.
    pub fn handle_link_failure(&mut self, now: Time, to: Neighbour, frame: FailedFrame) {
        let node = self.node_at(now);
        let frame = match frame {
            FailedFrame::Control(bytes) => Undelivered::Control(bytes),
            FailedFrame::Data(packet) => Undelivered::Data(node.accept(packet, 0)),
            FailedFrame::MarkedData(packet, mark) => Undelivered::Data(node.accept(packet, mark)),
            FailedFrame::Other => Undelivered::Other,
        };
        self.engine.handle(Event::LinkFailure(to, frame));
    }

    /// A data packet is back from the MAC without a failure of its own: it waited for a neighbour
    /// that the router [has lost](Self::has_lost) or [recalls packets from](Self::take_recall), or it shared
    /// a frame that was reported already.
    pub fn handle_returned_data(
        &mut self,
        now: Time,
        to: Neighbour,
        packet: DataPacket,
        mark: u32,
    ) {
        let pending = self.node_at(now).accept(packet, mark);
        self.engine.handle(Event::Returned(to, pending));
    }

    /// The MAC got an acknowledgement. This gives no output and brings no deadline forward.
    pub fn handle_link_success(&mut self, now: Time, to: Neighbour) {
        self.handle(now, Event::LinkSuccess(to));
    }

    /// The radio has decoded a frame of a neighbour, at that strength. It is `overheard` if it was
    /// for another node alone. This gives no output and brings no deadline forward.
    pub fn handle_frame(&mut self, now: Time, from: Neighbour, signal_dbm: f64, overheard: bool) {
        let node = self.engine.node_mut();
        if node.needs.frames {
            node.advance_to(now);
            node.observations
                .frame(node.now, from, signal_dbm, overheard);
        }
    }

    /// A frame that was just [reported](Self::handle_frame) held an IP packet, whoever it was for.
    /// `start` is its first hundred bytes or more. This gives no output, but may bring the deadline
    /// forward.
    pub fn handle_overheard(&mut self, now: Time, from: Neighbour, start: &[u8]) {
        if let Some(packet) = self.overhear(start) {
            let node = self.node_at(now);
            if node.runs_watchdog() {
                node.observations.packet_sent(node.now, from, &packet);
            }
            self.engine.handle(Event::Overheard(from, &packet));
        }
    }

    /// The radio has decoded, at that strength, the acknowledgement of a frame that this node sent
    /// or overheard. `start` and the effect are as for [`handle_overheard`](Self::handle_overheard).
    pub fn handle_acknowledgement(&mut self, now: Time, by: Neighbour, dbm: f64, start: &[u8]) {
        if let Some(packet) = self.overhear(start) {
            self.handle_frame(now, by, dbm, false);
            let node = self.node_at(now);
            if node.runs_watchdog() {
                node.watch_relay(by, &packet);
            }
            self.engine.handle(Event::Acknowledged(by, &packet));
        }
    }

    /// The radio began to receive a frame and could not decode it, as after a collision. The
    /// watchdog allows for that. This gives no output.
    pub fn handle_garbled_frame(&mut self, now: Time) {
        self.engine.node_mut().observations.garbled(now);
    }

    /// Makes the node offer `asker` a route through `onward`, as it might after overhearing
    /// anything at all. The model check uses it.
    #[doc(hidden)]
    pub fn offer_detour(&mut self, now: Time, destination: Ipv4Addr, ends: [Option<Neighbour>; 2]) {
        self.handle(now, Event::Detour(destination, ends));
    }

    /// The deadline has come. An early call does no harm.
    pub fn handle_timeout(&mut self, now: Time) {
        self.handle(now, Event::Timeout);
    }

    fn handle(&mut self, now: Time, event: Event) {
        self.node_at(now);
        self.engine.handle(event);
    }

    /// The node, with its clock moved on to `now`.
    fn node_at(&mut self, now: Time) -> &mut Node {
        let node = self.engine.node_mut();
        node.advance_to(now);
        node
    }

    fn overhear<'a>(&self, start: &'a [u8]) -> Option<OverheardPacket<'a>> {
        OverheardPacket::parse(start, self.port).filter(|_| self.needs().packets)
    }
}

/// What the host must do.
impl Router {
    /// The next thing for the host to do.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.engine.node_mut().outputs.poll()
    }

    /// The header that goes before the payload of the [`Output::Forward`] that was polled last.
    pub fn header(&self) -> Option<GeoHeader> {
        self.engine.node().outputs.header()
    }

    /// When [`handle_timeout`](Self::handle_timeout) is due; `None` if the router is idle.
    pub fn deadline(&self) -> Option<Time> {
        Some(self.engine.deadline()?.max(self.engine.node().now))
    }

    /// A neighbour through which a route has just been marked as congested. Ask after each control
    /// packet, take the data that waits for that neighbour out of the queues below IP, and
    /// [return](Self::handle_returned_data) it in its order. So no packet leaves on a marked route.
    pub fn take_recall(&mut self) -> Option<Neighbour> {
        self.engine.node_mut().outputs.take_recall()
    }

    /// The next change in whom the node distrusts. A host need not ask.
    pub fn take_verdict(&mut self) -> Option<Verdict> {
        self.engine.node_mut().blocklist.take_verdict()
    }

    /// Whether the MAC's reports have broken the link to `neighbour`, which has not been heard
    /// since. A host should then take the frames that still wait for it out of the MAC's queue, and
    /// [return](Self::handle_returned_data) their packets.
    pub fn has_lost(&self, neighbour: Neighbour) -> bool {
        self.engine.has_lost(neighbour)
    }
}

/// Questions.
impl Router {
    /// The address that a packet for `destination` should have as its source; `None` if no
    /// interface is up, or not the one that the socket is bound to.
    pub fn source_address(
        &self,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Ipv4Addr> {
        self.engine.source_address(destination, bound_to)
    }

    /// The first hop of the best valid path, through `bound_to` if that is given.
    pub fn next_hop(
        &self,
        now: Time,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Neighbour> {
        self.engine.next_hop(now, destination, bound_to)
    }

    /// Where an address lies. The longest prefix decides, so a default route leaves the subnets of
    /// the ad hoc network inside.
    pub fn side_of(&self, now: Time, address: Ipv4Addr) -> Side {
        self.engine.side_of(now, address)
    }

    /// Whether this node's own packets carry a label, and need [`Label::LEN`] bytes of the MTU.
    pub fn labels_packets(&self) -> bool {
        self.engine.labels_packets()
    }

    /// Whether the node should pass on a flooded packet whose first copy came from `sender`, for a
    /// host that floods by itself.
    #[doc(hidden)]
    pub fn relays_broadcast_from(&self, sender: Neighbour) -> bool {
        self.engine.relays_broadcast_from(sender)
    }

    /// What the node knows of a link, if its protocol [asks](Needs::frames) for that.
    pub fn link(&self, now: Time, neighbour: Neighbour) -> LinkReadings {
        self.engine.node().observations.readings(now, neighbour)
    }

    /// The number of valid paths over all destinations, those to neighbours included.
    pub fn valid_paths(&self, now: Time) -> usize {
        self.engine.valid_paths(now)
    }

    /// The route table as text, a line for each path.
    pub fn table_text(&self, now: Time) -> String {
        self.engine.table_text(now)
    }

    /// The route table in the order of addresses, with the invalid routes not yet deleted.
    #[doc(hidden)]
    pub fn routes(&self, now: Time) -> Vec<RouteView> {
        self.engine.routes(now)
    }

    /// The number of packets that wait for a route, or for congestion to ease.
    #[doc(hidden)]
    pub fn held_packets(&self) -> usize {
        self.engine.node().buffer.len()
    }

    /// The number of entries in all tables and caches, to check that state does not grow.
    #[doc(hidden)]
    pub fn state_size(&self) -> usize {
        self.engine.node().entries() + self.engine.entries()
    }

    /// How often each mechanism has acted, by the name of its metric in the tool.
    #[doc(hidden)]
    pub fn counters(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let counters = self.engine.counters().into_iter();
        counters.flat_map(|counters| counter_names().map(|name| (name, counters.get(name))))
    }
}
