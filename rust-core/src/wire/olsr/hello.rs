//! The body of a HELLO (RFC 3626 section 6.1).

use std::net::Ipv4Addr;

use super::{Metric, TimeCode};
use crate::wire::ParseError;
use crate::wire::reader::{Reader, put_length};

/// Of the link code, a reserved byte and the link message size.
const LINK_HEADER: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Hello {
    /// Htime.
    pub interval: TimeCode,
    pub willingness: u8,
    pub has_metrics: bool,
    /// Links in a row that have the same types share one link message.
    pub links: Vec<HelloLink>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HelloLink {
    pub address: Ipv4Addr,
    pub link: LinkType,
    pub neighbour: NeighbourType,
    pub metric: Metric,
}

/// Section 18.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LinkType {
    Unspecified,
    Asymmetric,
    Symmetric,
    Lost,
}

/// Section 18.6.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NeighbourType {
    Not,
    Symmetric,
    Mpr,
}

impl HelloLink {
    pub fn code(&self) -> u8 {
        (self.neighbour as u8) << 2 | self.link as u8
    }
}

/// `None` for the codes whose links section 6.1.1 discards.
fn types_of(code: u8) -> Option<(LinkType, NeighbourType)> {
    let link = match code & 3 {
        0 => LinkType::Unspecified,
        1 => LinkType::Asymmetric,
        2 => LinkType::Symmetric,
        _ => LinkType::Lost,
    };
    match code >> 2 {
        0 if link != LinkType::Symmetric => Some((link, NeighbourType::Not)),
        1 => Some((link, NeighbourType::Symmetric)),
        2 => Some((link, NeighbourType::Mpr)),
        _ => None,
    }
}

impl Hello {
    pub(super) fn parse(mut body: Reader, has_metrics: bool) -> Result<Self, ParseError> {
        let [_, _, interval, willingness] = body.bytes("willingness")?;
        let mut links = Vec::new();
        while !body.is_empty() {
            let [code, _] = body.bytes("link code")?;
            let mut listed = body.sized(LINK_HEADER, "link message size")?;
            while let Some((link, neighbour)) = types_of(code)
                && !listed.is_empty()
            {
                links.push(HelloLink {
                    address: listed.address("neighbour interface address")?,
                    link,
                    neighbour,
                    metric: Metric::parse(&mut listed, has_metrics)?,
                });
            }
        }
        Ok(Self {
            interval: TimeCode(interval),
            willingness,
            has_metrics,
            links,
        })
    }

    pub(super) fn emit(&self, out: &mut Vec<u8>) {
        out.extend([0, 0, self.interval.0, self.willingness]);
        for alike in self.links.chunk_by(|a, b| a.code() == b.code()) {
            let start = out.len();
            out.extend([alike[0].code(), 0, 0, 0]);
            for link in alike {
                out.extend(link.address.octets());
                link.metric.emit(out, self.has_metrics);
            }
            put_length(&mut out[start..], 2);
        }
    }
}
