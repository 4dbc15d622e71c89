//! The frames that radios send and hear.

use super::Run;
use crate::airtime::{Load, Purpose};
use crate::bridge::Transmission;
use crate::observation_table::overheard;

/// What goes on the air.
impl Run {
    /// The MAC took a packet that is neither data nor routing, such as TCP's acknowledgement.
    pub fn bare_frame_started(&mut self, node: u32) {
        self.airtime.load(node, Load::Other(Purpose::Other));
    }

    pub fn transmitted(&mut self, node: u32, frame: &Transmission, now: i64) {
        let topology = &self.topology;
        let has_left = || u32::try_from(frame.to).is_ok_and(|to| !topology.is_link(node, to, now));
        if topology.is_alive(node) {
            self.airtime.sent(node, frame, has_left);
        }
        if frame.has_payload {
            let span = now..now + frame.duration_ns;
            self.broadcasts.transmitted(node, span, &mut self.topology);
        }
    }
}

/// What each node measures of its links.
impl Run {
    /// What the driver of `node` reports of a frame that has arrived with `dbm`.
    pub fn reading(&self, node: u32, dbm: f64, now: i64) -> f64 {
        let radio = self.topology.links().radio_of(node);
        radio.reading(dbm, [self.seed, node.into(), now as u64])
    }

    pub fn link_heard(&mut self, node: u32, from: u32, dbm: f64, overheard: bool, now: i64) {
        if !(self.topology.is_alive(node) && self.topology.is_alive(from)) {
            return;
        }
        if let Some(links) = &mut self.links {
            links.heard([node, from], dbm, overheard, now);
        }
        if let Some(table) = &mut self.observations {
            table.frame([node, from], dbm, now);
        }
    }

    pub fn link_used(&mut self, node: u32, to: u32, acknowledged: bool, now: i64) {
        if let Some(links) = &mut self.links {
            links.used([node, to], acknowledged, now);
        }
    }

    pub fn packet_heard(&mut self, node: u32, from: u32, start: &[u8], now: i64) {
        if let Some((table, packet)) = self.observations.as_mut().zip(overheard(start)) {
            table.heard([node, from], &packet, now);
        }
    }

    pub fn packet_taken(&mut self, node: u32, by: u32, dbm: f64, start: &[u8], now: i64) {
        if let Some((table, packet)) = self.observations.as_mut().zip(overheard(start)) {
            table.taken([node, by], dbm, &packet, now);
        }
    }
}
