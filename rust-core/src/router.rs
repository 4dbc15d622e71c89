//! The public face of every protocol.

use std::net::Ipv4Addr;

use crate::config::ConfigError;
use crate::hop_by_hop::{self, HopByHop};
use crate::host::*;
use crate::idea::Idea;
use crate::on_demand::{self, OnDemand};
use crate::protocols::{Config, Recipe};
use crate::time::Time;
use crate::wire::{GeoHeader, Glimpse};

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
    engine: Engine,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[expect(
    clippy::large_enum_variant,
    reason = "a node has one, and uses it at every event"
)]
enum Engine {
    OnDemand(OnDemand),
    HopByHop(HopByHop),
}

/// Does the same with the engine of either family.
macro_rules! either {
    ($engine:expr, $name:ident => $action:expr) => {
        match $engine {
            Engine::OnDemand($name) => $action,
            Engine::HopByHop($name) => $action,
        }
    };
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
        let (protocol, values) = (config.protocol(), config.values());
        let misfit = || ConfigError(format!("{} needs a rule of its own family", protocol.name));
        let engine = match protocol.recipe {
            Recipe::OnDemand(mechanisms) => {
                let rule = match idea {
                    Some(Idea::HopByHop(_)) => return Err(misfit()),
                    Some(Idea::OnDemand(rule)) => Some(rule),
                    None => None,
                };
                Engine::OnDemand(OnDemand::new(
                    on_demand::Settings::new(values, mechanisms(values)),
                    rule,
                    seed,
                ))
            }
            Recipe::HopByHop { needs, rule } => {
                let rule = match (idea, rule) {
                    (Some(Idea::HopByHop(rule)), _) => rule,
                    (None, Some(make)) => make(values),
                    _ => return Err(misfit()),
                };
                Engine::HopByHop(HopByHop::new(
                    hop_by_hop::Settings::new(values, needs(values)),
                    rule,
                    seed,
                ))
            }
        };
        Ok(Self {
            protocol: protocol.name,
            engine,
        })
    }

    /// Changes parameter values and keeps the state. The protocol must stay the same.
    pub fn reconfigure(&mut self, config: &Config) -> Result<(), ConfigError> {
        let (old, protocol, values) = (self.protocol, config.protocol(), config.values());
        config.validate()?;
        match (&mut self.engine, &protocol.recipe) {
            (Engine::OnDemand(engine), Recipe::OnDemand(mechanisms)) if old == protocol.name => {
                engine.reconfigure(on_demand::Settings::new(values, mechanisms(values)));
            }
            (Engine::HopByHop(engine), Recipe::HopByHop { needs, rule })
                if old == protocol.name =>
            {
                engine.reconfigure(
                    hop_by_hop::Settings::new(values, needs(values)),
                    rule.map(|make| make(values)),
                );
            }
            _ => {
                return Err(ConfigError(format!(
                    "a node that runs {old} cannot change to {}",
                    protocol.name
                )));
            }
        }
        Ok(())
    }

    /// Makes the node a gateway. It answers requests for addresses in `announced`, and gives their
    /// packets to the host with [`Output::Deliver`](crate::Output::Deliver). `attached` are the
    /// subnets of the interfaces that take no part in routing. Hop-by-hop protocols announce nothing.
    pub fn set_outside(&mut self, announced: &[Subnet], attached: &[Subnet]) {
        either!(&mut self.engine, engine => engine.node.set_outside(announced, attached));
    }

    /// The readings that the protocol uses.
    pub fn needs(&self) -> Needs {
        either!(&self.engine, engine => engine.needs())
    }

    /// Takes the node's present state, for the events that follow.
    pub fn set_readings(&mut self, readings: Readings) {
        either!(&mut self.engine, engine => engine.node.readings.set(readings));
    }

    /// The same for its velocity, in metres per second.
    pub fn set_velocity(&mut self, velocity: [f64; 3]) {
        either!(&mut self.engine, engine => engine.node.readings.set_velocity(velocity));
    }

    /// Where the destination is of the data packet that the next event brings. If the protocol
    /// [needs](Needs::locations) that, a packet with neither a location nor a header is dropped.
    pub fn set_location(&mut self, position: [f64; 3]) {
        if let Engine::HopByHop(engine) = &mut self.engine {
            engine.set_location(position);
        }
    }

    /// The IP type of service of the data packet that the next event brings; zero unless this is
    /// called. The low-delay bit (0x10) gives it priority among the packets that the router holds.
    #[doc(hidden)]
    pub fn set_type_of_service(&mut self, type_of_service: u8) {
        either!(&mut self.engine, engine => engine.node.set_type_of_service(type_of_service));
    }

    /// The header that the host has taken off the data packet that the next event brings.
    pub fn set_header(&mut self, header: GeoHeader) {
        if let Engine::HopByHop(engine) = &mut self.engine {
            engine.set_header(header);
        }
    }
}

/// Events.
impl Router {
    /// An interface came up, or its addresses changed. Repeating the call changes nothing.
    pub fn interface_up(&mut self, now: Time, interface: Interface) {
        either!(&mut self.engine, engine => engine.interface_up(now, interface));
    }

    /// An interface went down.
    pub fn interface_down(&mut self, now: Time, id: InterfaceId) {
        either!(&mut self.engine, engine => engine.interface_down(now, id));
    }

    /// An interface takes no further part in routing, and its addresses are no longer the router's.
    pub fn forget_interface(&mut self, now: Time, id: InterfaceId) {
        self.interface_down(now, id);
        either!(&mut self.engine, engine => engine.node.ports.remove(id));
    }

    /// The node restarts: it forgets everything and waits for `DeletePeriod` before it routes
    /// again (RFC 3561 section 6.13).
    pub fn reboot(&mut self, now: Time) {
        either!(&mut self.engine, engine => engine.reboot(now));
    }

    /// A UDP payload arrived on [`PORT`](crate::wire::PORT), with that IP time to live.
    pub fn handle_control(&mut self, now: Time, from: Neighbour, ttl: u8, bytes: &[u8]) {
        either!(&mut self.engine, engine => engine.handle_control(now, from, ttl, bytes));
    }

    /// A data packet needs a decision. The host may send its own broadcasts without asking.
    pub fn handle_data(&mut self, now: Time, packet: DataPacket, origin: Origin) {
        self.handle_marked_data(now, packet, 0, origin);
    }

    /// As [`handle_data`](Self::handle_data), for a host that can tell packets apart whose IP
    /// headers are alike, as a raw socket may make them. All copies of a packet have one `mark`.
    pub fn handle_marked_data(&mut self, now: Time, packet: DataPacket, mark: u32, origin: Origin) {
        either!(&mut self.engine, engine => engine.handle_marked_data(now, packet, mark, origin));
    }

    /// The MAC reached its retry limit. Queue drops are congestion and must not be reported.
    pub fn handle_link_failure(&mut self, now: Time, to: Neighbour, frame: FailedFrame) {
        either!(&mut self.engine, engine => engine.handle_link_failure(now, to, frame));
    }

    /// A data packet is back from the MAC without a failure of its own: it waited for a neighbour
    /// that the router [has lost](Self::has_lost) or [wants spared](Self::take_recall), or it shared
    /// a frame that was reported already.
    pub fn handle_returned_data(
        &mut self,
        now: Time,
        to: Neighbour,
        packet: DataPacket,
        mark: u32,
    ) {
        either!(&mut self.engine, engine => engine.handle_returned_data(now, to, packet, mark));
    }

    /// The MAC got an acknowledgement. This gives no output and brings no deadline forward.
    pub fn handle_link_success(&mut self, now: Time, to: Neighbour) {
        either!(&mut self.engine, engine => engine.handle_link_success(now, to));
    }

    /// The radio has decoded a frame of a neighbour, at that strength. It is `overheard` if it was
    /// for another node alone. This gives no output and brings no deadline forward.
    pub fn handle_frame(&mut self, now: Time, from: Neighbour, signal_dbm: f64, overheard: bool) {
        if self.needs().frames {
            either!(&mut self.engine, engine => {
                engine.node.advance_to(now);
                engine.node.observations.frame(engine.node.now, from, signal_dbm, overheard);
            });
        }
    }

    /// A frame that was just [reported](Self::handle_frame) held an IP packet, whoever it was for.
    /// `start` is its first hundred bytes or more. This gives no output, but may bring the deadline
    /// forward.
    pub fn handle_overheard(&mut self, now: Time, from: Neighbour, start: &[u8]) {
        if let Some(packet) = Glimpse::parse(start).filter(|_| self.needs().packets) {
            either!(&mut self.engine, engine => engine.handle_overheard(now, from, &packet));
        }
    }

    /// The radio has decoded, at that strength, the acknowledgement of a frame that this node sent
    /// or overheard. `start` and the effect are as for [`handle_overheard`](Self::handle_overheard).
    pub fn handle_acknowledgement(&mut self, now: Time, by: Neighbour, dbm: f64, start: &[u8]) {
        if let Some(packet) = Glimpse::parse(start).filter(|_| self.needs().packets) {
            self.handle_frame(now, by, dbm, false);
            either!(&mut self.engine, engine => engine.handle_acknowledgement(now, by, &packet));
        }
    }

    /// The radio began to receive a frame and could not decode it, as after a collision. The
    /// watchdog allows for that. This gives no output.
    pub fn handle_garbled_frame(&mut self, now: Time) {
        either!(&mut self.engine, engine => engine.node.observations.garbled(now));
    }

    /// Makes the node offer `asker` a route through `onward`, as it might after overhearing
    /// anything at all. The model check uses it.
    #[doc(hidden)]
    pub fn offer_detour(&mut self, now: Time, destination: Ipv4Addr, ends: [Option<Neighbour>; 2]) {
        if let Engine::OnDemand(engine) = &mut self.engine {
            engine.offer_detour(now, destination, ends);
        }
    }

    /// The deadline has come. An early call does no harm.
    pub fn handle_timeout(&mut self, now: Time) {
        either!(&mut self.engine, engine => engine.handle_timeout(now));
    }
}

/// What the host must do.
impl Router {
    /// The next thing for the host to do.
    pub fn poll_output(&mut self) -> Option<Output> {
        either!(&mut self.engine, engine => engine.poll_output())
    }

    /// The header that goes before the payload of the [`Output::Forward`] that was polled last.
    pub fn header(&self) -> Option<GeoHeader> {
        match &self.engine {
            Engine::OnDemand(_) => None,
            Engine::HopByHop(engine) => engine.header(),
        }
    }

    /// When [`handle_timeout`](Self::handle_timeout) is due; `None` if the router is idle.
    pub fn deadline(&self) -> Option<Time> {
        either!(&self.engine, engine => engine.deadline())
    }

    /// A neighbour through which a route has just been marked as congested. Ask after each control
    /// packet, take the data that waits for that neighbour out of the queues below IP, and
    /// [return](Self::handle_returned_data) it in its order. So no packet leaves on a marked route.
    pub fn take_recall(&mut self) -> Option<Neighbour> {
        match &mut self.engine {
            Engine::OnDemand(engine) => engine.take_recall(),
            Engine::HopByHop(_) => None,
        }
    }

    /// The next change in whom the node distrusts. A host need not ask.
    pub fn take_verdict(&mut self) -> Option<Verdict> {
        match &mut self.engine {
            Engine::OnDemand(engine) => engine.take_verdict(),
            Engine::HopByHop(_) => None,
        }
    }

    /// Whether the MAC's reports have broken the link to `neighbour`, which has not been heard
    /// since. A host should then take the frames that still wait for it out of the MAC's queue, and
    /// [return](Self::handle_returned_data) their packets.
    pub fn has_lost(&self, neighbour: Neighbour) -> bool {
        either!(&self.engine, engine => engine.has_lost(neighbour))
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
        either!(&self.engine, engine => engine.source_address(destination, bound_to))
    }

    /// The first hop of the best valid path, through `bound_to` if that is given.
    pub fn next_hop(
        &self,
        now: Time,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Neighbour> {
        either!(&self.engine, engine => engine.next_hop(now, destination, bound_to))
    }

    /// Where an address lies. The longest prefix decides, so a default route leaves the subnets of
    /// the ad hoc network inside.
    pub fn side_of(&self, now: Time, address: Ipv4Addr) -> Side {
        either!(&self.engine, engine => engine.side_of(now, address))
    }

    /// Whether this node's own packets carry a label, and need [`Label::LEN`] bytes of the MTU.
    pub fn labels_packets(&self) -> bool {
        self.on_demand().is_some_and(OnDemand::labels_packets)
    }

    /// What the node knows of a link, if its protocol [asks](Needs::frames) for that.
    pub fn link(&self, now: Time, neighbour: Neighbour) -> LinkReadings {
        either!(&self.engine, engine => engine.node.observations.readings(now, neighbour))
    }

    /// The number of valid paths over all destinations, those to neighbours included.
    pub fn valid_paths(&self, now: Time) -> usize {
        either!(&self.engine, engine => engine.valid_paths(now))
    }

    /// The route table as text, a line for each path.
    pub fn table_text(&self, now: Time) -> String {
        either!(&self.engine, engine => engine.table_text(now))
    }

    /// The route table in the order of addresses, with the invalid routes not yet deleted.
    #[doc(hidden)]
    pub fn routes(&self, now: Time) -> Vec<RouteView> {
        self.on_demand()
            .map_or(Vec::new(), |engine| engine.routes(now))
    }

    /// The number of packets that wait for a route, or for congestion to ease.
    #[doc(hidden)]
    pub fn held_packets(&self) -> usize {
        either!(&self.engine, engine => engine.node.held.len())
    }

    /// The number of entries in all tables and caches, to check that state does not grow.
    #[doc(hidden)]
    pub fn state_size(&self) -> usize {
        either!(&self.engine, engine => engine.state_size())
    }

    /// How often each mechanism has acted, by the name of its metric in the tool.
    #[doc(hidden)]
    pub fn acts(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.on_demand().into_iter().flat_map(OnDemand::acts)
    }

    fn on_demand(&self) -> Option<&OnDemand> {
        match &self.engine {
            Engine::OnDemand(engine) => Some(engine),
            Engine::HopByHop(_) => None,
        }
    }
}
