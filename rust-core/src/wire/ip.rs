//! The start of an IPv4 packet (RFC 791), as a node overhears it.

use std::net::Ipv4Addr;

use super::reader::Reader;

const UDP: u8 = 17;
const UDP_HEADER: usize = 8;
const OFFSET_BITS: u16 = 0x1fff;

/// The destination port and the data, if this IP payload begins with a UDP header.
#[doc(hidden)]
pub fn udp_datagram(protocol: u8, fragment_offset: u16, payload: &[u8]) -> Option<(u16, &[u8])> {
    let (udp, data) = payload.split_at_checked(UDP_HEADER)?;
    let port = u16::from_be_bytes([udp[2], udp[3]]);
    (protocol == UDP && fragment_offset == 0).then_some((port, data))
}

/// What a listener learns from the first bytes of a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct OverheardPacket<'a> {
    pub source: Ipv4Addr,
    pub destination: Ipv4Addr,
    pub identification: u16,
    pub fragment_offset: u16,
    pub ttl: u8,
    /// The UDP payload, if the packet is a routing message.
    pub message: Option<&'a [u8]>,
}

impl<'a> OverheardPacket<'a> {
    /// `None` unless `bytes` begin with a whole IPv4 header. Routing messages go to UDP `port`.
    pub fn parse(bytes: &'a [u8], port: u16) -> Option<Self> {
        let &first = bytes.first().filter(|&&first| first >> 4 == 4)?;
        let mut rest = Reader(bytes);
        let mut header = rest.part((first & 0x0f) * 4, "").ok()?;
        let [_, _, length @ ..] = header.bytes::<4>("").ok()?;
        let identification = u16::from_be_bytes(header.bytes("").ok()?);
        let fragment_offset = u16::from_be_bytes(header.bytes("").ok()?) & OFFSET_BITS;
        let [ttl, protocol, ..] = header.bytes::<4>("").ok()?;
        let (source, destination) = (header.address("").ok()?, header.address("").ok()?);
        // A frame ends with a checksum, which is no part of the message.
        let beyond = bytes
            .len()
            .saturating_sub(u16::from_be_bytes(length).into());
        rest.0 = &rest.0[..rest.0.len().saturating_sub(beyond)];
        let udp = udp_datagram(protocol, fragment_offset, rest.0);
        Some(Self {
            source,
            destination,
            identification,
            fragment_offset,
            ttl,
            message: udp.and_then(|(to, message)| (to == port).then_some(message)),
        })
    }
}
