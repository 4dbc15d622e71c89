//! A packet and its messages (RFC 3626 sections 3.3, 5.1, 9.1 and 12.1).

use std::net::Ipv4Addr;

use super::{Hello, Metric, TimeCode};
use crate::wire::ParseError;
use crate::wire::reader::{Reader, put_length};

/// Section 18.4.
const HELLO: u8 = 1;
const TC: u8 = 2;
const MID: u8 = 3;
const HNA: u8 = 4;
/// Ours, from the types that section 22 leaves for private use.
const HELLO_WITH_METRICS: u8 = 151;
const TC_WITH_METRICS: u8 = 152;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Packet {
    pub sequence: u16,
    /// At least one.
    pub messages: Vec<Message>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Message {
    /// Vtime.
    pub validity: TimeCode,
    pub originator: Ipv4Addr,
    pub ttl: u8,
    pub hop_count: u8,
    pub sequence: u16,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    Hello(Hello),
    Tc(Tc),
    /// The originator's other addresses.
    Mid(Vec<Ipv4Addr>),
    /// The networks beyond the originator, each with its netmask.
    Hna(Vec<[Ipv4Addr; 2]>),
    /// Of another type, which a node still passes on.
    Unknown(u8, Vec<u8>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tc {
    /// The advertised neighbour sequence number.
    pub ansn: u16,
    pub has_metrics: bool,
    pub neighbours: Vec<(Ipv4Addr, Metric)>,
}

impl Packet {
    pub const HEADER: usize = 4;

    pub fn parse(bytes: &[u8]) -> Result<Self, ParseError> {
        let mut packet = Reader(bytes).sized(2, "packet length")?;
        let sequence = u16::from_be_bytes(packet.bytes("packet sequence number")?);
        let mut messages = vec![Message::parse(&mut packet)?];
        messages.extend(packet.list(Message::parse)?);
        Ok(Self { sequence, messages })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let messages: Vec<_> = self.messages.iter().flat_map(Message::to_bytes).collect();
        Self::wrap(self.sequence, &messages)
    }

    /// Whether `bytes` begin as a packet that holds one HELLO and nothing else.
    pub fn is_one_hello(bytes: &[u8]) -> bool {
        matches!(*bytes, [_, _, _, _, HELLO | HELLO_WITH_METRICS, _, high, low, ..]
            if usize::from(u16::from_be_bytes([high, low])) + Self::HEADER == bytes.len())
    }

    /// Puts the packet header before the bytes of some messages.
    pub fn wrap(sequence: u16, messages: &[u8]) -> Vec<u8> {
        let mut out = [&[0, 0], &sequence.to_be_bytes(), messages].concat();
        put_length(&mut out, 0);
        out
    }
}

impl Message {
    fn parse(packet: &mut Reader) -> Result<Self, ParseError> {
        let [kind, validity] = packet.bytes("message type")?;
        let mut message = packet.sized(4, "message size")?;
        let originator = message.address("originator address")?;
        let [ttl, hop_count, sequence @ ..] = message.bytes::<4>("message sequence number")?;
        Ok(Self {
            validity: TimeCode(validity),
            originator,
            ttl,
            hop_count,
            sequence: u16::from_be_bytes(sequence),
            body: Body::parse(kind, message)?,
        })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = vec![self.body.kind(), self.validity.0, 0, 0];
        out.extend(self.originator.octets());
        out.extend([self.ttl, self.hop_count]);
        out.extend(self.sequence.to_be_bytes());
        self.body.emit(&mut out);
        put_length(&mut out, 2);
        out
    }
}

impl Body {
    fn parse(kind: u8, mut body: Reader) -> Result<Self, ParseError> {
        Ok(match kind {
            HELLO | HELLO_WITH_METRICS => Self::Hello(Hello::parse(body, kind != HELLO)?),
            TC | TC_WITH_METRICS => {
                let [ansn @ .., _, _] = body.bytes::<4>("ANSN")?;
                let has_metrics = kind != TC;
                let neighbours = body.list(|body| {
                    let address = body.address("advertised neighbour main address")?;
                    Ok((address, Metric::parse(body, has_metrics)?))
                })?;
                Self::Tc(Tc {
                    ansn: u16::from_be_bytes(ansn),
                    has_metrics,
                    neighbours,
                })
            }
            MID => Self::Mid(body.list(|body| body.address("interface address"))?),
            HNA => {
                Self::Hna(body.list(|body| {
                    Ok([body.address("network address")?, body.address("netmask")?])
                })?)
            }
            _ => Self::Unknown(kind, body.0.to_vec()),
        })
    }

    fn kind(&self) -> u8 {
        match self {
            Self::Hello(hello) if hello.has_metrics => HELLO_WITH_METRICS,
            Self::Hello(_) => HELLO,
            Self::Tc(tc) if tc.has_metrics => TC_WITH_METRICS,
            Self::Tc(_) => TC,
            Self::Mid(_) => MID,
            Self::Hna(_) => HNA,
            Self::Unknown(kind, _) => *kind,
        }
    }

    fn emit(&self, out: &mut Vec<u8>) {
        match self {
            Self::Hello(hello) => hello.emit(out),
            Self::Tc(tc) => {
                out.extend(tc.ansn.to_be_bytes());
                out.extend([0, 0]);
                for (address, metric) in &tc.neighbours {
                    out.extend(address.octets());
                    metric.emit(out, tc.has_metrics);
                }
            }
            Self::Mid(addresses) => out.extend(addresses.iter().flat_map(Ipv4Addr::octets)),
            Self::Hna(networks) => out.extend(networks.iter().flatten().flat_map(Ipv4Addr::octets)),
            Self::Unknown(_, bytes) => out.extend(bytes),
        }
    }
}
