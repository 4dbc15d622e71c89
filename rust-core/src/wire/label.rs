//! The header that keeps a copy of a data packet on its path.

use std::net::Ipv4Addr;

/// Stands between the IP header and the payload of each copy, and of each of its fragments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    /// The IP protocol of the payload.
    pub protocol: u8,
    /// Which copy this is: `ifcopy` in Zhao, Zhang and Liu (2021).
    pub copy: u8,
    /// The path's name: its last node before the destination.
    pub last_hop: Ipv4Addr,
}

impl Label {
    /// The IP protocol of a labelled packet, one of the two for experiments (RFC 3692).
    pub const IP_PROTOCOL: u8 = 253;
    /// Its size in bytes.
    pub const LEN: usize = 6;

    /// Reads the label at the start of `bytes`; `None` if they are too few.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let &[protocol, copy, a, b, c, d] = bytes.first_chunk()?;
        Some(Self {
            protocol,
            copy,
            last_hop: Ipv4Addr::new(a, b, c, d),
        })
    }

    /// The label as it travels.
    pub fn to_bytes(self) -> [u8; Self::LEN] {
        let [a, b, c, d] = self.last_hop.octets();
        [self.protocol, self.copy, a, b, c, d]
    }
}
