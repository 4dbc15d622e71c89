//! What routing does.

use super::Run;
use crate::airtime::{Load, Purpose};
use crate::bridge::now;
use crate::control::{ControlKind, UDP_HEADER, is_congestion_notice};

impl Run {
    /// The MAC took an IP packet of `bytes` bytes that carries the UDP `datagram`.
    pub fn control_sent(&mut self, node: u32, bytes: u32, broadcast: bool, datagram: &[u8]) {
        let kind = ControlKind::of(datagram, broadcast);
        let is_notice = kind == ControlKind::Error && is_congestion_notice(datagram);
        self.tally.congestion_notices += u64::from(is_notice);
        if let Some((table, message)) = self.observations.as_mut().zip(datagram.get(UDP_HEADER..)) {
            table.said(node, message);
        }
        self.count_control(node, kind, bytes, broadcast);
    }

    /// The same for a `message` of DSR, which needs no UDP.
    pub fn dsr_control_sent(&mut self, node: u32, bytes: u32, broadcast: bool, message: &[u8]) {
        self.count_control(node, ControlKind::of_dsr(message), bytes, broadcast);
    }

    fn count_control(&mut self, node: u32, kind: ControlKind, bytes: u32, broadcast: bool) {
        let is_flood = broadcast && kind == ControlKind::Request;
        let purpose = if is_flood {
            Purpose::Flood
        } else {
            Purpose::Routing
        };
        self.airtime.load(node, Load::Other(purpose));
        let kind = kind as usize;
        self.tally.control_packets[kind] += 1;
        self.tally.control_bytes[kind] += u64::from(bytes);
        self.tally.interval_at(now()).control_packets += 1;
        self.film(|camera, now| camera.control(node, kind, now));
    }

    pub fn discovery_started(&mut self, node: u32, repair: bool) {
        if self.topology.is_alive(node) {
            self.tally.discoveries += 1;
            self.tally.local_repairs += u64::from(repair);
        }
    }

    /// `hop` means nothing without a path.
    pub fn route_changed(&mut self, node: u32, destination: u32, hop: u32, hops: u32, paths: u32) {
        if let Some(flow_paths) = &mut self.tally.flow_paths {
            flow_paths.change([node, destination], paths, now());
        }
        let way = [if paths > 0 { hop.into() } else { -1 }, hops.into()];
        self.film(|camera, now| camera.route([node, destination], way, now));
    }

    pub fn judged(&mut self, node: u32, suspect: u32, is_trusted: bool) {
        self.verdicts.note(node, suspect, is_trusted, now());
        self.film(|camera, now| camera.verdict([node, suspect], is_trusted, now));
    }

    /// Adds one node's count.
    pub fn add_counter(&mut self, mechanism: &str, times: u64) {
        *self.tally.counters.entry(mechanism.to_owned()).or_default() += times;
    }

    /// When to call [`Run::sample`] next, or -1.
    pub fn next_sample_ns(&self) -> i64 {
        self.tally.next_sample_ns().unwrap_or(-1)
    }

    /// Each list has a count for each node, or none if the protocol does not tell.
    pub fn sample(&mut self, valid_paths: &[u32], entries: &[u32]) {
        let alive = || (0..self.meters.len()).filter(|&node| self.topology.is_alive(node as u32));
        let total = |counts: &[u32]| {
            (!counts.is_empty()).then(|| alive().map(|node| u64::from(counts[node])).sum())
        };
        let (paths, entries) = (total(valid_paths), total(entries));
        self.tally.sample(alive().count(), paths, entries);
    }
}
