//! Tells routing packets apart by their bytes, whichever implementation sent them.

use manet_core::wire::{Message, MessageKind, PORT as AODV_PORT, olsr};

pub(crate) const UDP_HEADER: usize = 8;
const DSR_HEADER: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ControlKind {
    Request,
    Reply,
    Error,
    Hello,
    Other,
}

impl ControlKind {
    /// In the order of their values, each with the ending of its metrics' names.
    pub const ALL: [(Self, &str); 5] = [
        (Self::Request, "rreq"),
        (Self::Reply, "rrep"),
        (Self::Error, "rerr"),
        (Self::Hello, "hello"),
        (Self::Other, "other"),
    ];

    /// The kind of a UDP datagram, header included.
    pub fn of(datagram: &[u8], broadcast: bool) -> Self {
        let payload = datagram.get(UDP_HEADER..).unwrap_or_default();
        match (number_at(datagram, 2), payload.first()) {
            (Some(AODV_PORT), Some(1)) => Self::Request,
            // RFC 3561 section 6.9: a HELLO is a broadcast reply.
            (Some(AODV_PORT), Some(2)) if broadcast => Self::Hello,
            (Some(AODV_PORT), Some(2)) => Self::Reply,
            (Some(AODV_PORT), Some(3)) => Self::Error,
            (Some(olsr::PORT), _) if olsr::Packet::is_one_hello(payload) => Self::Hello,
            _ => Self::Other,
        }
    }

    /// By the first option after ns-3's fixed header (RFC 4728 section 6).
    pub fn of_dsr(message: &[u8]) -> Self {
        match message.get(DSR_HEADER) {
            Some(1) => Self::Request,
            Some(2) => Self::Reply,
            Some(3) => Self::Error,
            _ => Self::Other,
        }
    }
}

/// Whether a UDP datagram that holds a RERR is one of congestion AODV's notices.
pub(crate) fn is_congestion_notice(datagram: &[u8]) -> bool {
    let message = Message::parse(datagram.get(UDP_HEADER..).unwrap_or_default());
    message.is_ok_and(|message| message.kind() == MessageKind::Congestion)
}

fn number_at(bytes: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.get(offset..)?.first_chunk()?))
}

#[cfg(test)]
mod tests {
    use super::ControlKind::{self, *};

    fn kind(port: u16, payload: &[u8], broadcast: bool) -> ControlKind {
        let header = [[0; 2], port.to_be_bytes(), [0; 2], [0; 2]].concat();
        ControlKind::of(&[&header, payload].concat(), broadcast)
    }

    #[test]
    fn packets_are_told_apart() {
        assert_eq!(kind(654, &[1], true), Request);
        assert_eq!(kind(654, &[2], false), Reply);
        assert_eq!(kind(654, &[2], true), Hello);
        assert_eq!(kind(654, &[3], true), Error);
        assert_eq!(kind(654, &[4], false), Other);
        assert_eq!(kind(269, &[1], true), Other);
        assert_eq!(kind(698, &[0, 8, 0, 0, 1, 0, 0, 4], true), Hello);
        let bundle = [0, 12, 0, 0, 1, 0, 0, 4, 2, 0, 0, 4];
        assert_eq!(kind(698, &bundle, true), Other);
        assert_eq!(ControlKind::of(&[], true), Other);
    }
}
