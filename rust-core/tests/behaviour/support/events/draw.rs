//! Turns bytes into values: mostly from small sets, so that events meet, and
//! sometimes extreme.

use std::net::Ipv4Addr;
use std::time::Duration;

use arbitrary::{Arbitrary, Unstructured};
use manet_core::wire::{
    Ack, Extensions, Finite, KeepAlive, Label, Message, Motion, Reply, Request, RouteError, Scent,
    Unreachable,
};
use manet_core::{
    Config, DataPacket, Interface, Kind, Neighbour, PacketId, Readings, Subnet, Value,
};

pub struct Draw<'a>(pub Unstructured<'a>);

pub fn node(number: u8) -> Ipv4Addr {
    Ipv4Addr::new(10, 0, 0, number)
}

impl<'a> Draw<'a> {
    pub fn any<T: Arbitrary<'a> + Default>(&mut self) -> T {
        self.0.arbitrary().unwrap_or_default()
    }

    pub fn below(&mut self, limit: usize) -> usize {
        usize::from(self.any::<u8>()) % limit
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn maybe<T>(&mut self, draw: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.any::<bool>().then(|| draw(self))
    }

    pub fn number(&mut self) -> u32 {
        match self.any::<u8>() {
            255 => self.any(),
            wrap @ 240.. => u32::MAX - u32::from(wrap % 4),
            half @ 224.. => (1 << 31) - 2 + u32::from(half % 4),
            low => (low % 8).into(),
        }
    }

    pub fn span(&mut self) -> Duration {
        Duration::from_nanos(u64::from(self.any::<u8>()) * 10u64.pow(self.below(13) as u32))
    }

    pub fn address(&mut self) -> Ipv4Addr {
        match self.any::<u8>() {
            255 => Ipv4Addr::from_bits(self.any()),
            254 => Ipv4Addr::BROADCAST,
            253 => node(255),
            outside @ 240.. => Ipv4Addr::new(192, 0, 2, outside % 2 + 1),
            small => node(1 + small % 8),
        }
    }

    pub fn neighbour(&mut self) -> Neighbour {
        Neighbour {
            address: self.address(),
            interface: self.interface_id(),
        }
    }

    pub fn interface_id(&mut self) -> u32 {
        self.one_of(&[1, 1, 1, 2])
    }

    pub fn interface(&mut self) -> Interface {
        Interface {
            id: self.interface_id(),
            address: self.address(),
            prefix_length: self.one_of(&[24, 0, 30, 31, 32]),
            aliases: self.maybe(Self::address).into_iter().collect(),
            mac_feedback: self.any(),
        }
    }

    pub fn subnets(&mut self) -> Vec<Subnet> {
        let subnet = |draw: &mut Self| Subnet {
            address: draw.address(),
            prefix_length: draw.one_of(&[0, 24, 30, 32]),
        };
        (0..self.below(3)).map(|_| subnet(self)).collect()
    }

    pub fn position(&mut self) -> [f64; 3] {
        [self.real(), self.real(), 0.0]
    }

    pub fn change(&mut self, config: &mut Config) {
        let parameter = self.one_of(&config.protocol().parameters());
        let value = match parameter.kind {
            Kind::Flag => Value::Flag(self.any()),
            Kind::Choice(words) => Value::Choice(self.one_of(words)),
            Kind::Count { min, max } => Value::Count(self.number().clamp(min, max)),
            Kind::Real { min, max } => {
                Value::Real(min + (max - min) * f64::from(self.any::<u8>()) / 255.0)
            }
            Kind::Span { min, max } => Value::Span((4 * self.span()).clamp(min, max)),
        };
        let accepted = config.set(parameter.name, &value.to_string());
        accepted.expect("the value is in the declared range");
    }

    pub fn readings(&mut self) -> Readings {
        Readings {
            queue_length: self.number(),
            queue_capacity: self.number(),
            battery: self.real(),
            position: self.position(),
            network_size: self.number(),
        }
    }

    fn real(&mut self) -> f64 {
        self.one_of(&[0.0, 0.3, 1.0, 250.0, -1.0, 1e300, f64::INFINITY, f64::NAN])
    }

    pub fn packet(&mut self, id: PacketId) -> DataPacket {
        DataPacket {
            id,
            source: self.address(),
            destination: self.address(),
            protocol: 17,
            identification: self.number() as u16,
            fragment_offset: self.below(2) as u16,
            ttl: self.number() as u8,
            label: self.maybe(|draw| Label {
                protocol: 17,
                copy: draw.number() as u8,
                last_hop: draw.address(),
            }),
        }
    }

    pub fn signal(&mut self) -> f64 {
        -f64::from(self.any::<u8>()) / 2.0
    }

    /// A UDP datagram with a routing message or with data, perhaps cut short.
    pub fn ip_packet(&mut self) -> Vec<u8> {
        let payload = self.maybe(Self::payload);
        let port = if payload.is_some() { 654u16 } else { 9 }.to_be_bytes();
        let payload = payload.unwrap_or_default();
        let length = |headers: usize| ((headers + payload.len()) as u16).to_be_bytes();
        let mut bytes = [
            &[0x45, 0][..],
            &length(28),
            &[0, self.number() as u8, 0, 0, self.number() as u8, 17, 0, 0],
            &self.address().octets(),
            &self.address().octets(),
            &port,
            &port,
            &length(8),
            &[0, 0],
            &payload,
        ]
        .concat();
        if self.below(16) == 15 {
            bytes.truncate(self.below(bytes.len()));
        }
        bytes
    }

    /// A UDP payload: a message, or now and then any bytes.
    pub fn payload(&mut self) -> Vec<u8> {
        let flags: u8 = self.any();
        let flag = |bit: u8| flags >> bit & 1 == 1;
        let message = match self.below(10) {
            0..=2 => Message::Request(Request {
                gratuitous: flag(0),
                destination_only: flag(1),
                hop_count: self.number() as u8,
                id: self.number(),
                destination: self.address(),
                destination_sequence: self.maybe(Self::number),
                originator: self.address(),
                originator_sequence: self.number(),
                extensions: self.extensions(),
            }),
            3..=5 => Message::Reply(Reply {
                repair: flag(0),
                ack_required: flag(1),
                hop_count: self.number() as u8,
                destination: self.address(),
                destination_sequence: self.number(),
                originator: self.address(),
                lifetime: self.one_of(&[10_000, 0, 1, 2000, u32::MAX]),
                extensions: self.extensions(),
            }),
            6 | 7 => Message::Error(RouteError {
                no_delete: flag(0),
                congestion_pkt: flag(1),
                neighbour_congestion_pkt: flag(2),
                congestion_info: flag(3),
                unreachable: (0..=flags >> 6).map(|_| self.unreachable()).collect(),
            }),
            8 => Message::Ack(Ack {
                extensions: self.extensions(),
            }),
            _ => return self.any(),
        };
        let mut bytes = message.to_bytes();
        // The extensions that `Extensions` does not make public: a purpose, and nodes to avoid.
        match self.below(8) {
            purpose @ 1..=3 => bytes.extend([71, 4, 0, purpose as u8, 0, self.number() as u8]),
            4 => bytes.extend([[72, 4].as_slice(), &self.address().octets()].concat()),
            _ => {}
        }
        bytes
    }

    fn unreachable(&mut self) -> Unreachable {
        Unreachable {
            destination: self.address(),
            sequence: self.number(),
        }
    }

    fn extensions(&mut self) -> Extensions {
        let present: u8 = self.any();
        let has = |bit: u8| present >> bit & 1 == 1;
        let mut all = Extensions::default();
        all.last_hop = has(0).then(|| self.address());
        all.cost = has(1).then(|| self.number());
        all.hello_interval = has(2).then(|| self.number());
        all.courtesy = has(3);
        all.keep_alive = has(4).then(|| KeepAlive {
            source: self.address(),
            destination: self.address(),
            last_hop: self.address(),
        });
        all.scent = has(5).then(|| Scent {
            pheromone: Finite::new(self.real()),
            probability: Finite::new(0.5),
            position: [self.real(), 0.0, 0.0].map(Finite::new),
        });
        all.motion = has(6).then(|| Motion {
            position: self.position().map(Finite::new),
            ..Motion::default()
        });
        all
    }
}
