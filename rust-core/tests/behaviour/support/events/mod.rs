//! One router under any sequence of events. The fingerprints and the fuzzer share this host.

mod draw;
mod olsr;

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::time::Duration;

use arbitrary::Unstructured;
use draw::{Draw, node};
use manet_core::wire::MessageKind;
use manet_core::wire::olsr::Packet;
use manet_core::{
    Config, DataPacket, FailedFrame, Family, Interface, Origin, Output, PacketId, Readings, Router,
    Time,
};

/// Longer than any wait that the parameters' ranges allow, but for the blacklist's.
const AGE: Duration = Duration::from_secs(2_100_000_000);
/// Timeouts in a row that may fall on one instant.
const PATIENCE: usize = 4;

/// Changes up to seven parameters, makes a router, and gives it the events that `bytes` stand for.
/// `observe` sees all that the router says. Panics if the router breaks its contract.
pub fn play(
    mut config: Config,
    make: impl FnOnce(&Config) -> Option<Router>,
    bytes: &[u8],
    observe: impl FnMut(&dyn Debug),
) {
    let mut draw = Draw(Unstructured::new(bytes));
    (0..draw.below(8)).for_each(|_| draw.change(&mut config));
    let Some(router) = make(&config) else {
        return;
    };
    let mut host = Host::new(config, router, draw.any(), observe);
    // The clock's range must leave room for the ages that follow.
    while !draw.0.is_empty() && host.now < Time::ZERO + AGE {
        host.happen(&mut draw);
        host.check_outputs();
        host.ask(&mut draw);
    }
    (host.observe)(&(
        host.router.table_text(host.now),
        host.router.routes(host.now),
    ));
    host.check_that_it_comes_to_rest();
}

/// All of OLSR's packets count as HELLOs.
pub fn is_message_of_kind(bytes: &[u8], kind: MessageKind) -> bool {
    MessageKind::of(bytes) == Some(kind)
        || (kind == MessageKind::Hello && Packet::parse(bytes).is_ok())
}

struct Host<F> {
    observe: F,
    config: Config,
    router: Router,
    now: Time,
    readings: Readings,
    /// The packets that the router has neither released nor dropped.
    packets: BTreeSet<PacketId>,
    next_id: PacketId,
    interfaces: Vec<Interface>,
}

impl<F: FnMut(&dyn Debug)> Host<F> {
    fn new(config: Config, mut router: Router, mac_feedback: bool, observe: F) -> Self {
        let first = Interface {
            id: 1,
            address: node(1),
            prefix_length: 24,
            aliases: Vec::new(),
            mac_feedback,
        };
        router.interface_up(Time::ZERO, first.clone());
        Self {
            observe,
            config,
            router,
            now: Time::ZERO,
            readings: Readings::default(),
            packets: BTreeSet::new(),
            next_id: 0,
            interfaces: vec![first],
        }
    }

    fn happen(&mut self, draw: &mut Draw) {
        let now = self.now;
        self.router.set_readings(self.readings);
        match draw.below(128) {
            0..=39 => {
                let (from, ttl) = (draw.neighbour(), draw.number() as u8);
                let payload = match self.config.protocol().family() {
                    Family::LinkState => olsr::payload(draw, from.address),
                    _ => draw.payload(),
                };
                self.router.handle_control(now, from, ttl, &payload);
            }
            40..=69 => self.offer_data(draw),
            70..=77 => self.fail(draw),
            78..=80 => {
                let (to, packet) = (draw.neighbour(), self.packet(draw));
                self.router
                    .handle_returned_data(now, to, packet, draw.number());
            }
            81..=83 => self.router.handle_link_success(now, draw.neighbour()),
            84..=93 => self.time_out(self.router.deadline().unwrap_or(now)),
            94..=96 => self.now = now + Duration::from_millis(draw.any::<u8>().into()),
            97..=99 => self.readings = draw.readings(),
            100..=107 => {
                let (from, dbm) = (draw.neighbour(), draw.signal());
                self.router.handle_frame(now, from, dbm, draw.any());
            }
            108..=116 => {
                let from = draw.neighbour();
                self.router.handle_overheard(now, from, &draw.ip_packet());
            }
            117..=123 => {
                let (by, dbm) = (draw.neighbour(), draw.signal());
                self.router
                    .handle_acknowledgement(now, by, dbm, &draw.ip_packet());
            }
            124 => self.router.handle_garbled_frame(now),
            _ => self.disrupt(draw),
        }
    }

    /// The events that undo much of the router's state.
    fn disrupt(&mut self, draw: &mut Draw) {
        let now = self.now;
        match draw.below(12) {
            0 => self.now = now + draw.span(),
            1 => self.time_out(now + draw.span()),
            2..=4 => {
                let interface = draw.interface();
                self.interfaces.retain(|old| old.id != interface.id);
                self.interfaces.push(interface.clone());
                self.router.interface_up(now, interface);
            }
            5 => {
                let id = draw.interface_id();
                self.interfaces.retain(|old| old.id != id);
                match draw.any() {
                    true => self.router.interface_down(now, id),
                    false => self.router.forget_interface(now, id),
                }
            }
            6 => self.router.reboot(now),
            7 | 8 => self.router.set_outside(&draw.subnets(), &draw.subnets()),
            _ => {
                draw.change(&mut self.config);
                let accepted = self.router.reconfigure(&self.config);
                assert_eq!(accepted, self.config.validate());
            }
        }
    }

    fn packet(&mut self, draw: &mut Draw) -> DataPacket {
        self.next_id += 1;
        self.packets.insert(self.next_id);
        if let Some(position) = draw.maybe(Draw::position) {
            self.router.set_location(position);
        }
        self.router
            .set_type_of_service(draw.any::<u8>() & draw.any::<u8>());
        draw.packet(self.next_id)
    }

    fn offer_data(&mut self, draw: &mut Draw) {
        let packet = self.packet(draw);
        let origin = match draw.below(8) {
            0..=2 => Origin::Local {
                bound_to: draw.maybe(Draw::interface_id),
            },
            3 => Origin::Outside,
            _ => Origin::Network {
                interface: draw.interface_id(),
                previous_hop: draw.maybe(Draw::address),
            },
        };
        match draw.maybe(Draw::number) {
            Some(mark) => self
                .router
                .handle_marked_data(self.now, packet, mark, origin),
            None => self.router.handle_data(self.now, packet, origin),
        }
    }

    fn fail(&mut self, draw: &mut Draw) {
        let to = draw.neighbour();
        let payload;
        let frame = match draw.below(4) {
            0 => FailedFrame::Other,
            1 => FailedFrame::Data(self.packet(draw)),
            2 => FailedFrame::MarkedData(self.packet(draw), draw.number()),
            _ => {
                payload = draw.payload();
                FailedFrame::Control(&payload)
            }
        };
        self.router.handle_link_failure(self.now, to, frame);
    }

    fn ask(&mut self, draw: &mut Draw) {
        let (now, router, other) = (self.now, &mut self.router, draw.neighbour());
        (self.observe)(&(
            (
                router.deadline(),
                router.take_recall(),
                router.take_verdict(),
            ),
            (router.needs(), router.labels_packets()),
            (router.has_lost(other), router.side_of(now, other.address)),
            router.next_hop(now, other.address, None),
            router.source_address(other.address, None),
            (
                router.valid_paths(now),
                router.held_packets(),
                router.state_size(),
            ),
        ));
    }

    fn time_out(&mut self, at: Time) {
        self.now = self.now.max(at);
        for _ in 0..PATIENCE {
            self.router.set_readings(self.readings);
            self.router.handle_timeout(self.now);
            self.check_outputs();
            if self.router.deadline().is_none_or(|next| next > self.now) {
                return;
            }
        }
        panic!("time stands still");
    }

    fn check_outputs(&mut self) {
        let is_up = |id| self.interfaces.iter().any(|interface| interface.id == id);
        while let Some(output) = self.router.poll_output() {
            (self.observe)(&(self.now, &output, self.router.header()));
            let is_sound = match output {
                Output::Control {
                    interface,
                    ttl,
                    kind,
                    ref bytes,
                    ..
                } => is_up(interface) && ttl > 0 && is_message_of_kind(bytes, kind),
                Output::Forward {
                    packet, next_hop, ..
                } => self.packets.contains(&packet) && is_up(next_hop.interface),
                Output::Rebroadcast { packet, interface } => {
                    self.packets.contains(&packet) && is_up(interface)
                }
                Output::Deliver { packet } => self.packets.contains(&packet),
                Output::Release { packet } | Output::Drop { packet, .. } => {
                    self.packets.remove(&packet)
                }
                _ => true,
            };
            assert!(is_sound, "{output:?}");
        }
        for route in self.router.routes(self.now) {
            let is_own = |own: &Interface| {
                own.address == route.destination || own.aliases.contains(&route.destination)
            };
            let leads_to_itself = self.interfaces.iter().any(is_own) && !route.paths.is_empty();
            assert!(!leads_to_itself, "{route:?}");
        }
    }

    fn check_that_it_comes_to_rest(&mut self) {
        self.readings = Readings::default();
        (0..5).for_each(|_| self.time_out(self.now + AGE));
        assert_eq!(self.packets, BTreeSet::new(), "packets never ended");
        // Beacons go on for ever.
        let is_on_demand = self.config.protocol().family() == Family::OnDemand;
        assert!(self.router.deadline().is_none() || !is_on_demand);
    }
}
