//! The bytes on the air: RFC 3561 messages, their extensions, and the label on data copies.

mod beacon;
mod extensions;
mod geo_header;
mod ip;
mod label;
mod message;
#[doc(hidden)]
pub mod olsr;
mod reader;

pub use crate::finite::Finite;
pub(crate) use beacon::Beacon;
pub(crate) use extensions::{AvoidList, Purpose};
pub use extensions::{Extensions, KeepAlive, Motion, Scent};
pub use geo_header::GeoHeader;
pub(crate) use geo_header::Perimeter;
pub use ip::{OverheardPacket, udp_datagram};
pub use label::Label;
pub use message::{Ack, Message, MessageKind, Reply, Request, RouteError, Unreachable};

/// The UDP port of AODV.
pub const PORT: u16 = 654;

/// Why bytes are no routing message.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// The bytes end too early.
    #[error("the message ends inside its {0}")]
    Truncated(&'static str),
    /// The first byte is none of the four types.
    #[error("message type {0} is not one of 1 to 4")]
    UnknownType(u8),
    /// A route error lists no destination (RFC 3561 section 5.3).
    #[error("a route error has a destination count of 0")]
    EmptyError,
    /// An unknown extension whose type forbids skipping it (RFC 3561 section 9).
    #[error("extension {0} is unknown and may not be skipped")]
    MandatoryExtension(u8),
    /// A known extension is longer than its fields.
    #[error("extension {kind} cannot be {length} bytes long")]
    ExtensionLength {
        /// Its type.
        kind: u8,
        /// Its length field.
        length: u8,
    },
    /// A number is NaN, infinite or out of its range.
    #[error("the {0} is out of range")]
    OutOfRange(&'static str),
}
