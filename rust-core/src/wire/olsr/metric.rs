//! The four bytes that follow each address in our HELLO and TC with link costs.

use crate::wire::ParseError;
use crate::wire::reader::Reader;

/// What a link costs, in steps of 1/1024 and 24 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(u32);

impl Cost {
    /// The cost of a link that was advertised without one.
    pub const HOP: Self = Self(1024);
    const MAX_STEPS: u32 = (1 << 24) - 1;

    /// The nearest cost; zero for NaN.
    pub fn new(cost: f64) -> Self {
        let steps = (cost * f64::from(Self::HOP.0)).round() as u32;
        Self(steps.min(Self::MAX_STEPS))
    }

    pub fn steps(self) -> u64 {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Metric {
    /// Of sending from the message's originator to that address.
    pub cost: Cost,
    /// The share of the packets from that address which reach the originator, out of 255.
    pub reception: u8,
}

impl Metric {
    /// Stands in where a message has no metrics.
    pub const HOP: Self = Self {
        cost: Cost::HOP,
        reception: u8::MAX,
    };

    pub(super) fn parse(reader: &mut Reader, is_present: bool) -> Result<Self, ParseError> {
        if !is_present {
            return Ok(Self::HOP);
        }
        let word = reader.word("link cost")?;
        Ok(Self {
            cost: Cost(word & Cost::MAX_STEPS),
            reception: (word >> 24) as u8,
        })
    }

    pub(super) fn emit(self, out: &mut Vec<u8>, is_present: bool) {
        if is_present {
            out.extend((u32::from(self.reception) << 24 | self.cost.0).to_be_bytes());
        }
    }
}
