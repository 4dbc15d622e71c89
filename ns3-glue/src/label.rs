//! Reads packets for the shim: the two headers that data may carry, in one form, and IP's own.

use manet_core::wire::{self, GeoHeader, Label, OverheardPacket};

use crate::bridge;

pub(crate) const NONE: bridge::Label = bridge::Label {
    present: false,
    outer_protocol: 0,
    inner_protocol: 0,
    length: 0,
    room: 0,
    bytes: [0; GeoHeader::MAX_LEN],
};

/// The label at the start of `payload`, if it has one.
pub(crate) fn read_label(ip_protocol: u8, payload: &[u8]) -> bridge::Label {
    let label = match ip_protocol {
        Label::IP_PROTOCOL => Label::parse(payload).map(Into::into),
        GeoHeader::IP_PROTOCOL => GeoHeader::parse(payload).ok().map(Into::into),
        _ => None,
    };
    label.unwrap_or(NONE)
}

/// Zero unless the IP payload begins with a UDP header.
pub(crate) fn udp_port(protocol: u8, fragment_offset: u16, payload_start: &[u8]) -> u16 {
    wire::udp_datagram(protocol, fragment_offset, payload_start).map_or(0, |(port, _)| port)
}

/// Both zero unless the IP packet that starts so is a routing message to `port`.
pub(crate) fn ends_of_message(packet_start: &[u8], port: u16) -> bridge::Ends {
    let packet = OverheardPacket::parse(packet_start, port).filter(|it| it.message.is_some());
    bridge::Ends {
        source: packet.map_or(0, |packet| packet.source.into()),
        destination: packet.map_or(0, |packet| packet.destination.into()),
    }
}

impl bridge::Label {
    fn new(protocols: [u8; 2], room: usize, content: &[u8]) -> Self {
        let mut bytes = NONE.bytes;
        bytes[..content.len()].copy_from_slice(content);
        Self {
            present: true,
            outer_protocol: protocols[0],
            inner_protocol: protocols[1],
            length: content.len() as u8,
            room: room as u8,
            bytes,
        }
    }

    pub(crate) fn of_copy(&self) -> Option<Label> {
        (self.outer_protocol == Label::IP_PROTOCOL).then(|| Label::parse(&self.bytes))?
    }

    pub(crate) fn positions(&self) -> Option<GeoHeader> {
        (self.outer_protocol == GeoHeader::IP_PROTOCOL)
            .then(|| GeoHeader::parse(&self.bytes).ok())?
    }
}

impl From<Label> for bridge::Label {
    fn from(label: Label) -> Self {
        Self::new(
            [Label::IP_PROTOCOL, label.protocol],
            Label::LEN,
            &label.to_bytes(),
        )
    }
}

impl From<GeoHeader> for bridge::Label {
    fn from(header: GeoHeader) -> Self {
        let bytes = header.to_bytes();
        Self::new(
            [GeoHeader::IP_PROTOCOL, bytes[0]],
            GeoHeader::MAX_LEN,
            &bytes,
        )
    }
}
