//! What the MAC says about each hop (Karp and Kung, 2000, section 2.5).

use std::collections::VecDeque;
use std::net::Ipv4Addr;

use super::HopByHop;
use crate::host::{DataPacket, DropReason, FailedFrame, Neighbour};
use crate::idea::{Hop, Own};
use crate::time::Time;

const MAX_OPEN_HOPS: usize = 1024;

/// The packets that wait for the MAC's verdict, oldest first: next hop, destination and start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct OpenHops(VecDeque<(Neighbour, Ipv4Addr, Time)>);

impl OpenHops {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn take(&mut self, to: Neighbour) -> Option<(Neighbour, Ipv4Addr, Time)> {
        self.0.remove(self.0.iter().position(|hop| hop.0 == to)?)
    }
}

impl HopByHop {
    pub(super) fn hear(&mut self, neighbour: Neighbour) {
        let (now, memory) = (self.node.now, self.settings.neighbour_timeout);
        self.node.links.entry(now, memory, neighbour).hear(now);
        if self.needs().frames {
            self.node.observations.packet(now, neighbour, None);
        }
    }

    pub(super) fn open_hop(&mut self, to: Neighbour, destination: Ipv4Addr) {
        if !self.needs().queue || self.node.ports.is_unacknowledged(to.interface) {
            return;
        }
        // Those beyond the queue's length were dropped there, and get no verdict.
        let queued = (self.node.readings.get().queue_length as usize).min(MAX_OPEN_HOPS);
        let hops = &mut self.hops.0;
        hops.drain(..hops.len().saturating_sub(queued));
        hops.push_back((to, destination, self.node.now));
        self.node.readings.count_queued_packet();
    }

    fn close_hop(&mut self, to: Neighbour, acknowledged: bool) {
        if let Some((neighbour, destination, start)) = self.hops.take(to) {
            let took = self.node.now.since(start);
            self.rule.hop_done(
                &Own::of(&self.node),
                &Hop {
                    neighbour,
                    destination,
                    acknowledged,
                    took,
                },
            );
        }
    }

    pub fn handle_link_success(&mut self, now: Time, to: Neighbour) {
        self.node.advance_to(now);
        let link = self
            .node
            .links
            .entry(self.node.now, self.settings.neighbour_timeout, to);
        link.failures = 0;
        if self.needs().frames {
            self.node.observations.acknowledged(self.node.now, to);
        }
        self.close_hop(to, true);
    }

    pub fn handle_link_failure(&mut self, now: Time, to: Neighbour, frame: FailedFrame) {
        self.step(now, |router| {
            router.node.observations.failed(to);
            router.close_hop(to, false);
            let link =
                router
                    .node
                    .links
                    .entry(router.node.now, router.settings.neighbour_timeout, to);
            link.failures = link.failures.saturating_add(1);
            if link.failures >= router.settings.link_failure_limit {
                link.lose();
                router.neighbours.remove(|neighbour| neighbour == to);
            }
            match frame {
                FailedFrame::Data(packet) => router.take_back(packet, 0),
                FailedFrame::MarkedData(packet, mark) => router.take_back(packet, mark),
                FailedFrame::Control(_) | FailedFrame::Other => {}
            }
        });
    }

    pub fn handle_returned_data(
        &mut self,
        now: Time,
        to: Neighbour,
        packet: DataPacket,
        mark: u32,
    ) {
        self.step(now, |router| {
            router.hops.take(to);
            router.take_back(packet, mark);
        });
    }

    fn take_back(&mut self, packet: DataPacket, mark: u32) {
        let parcel = self.node.accept(
            DataPacket {
                label: None,
                ..packet
            },
            mark,
        );
        if self
            .node
            .count_failure(&parcel, self.settings.max_queue_time)
            <= self.settings.max_resends
        {
            self.start_afresh(parcel, DropReason::RetryLimit);
        } else {
            self.node.drop_parcel(parcel, DropReason::RetryLimit);
        }
    }
}
