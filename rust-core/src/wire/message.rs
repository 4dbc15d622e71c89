//! The four messages of RFC 3561 section 5.

use std::net::Ipv4Addr;

use super::reader::{Reader, put_words};
use super::{Extensions, ParseError};

const REQUEST: u8 = 1;
const REPLY: u8 = 2;
const ERROR: u8 = 3;
const ACK: u8 = 4;

const GRATUITOUS: u8 = 0x20;
const DESTINATION_ONLY: u8 = 0x10;
const UNKNOWN_SEQUENCE: u8 = 0x08;

const REPAIR: u8 = 0x80;
const ACK_REQUIRED: u8 = 0x40;

const NO_DELETE: u8 = 0x80;
/// Where ns-3's AODV puts the N flag.
const NO_DELETE_NS3: u8 = 0x01;
const CONGESTION_PKT: u8 = 0x40;
const NEIGHBOUR_CONGESTION_PKT: u8 = 0x20;
const CONGESTION_INFO: u8 = 0x10;

/// A routing message.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Message {
    /// RREQ.
    Request(Request),
    /// RREP, or HELLO.
    Reply(Reply),
    /// RERR, or a congestion notice.
    Error(RouteError),
    /// RREP-ACK, or a keep-alive.
    Ack(Ack),
}

/// What a message is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum MessageKind {
    /// RREQ.
    Request,
    /// RREP.
    Reply,
    /// RERR.
    Error,
    /// RREP-ACK.
    Ack,
    /// A RREP by which a node announces itself.
    Hello,
    /// A RREP-ACK that renews a spare path.
    KeepAlive,
    /// A RERR that reports congestion or its end.
    Congestion,
}

/// RREQ (section 5.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Request {
    /// G: a relay that answers also tells the destination.
    pub gratuitous: bool,
    /// D: only the destination may answer.
    pub destination_only: bool,
    /// Hops from the originator to the sender.
    pub hop_count: u8,
    /// Identifies the request, together with the originator.
    pub id: u32,
    /// The node searched for.
    pub destination: Ipv4Addr,
    /// The oldest number that will do; `None` sets U.
    pub destination_sequence: Option<u32>,
    /// The node that searches.
    pub originator: Ipv4Addr,
    /// Its sequence number.
    pub originator_sequence: u32,
    /// Further fields.
    pub extensions: Extensions,
}

/// RREP (section 5.2). Subnet routes are not supported, so the prefix size is ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reply {
    /// R: the sender has moved to another path after a break.
    pub repair: bool,
    /// A: answer with a RREP-ACK.
    pub ack_required: bool,
    /// Hops from the sender to the destination.
    pub hop_count: u8,
    /// Where the route leads.
    pub destination: Ipv4Addr,
    /// The destination's sequence number.
    pub destination_sequence: u32,
    /// The node that asked; in a HELLO, the destination.
    pub originator: Ipv4Addr,
    /// How long the route lasts, in milliseconds.
    pub lifetime: u32,
    /// Further fields.
    pub extensions: Extensions,
}

/// RERR (section 5.3), with the three flags of Chen and Jiang.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RouteError {
    /// N: the route was repaired and stays.
    pub no_delete: bool,
    /// `congestionPkt`: a notice about the sender's own buffer.
    pub congestion_pkt: bool,
    /// `neighbourCongestionPkt`: a notice about the listed routes.
    pub neighbour_congestion_pkt: bool,
    /// `congestionInfo`: congested, as opposed to relieved.
    pub congestion_info: bool,
    /// One to 255 destinations, as the count field can hold; further ones are not written.
    pub unreachable: Vec<Unreachable>,
}

/// A destination in a RERR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unreachable {
    /// Its address.
    pub destination: Ipv4Addr,
    /// The sender's sequence number for it.
    pub sequence: u32,
}

/// RREP-ACK (section 5.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ack {
    /// Further fields.
    pub extensions: Extensions,
}

impl MessageKind {
    /// The kind of the message in `bytes`; `None` if they hold none.
    #[doc(hidden)]
    pub fn of(bytes: &[u8]) -> Option<Self> {
        Message::parse(bytes).ok().map(|message| message.kind())
    }
}

impl Message {
    /// What the message is for.
    pub fn kind(&self) -> MessageKind {
        match self {
            Self::Request(_) => MessageKind::Request,
            Self::Reply(reply) if reply.destination == reply.originator => MessageKind::Hello,
            Self::Reply(_) => MessageKind::Reply,
            Self::Error(e) if e.congestion_pkt || e.neighbour_congestion_pkt => {
                MessageKind::Congestion
            }
            Self::Error(_) => MessageKind::Error,
            Self::Ack(ack) if ack.extensions.keep_alive.is_some() => MessageKind::KeepAlive,
            Self::Ack(_) => MessageKind::Ack,
        }
    }

    /// Reads a UDP payload.
    pub fn parse(bytes: &[u8]) -> Result<Self, ParseError> {
        let mut reader = Reader(bytes);
        let [kind, flags] = reader.bytes("type and flags")?;
        match kind {
            REQUEST => parse_request(flags, reader).map(Self::Request),
            REPLY => parse_reply(flags, reader).map(Self::Reply),
            ERROR => parse_error(flags, reader).map(Self::Error),
            ACK => Extensions::parse(reader).map(|extensions| Self::Ack(Ack { extensions })),
            _ => Err(ParseError::UnknownType(kind)),
        }
    }

    /// The UDP payload.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(32);
        match self {
            Self::Request(request) => emit_request(request, &mut out),
            Self::Reply(reply) => emit_reply(reply, &mut out),
            Self::Error(error) => emit_error(error, &mut out),
            Self::Ack(ack) => {
                out.extend([ACK, 0]);
                ack.extensions.emit(&mut out);
            }
        }
        out
    }
}

fn flag(set: bool, bit: u8) -> u8 {
    if set { bit } else { 0 }
}

fn parse_request(flags: u8, mut reader: Reader) -> Result<Request, ParseError> {
    let [_, hop_count] = reader.bytes("hop count")?;
    Ok(Request {
        gratuitous: flags & GRATUITOUS != 0,
        destination_only: flags & DESTINATION_ONLY != 0,
        hop_count,
        id: reader.word("request id")?,
        destination: reader.address("destination")?,
        destination_sequence: Some(reader.word("destination sequence number")?)
            .filter(|_| flags & UNKNOWN_SEQUENCE == 0),
        originator: reader.address("originator")?,
        originator_sequence: reader.word("originator sequence number")?,
        extensions: Extensions::parse(reader)?,
    })
}

fn emit_request(request: &Request, out: &mut Vec<u8>) {
    let flags = flag(request.gratuitous, GRATUITOUS)
        | flag(request.destination_only, DESTINATION_ONLY)
        | flag(request.destination_sequence.is_none(), UNKNOWN_SEQUENCE);
    out.extend([REQUEST, flags, 0, request.hop_count]);
    let words = [
        request.id,
        request.destination.to_bits(),
        request.destination_sequence.unwrap_or(0),
        request.originator.to_bits(),
        request.originator_sequence,
    ];
    put_words(out, &words);
    request.extensions.emit(out);
}

fn parse_reply(flags: u8, mut reader: Reader) -> Result<Reply, ParseError> {
    let [_, hop_count] = reader.bytes("hop count")?;
    Ok(Reply {
        repair: flags & REPAIR != 0,
        ack_required: flags & ACK_REQUIRED != 0,
        hop_count,
        destination: reader.address("destination")?,
        destination_sequence: reader.word("destination sequence number")?,
        originator: reader.address("originator")?,
        lifetime: reader.word("lifetime")?,
        extensions: Extensions::parse(reader)?,
    })
}

fn emit_reply(reply: &Reply, out: &mut Vec<u8>) {
    let flags = flag(reply.repair, REPAIR) | flag(reply.ack_required, ACK_REQUIRED);
    out.extend([REPLY, flags, 0, reply.hop_count]);
    let words = [
        reply.destination.to_bits(),
        reply.destination_sequence,
        reply.originator.to_bits(),
        reply.lifetime,
    ];
    put_words(out, &words);
    reply.extensions.emit(out);
}

fn parse_error(flags: u8, mut reader: Reader) -> Result<RouteError, ParseError> {
    let [_, count] = reader.bytes("destination count")?;
    if count == 0 {
        return Err(ParseError::EmptyError);
    }
    let mut unreachable = Vec::new();
    for _ in 0..count {
        unreachable.push(Unreachable {
            destination: reader.address("unreachable destination")?,
            sequence: reader.word("unreachable sequence number")?,
        });
    }
    Extensions::parse(reader)?;
    Ok(RouteError {
        no_delete: flags & (NO_DELETE | NO_DELETE_NS3) != 0,
        congestion_pkt: flags & CONGESTION_PKT != 0,
        neighbour_congestion_pkt: flags & NEIGHBOUR_CONGESTION_PKT != 0,
        congestion_info: flags & CONGESTION_INFO != 0,
        unreachable,
    })
}

fn emit_error(error: &RouteError, out: &mut Vec<u8>) {
    let flags = flag(error.no_delete, NO_DELETE)
        | flag(error.congestion_pkt, CONGESTION_PKT)
        | flag(error.neighbour_congestion_pkt, NEIGHBOUR_CONGESTION_PKT)
        | flag(error.congestion_info, CONGESTION_INFO);
    let listed = error.unreachable.iter().take(u8::MAX.into());
    out.extend([ERROR, flags, 0, listed.len() as u8]);
    for entry in listed {
        put_words(out, &[entry.destination.to_bits(), entry.sequence]);
    }
}
