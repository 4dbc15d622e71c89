//! The packets of OLSR (RFC 3626). This module serves the tool and the tests, and any release may change it.

#![allow(missing_docs)]

mod hello;
mod metric;
mod packet;
mod time_code;

pub use hello::{Hello, HelloLink, LinkType, NeighbourType};
pub use metric::{Cost, Metric};
pub use packet::{Body, Message, Packet, Tc};
pub use time_code::TimeCode;

/// The UDP port of OLSR (section 3.1).
pub const PORT: u16 = 698;

/// The most addresses that a node puts into one message, so that it fits a frame.
pub const MAX_ADDRESSES: usize = 160;

/// Section 18.8.
pub const WILL_NEVER: u8 = 0;
pub const WILL_DEFAULT: u8 = 3;
pub const WILL_ALWAYS: u8 = 7;

/// Compares sequence numbers that wrap around (section 19).
pub fn is_newer(number: u16, than: u16) -> bool {
    (1..=u16::MAX / 2).contains(&number.wrapping_sub(than))
}
