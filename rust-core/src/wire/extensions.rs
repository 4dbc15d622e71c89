//! Fields beyond the fixed messages, as RFC 3561 section 9 extensions.

use std::net::Ipv4Addr;
use std::ops::RangeInclusive;

use super::reader::{Reader, put_words};
use super::{Finite, ParseError};

const HELLO_INTERVAL: u8 = 1;
// Ours are below 128, so that other implementations may skip them.
const LAST_HOP: u8 = 64;
const COST: u8 = 65;
const SCENT: u8 = 66;
const COURTESY: u8 = 67;
const KEEP_ALIVE: u8 = 68;
const MOTION: u8 = 69;
/// Only a beacon reads these.
pub(super) const NOTES: u8 = 70;
const PURPOSE: u8 = 71;
const AVOID: u8 = 72;
/// The types of the [`CustomFields`].
const CUSTOM: RangeInclusive<u8> = 100..=103;
const FIRST_MANDATORY: u8 = 128;

/// The extensions that this project knows. Others are skipped and not passed on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Extensions {
    /// Milliseconds between the sender's HELLOs (section 9.1).
    pub hello_interval: Option<u32>,
    /// The neighbour of the advertised node on this path: a request's first hop, a reply's last.
    pub last_hop: Option<Ipv4Addr>,
    /// The sum of the relays' costs, in 1/1024.
    pub cost: Option<u32>,
    /// What the ant protocols say of the path.
    pub scent: Option<Scent>,
    /// The HELLO is sent only for neighbours that expect one, and asks for none in return.
    pub courtesy: bool,
    /// Turns a RREP-ACK into a probe of a spare path.
    pub keep_alive: Option<KeepAlive>,
    /// Where the sender is, and how it moves.
    pub motion: Option<Motion>,
    pub(crate) purpose: Option<Purpose>,
    pub(crate) avoid: AvoidList,
    pub(crate) custom: CustomFields,
}

/// Four fields of 32 bits, which a protocol may give its own meaning.
pub(crate) type CustomFields = [Option<u32>; 4];

/// How a request differs from a plain one. A node that takes it for a plain one does no harm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    /// A relay that hears enough copies need not rebroadcast it.
    ThinFlood,
    /// Asks the neighbours for a way round a link that will break in that time, or has if it is zero.
    Detour { lasts_ms: u16 },
    /// Asks the receiver to request a fresh destination sequence number along its route.
    Renewal,
}

/// The nodes that a search should not pass through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct AvoidList([Option<Ipv4Addr>; 4]);

impl Purpose {
    fn from_word(word: u32) -> Option<Self> {
        match word >> 16 {
            1 => Some(Self::ThinFlood),
            2 => Some(Self::Detour {
                lasts_ms: word as u16,
            }),
            3 => Some(Self::Renewal),
            _ => None,
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::ThinFlood => 1 << 16,
            Self::Detour { lasts_ms } => 2 << 16 | u32::from(lasts_ms),
            Self::Renewal => 3 << 16,
        }
    }
}

impl AvoidList {
    /// As many of the first as fit, each once.
    pub fn of(nodes: impl Iterator<Item = Ipv4Addr>) -> Self {
        nodes.fold(Self::default(), |mut list, node| {
            let mut slots = list.0.iter_mut();
            if let Some(slot) = slots.find(|slot| slot.is_none_or(|other| other == node)) {
                *slot = Some(node);
            }
            list
        })
    }

    pub fn iter(self) -> impl Iterator<Item = Ipv4Addr> {
        self.0.into_iter().flatten()
    }

    pub fn has(self, node: Ipv4Addr) -> bool {
        self.0.contains(&Some(node))
    }
}

/// A node's place and velocity along x, y and z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Motion {
    /// Metres.
    pub position: [Finite; 3],
    /// Metres per second.
    pub velocity: [Finite; 3],
}

/// The fields that Qiu, Tang and Wang (2025) add to requests and replies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scent {
    /// The path's pheromone; not negative.
    pub pheromone: Finite,
    /// The probability of a reply's way so far, as a share of the likeliest way's: 0 to 1.
    pub probability: Finite,
    /// The sender's position in metres.
    pub position: [Finite; 3],
}

/// Names the spare path that a probe follows and renews.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KeepAlive {
    /// The node that holds the spare.
    pub source: Ipv4Addr,
    /// Where the path leads.
    pub destination: Ipv4Addr,
    /// Its last node before the destination.
    pub last_hop: Ipv4Addr,
}

impl Extensions {
    pub(super) fn parse(mut rest: Reader) -> Result<Self, ParseError> {
        let mut found = Self::default();
        while !rest.is_empty() {
            let [kind, length] = rest.bytes("extension header")?;
            let mut data = rest.part(length, "extension")?;
            match kind {
                HELLO_INTERVAL => found.hello_interval = Some(data.word("hello interval")?),
                LAST_HOP => found.last_hop = Some(data.address("last hop")?),
                COST => found.cost = Some(data.word("cost")?),
                SCENT => found.scent = Some(parse_scent(&mut data)?),
                COURTESY => found.courtesy = data.word("courtesy flag")? != 0,
                KEEP_ALIVE => {
                    found.keep_alive = Some(KeepAlive {
                        source: data.address("keep-alive source")?,
                        destination: data.address("keep-alive destination")?,
                        last_hop: data.address("keep-alive last hop")?,
                    });
                }
                MOTION => {
                    let (position, velocity) = (data.vector("position")?, data.vector("velocity")?);
                    found.motion = Some(Motion { position, velocity });
                }
                PURPOSE => found.purpose = Purpose::from_word(data.word("purpose")?),
                AVOID => {
                    found.avoid = AvoidList::of(std::iter::from_fn(|| data.address("").ok()));
                }
                _ if CUSTOM.contains(&kind) && length == 4 => {
                    let field = usize::from(kind - CUSTOM.start());
                    found.custom[field] = Some(data.word("custom field")?);
                }
                FIRST_MANDATORY.. => return Err(ParseError::MandatoryExtension(kind)),
                _ => continue,
            }
            if !data.is_empty() {
                return Err(ParseError::ExtensionLength { kind, length });
            }
        }
        Ok(found)
    }

    pub(super) fn emit(&self, out: &mut Vec<u8>) {
        let mut put = |kind: u8, words: &[u32]| {
            out.extend([kind, size_of_val(words) as u8]);
            put_words(out, words);
        };
        if let Some(interval) = self.hello_interval {
            put(HELLO_INTERVAL, &[interval]);
        }
        if let Some(last_hop) = self.last_hop {
            put(LAST_HOP, &[last_hop.to_bits()]);
        }
        if let Some(cost) = self.cost {
            put(COST, &[cost]);
        }
        if let Some(scent) = self.scent {
            let [x, y, z] = scent.position;
            let floats = [scent.pheromone, scent.probability, x, y, z];
            put(SCENT, &floats.map(Finite::to_bits));
        }
        if self.courtesy {
            put(COURTESY, &[1]);
        }
        if let Some(probe) = self.keep_alive {
            let addresses = [probe.source, probe.destination, probe.last_hop];
            put(KEEP_ALIVE, &addresses.map(Ipv4Addr::to_bits));
        }
        if let Some(Motion { position, velocity }) = self.motion {
            put(
                MOTION,
                [position, velocity]
                    .map(|vector| vector.map(Finite::to_bits))
                    .as_flattened(),
            );
        }
        if let Some(purpose) = self.purpose {
            put(PURPOSE, &[purpose.to_word()]);
        }
        let avoid: Vec<_> = self.avoid.iter().map(Ipv4Addr::to_bits).collect();
        if !avoid.is_empty() {
            put(AVOID, &avoid);
        }
        for (kind, field) in CUSTOM.zip(self.custom) {
            if let Some(word) = field {
                put(kind, &[word]);
            }
        }
    }
}

fn parse_scent(data: &mut Reader) -> Result<Scent, ParseError> {
    let pheromone = data.float("pheromone", 0.0..=f32::MAX)?;
    let probability = data.float("probability", 0.0..=1.0)?;
    Ok(Scent {
        pheromone,
        probability,
        position: data.vector("position")?,
    })
}
