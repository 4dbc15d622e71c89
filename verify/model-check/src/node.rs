//! One real router, and the least host that can carry out its outputs.

use std::collections::BTreeMap;
use std::fmt;
use std::net::Ipv4Addr;

use manet_core::wire::Message;
use manet_core::{
    Config, ConfigError, DataPacket, FailedFrame, Interface, InterfaceId, Neighbour, Origin,
    Output, PacketId, Readings, RouteView, Router, Subnet, Time,
};

use crate::bound::{Bound, OUTSIDE};

const FIRST_ADDRESS: Ipv4Addr = Ipv4Addr::new(10, 0, 1, 0);
const INTERFACE: InterfaceId = 1;
const QUEUE_CAPACITY: u32 = 50;

/// A frame on its way to one receiver. A broadcast is one of these for each.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Frame {
    pub from: usize,
    pub to: usize,
    pub is_unicast: bool,
    payload: Payload,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Payload {
    Control { ttl: u8, bytes: Vec<u8> },
    Data(DataPacket),
}

/// What happens to a node. `F` is a frame, or stands for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event<F> {
    /// That packet of the bound comes from its application or, at a gateway, from outside.
    Sends(usize),
    Receives(F),
    /// Its MAC gives up on the frame, which may arrive all the same.
    GivesUpOn(F),
    /// Its MAC gives up on a frame of other traffic to that neighbour.
    LosesLinkTo(usize),
    FillsItsQueue,
    /// It offers a route to that node, from the first of the ends to the second. `None` is itself.
    OffersDetour(usize, [Option<usize>; 2]),
    /// Its clock moves to its next deadline.
    TimesOut,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Node {
    number: usize,
    pub router: Router,
    /// Routers exchange no instants, so each may have a clock of its own.
    pub now: Time,
    pub queue_is_full: bool,
    pub has_delivered: bool,
    packets: BTreeMap<PacketId, DataPacket>,
}

pub fn number_of(address: Ipv4Addr) -> usize {
    (address.to_bits() - FIRST_ADDRESS.to_bits()) as usize
}

pub fn address(node: usize) -> Ipv4Addr {
    Ipv4Addr::from_bits(FIRST_ADDRESS.to_bits() + node as u32)
}

pub fn neighbour(node: usize) -> Neighbour {
    Neighbour {
        address: address(node),
        interface: INTERFACE,
    }
}

impl Node {
    pub fn new(number: usize, config: &Config, bound: &Bound) -> Result<Self, ConfigError> {
        let mut router = Router::new(config, number as u64)?;
        let interface = Interface {
            id: INTERFACE,
            address: address(number),
            prefix_length: 16,
            aliases: Vec::new(),
            mac_feedback: true,
        };
        router.interface_up(Time::ZERO, interface);
        if bound.gateways.contains(&number) {
            let (address, prefix_length) = (address(OUTSIDE), 32);
            router.set_outside(
                &[Subnet {
                    address,
                    prefix_length,
                }],
                &[],
            );
        }
        Ok(Self {
            number,
            router,
            now: Time::ZERO,
            queue_is_full: false,
            has_delivered: false,
            packets: BTreeMap::new(),
        })
    }

    pub fn routes(&self) -> Vec<RouteView> {
        self.router.routes(self.now)
    }

    /// Lets the event happen, and returns the frames sent.
    pub fn handle(&mut self, event: Event<&Frame>, bound: &Bound) -> Vec<Frame> {
        self.queue_is_full |= event == Event::FillsItsQueue;
        self.router.set_readings(self.readings(bound));
        match event {
            Event::Sends(packet) => self.send(packet, bound),
            Event::Receives(frame) => self.receive(frame),
            Event::GivesUpOn(frame) => {
                let failed = match &frame.payload {
                    Payload::Control { bytes, .. } => FailedFrame::Control(bytes),
                    Payload::Data(packet) => {
                        let (packet, mark) = self.keep(*packet);
                        FailedFrame::MarkedData(packet, mark)
                    }
                };
                self.lose_link(frame.to, failed);
            }
            Event::LosesLinkTo(node) => self.lose_link(node, FailedFrame::Other),
            Event::FillsItsQueue => self.router.handle_timeout(self.now),
            Event::OffersDetour(destination, ends) => {
                let ends = ends.map(|end| end.map(neighbour));
                self.router
                    .offer_detour(self.now, address(destination), ends);
            }
            Event::TimesOut => {
                self.now = self.router.deadline().unwrap_or(self.now);
                self.router.handle_timeout(self.now);
            }
        }
        // The router adds what it sends to its reading, which would tell equal states apart.
        self.router.set_readings(self.readings(bound));
        let mut frames = Vec::new();
        while let Some(output) = self.router.poll_output() {
            frames.extend(self.carry_out(output, bound));
        }
        frames
    }

    /// No two nodes are alike, so that metrics rank paths otherwise than hops do.
    fn readings(&self, bound: &Bound) -> Readings {
        let number = self.number as f64;
        Readings {
            queue_length: QUEUE_CAPACITY * u32::from(self.queue_is_full),
            queue_capacity: QUEUE_CAPACITY,
            battery: [0.9, 0.1, 1.0, 0.5, 0.3][self.number],
            position: [100.0 * number, 20.0 * number * number, 0.0],
            network_size: bound.nodes as u32,
        }
    }

    fn send(&mut self, index: usize, bound: &Bound) {
        let (source, destination) = bound.packets[index];
        let (packet, mark) = self.keep(DataPacket {
            id: 0,
            source: address(source),
            destination: address(destination),
            protocol: 17,
            identification: index as u16,
            fragment_offset: 0,
            ttl: 64,
            label: None,
        });
        let origin = match source {
            OUTSIDE => Origin::Outside,
            _ => Origin::Local { bound_to: None },
        };
        self.router
            .handle_marked_data(self.now, packet, mark, origin);
    }

    fn receive(&mut self, frame: &Frame) {
        let from = neighbour(frame.from);
        match &frame.payload {
            Payload::Control { ttl, bytes } => {
                self.router.handle_control(self.now, from, *ttl, bytes);
            }
            Payload::Data(packet) => {
                let origin = Origin::Network {
                    interface: INTERFACE,
                    previous_hop: Some(from.address),
                };
                let (packet, mark) = self.keep(*packet);
                self.router
                    .handle_marked_data(self.now, packet, mark, origin);
            }
        }
    }

    fn lose_link(&mut self, node: usize, frame: FailedFrame) {
        self.router
            .handle_link_failure(self.now, neighbour(node), frame);
    }

    /// The id depends on no history, so that equal states stay equal. The router sees every packet
    /// with one identification, and must tell them apart by the mark.
    fn keep(&mut self, packet: DataPacket) -> (DataPacket, u32) {
        let id = self.packets.keys().last().map_or(0, |last| last + 1);
        self.packets.insert(id, DataPacket { id, ..packet });
        let identification = 0;
        (
            DataPacket {
                id,
                identification,
                ..packet
            },
            packet.identification.into(),
        )
    }

    fn carry_out(&mut self, output: Output, bound: &Bound) -> Vec<Frame> {
        let (to, payload) = match output {
            Output::Control { to, ttl, bytes, .. } => (to, Payload::Control { ttl, bytes }),
            Output::Forward {
                packet,
                next_hop,
                label,
            } => {
                let held = self.packets[&packet];
                let copy = DataPacket {
                    id: 0,
                    ttl: held.ttl - 1,
                    label,
                    ..held
                };
                (Some(next_hop.address), Payload::Data(copy))
            }
            Output::Release { packet } | Output::Drop { packet, .. } => {
                self.packets.remove(&packet).expect("a packet ends once");
                return Vec::new();
            }
            other => {
                self.has_delivered |= matches!(other, Output::Deliver { .. });
                return Vec::new();
            }
        };
        let hears = |&node: &usize| {
            bound.may_hear(self.number, node) && to.is_none_or(|to| to == address(node))
        };
        let frame = |node| Frame {
            from: self.number,
            to: node,
            is_unicast: to.is_some(),
            payload: payload.clone(),
        };
        (0..bound.nodes).filter(hears).map(frame).collect()
    }
}

impl<F> Event<F> {
    pub fn with_frame<G>(self, convert: impl FnOnce(F) -> G) -> Event<G> {
        match self {
            Self::Receives(frame) => Event::Receives(convert(frame)),
            Self::GivesUpOn(frame) => Event::GivesUpOn(convert(frame)),
            Self::Sends(packet) => Event::Sends(packet),
            Self::LosesLinkTo(node) => Event::LosesLinkTo(node),
            Self::FillsItsQueue => Event::FillsItsQueue,
            Self::OffersDetour(destination, ends) => Event::OffersDetour(destination, ends),
            Self::TimesOut => Event::TimesOut,
        }
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}>{} ", self.from, self.to)?;
        match &self.payload {
            Payload::Data(packet) => write!(f, "data for {}", packet.destination),
            Payload::Control { bytes, .. } => match Message::parse(bytes) {
                Ok(Message::Request(m)) => write!(
                    f,
                    "request {} of {} with number {}, {} hops, for {}",
                    m.id, m.originator, m.originator_sequence, m.hop_count, m.destination
                ),
                Ok(Message::Reply(m)) => write!(
                    f,
                    "reply of {} with number {}, {} hops, for {}",
                    m.destination, m.destination_sequence, m.hop_count, m.originator
                ),
                other => write!(f, "{:?}", other.map(|message| message.kind())),
            },
        }
    }
}
