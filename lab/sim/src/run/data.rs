//! Data packets, from their application to their end.

use manet_scenario::FlowKind;

use super::Run;
use crate::airtime::{Load, Purpose};
use crate::bridge::{BroadcastFrame, BroadcastOffer, Cause, Datagram, Due};
use crate::ledger::Packet;

/// What the applications do.
impl Run {
    pub fn first_datagrams(&mut self) -> Vec<Due> {
        self.traffic.start()
    }

    pub fn offer_datagram(&mut self, flow: u32, now: i64) -> Datagram {
        let details = *self.traffic.flow(flow);
        Datagram {
            id: self.offer(flow, details.packet_size, now),
            destination: details.destination,
            bytes: details.packet_size,
            source_alive: self.topology.is_alive(details.source),
            type_of_service: self.types_of_service[details.class],
            next: self.traffic.advance(flow),
        }
    }

    pub fn offer_segment(&mut self, flow: u32, bytes: u32, again: bool, now: i64) -> u32 {
        self.tally.flows[flow as usize].retransmissions += u64::from(again);
        self.offer(flow, bytes, now)
    }

    pub fn type_of_service(&self, id: u32) -> u8 {
        self.types_of_service[self.traffic.flow(self.ledger.packet(id).flow).class]
    }

    pub fn held_at_source(&self, flow: u32) -> u32 {
        self.ledger.held(flow, self.traffic.flow(flow).source) as u32
    }

    pub fn held_for_others(&self, node: u32) -> u32 {
        self.ledger.held_for_others(node) as u32
    }

    /// Returns the response that the packet asks for, if any.
    pub fn delivered(&mut self, id: u32, now: i64) -> Due {
        let packet = self.ledger.packet(id);
        if !self.topology.is_alive(packet.destination) {
            self.ledger.dropped(id, packet.destination, Cause::DeadNode);
            return Due::NEVER;
        }
        if !self.ledger.delivered(id, now) {
            self.tally.flows[packet.flow as usize].duplicates += 1;
            return Due::NEVER;
        }
        // Under TCP only what the application reads is goodput.
        if matches!(self.traffic.flow(packet.flow).kind, FlowKind::Udp(_)) {
            self.stream_read(packet.flow, packet.bytes, now);
        }
        self.traffic.answer(packet.flow, now)
    }

    pub fn stream_read(&mut self, flow: u32, bytes: u32, now: i64) {
        self.tally.flows[flow as usize].good_bytes += u64::from(bytes);
        self.tally
            .read_in_class(self.traffic.flow(flow).class, bytes, now);
        self.tally.interval_at(now).good_bytes += u64::from(bytes);
    }

    fn offer(&mut self, flow: u32, bytes: u32, now: i64) -> u32 {
        let details = self.traffic.flow(flow);
        let (source, destination) = (details.source, details.destination);
        let shortest = self.topology.distance(source, destination, now);
        let counts = &mut self.tally.flows[flow as usize];
        counts.sent += 1;
        counts.reachable += u64::from(shortest.is_some());
        self.airtime.offered(shortest);
        self.ledger.offered(Packet {
            flow,
            source,
            destination,
            bytes,
            sent_ns: now,
        })
    }
}

/// What happens to each copy of a packet; see [`crate::ledger`].
impl Run {
    pub fn queued(&mut self, id: u32, node: u32) {
        self.ledger.queued(id, node);
        self.film_queue(node);
    }

    pub fn queue_dropped(&mut self, id: u32, node: u32) {
        let cause = self.cause_at(node, Cause::QueueOverflow);
        self.ledger.queue_dropped(id, node, cause);
        self.film_queue(node);
    }

    pub fn queue_recalled(&mut self, id: u32, node: u32) {
        self.ledger.queue_recalled(id, node);
        self.film_queue(node);
    }

    pub fn frame_started(&mut self, id: u32, node: u32, bytes: u32) {
        let packet = self.ledger.packet(id);
        let is_whole = bytes >= packet.bytes;
        self.airtime.load(node, Load::Data { id, is_whole });
        self.tally.flows[packet.flow as usize].data_transmissions += 1;
        self.ledger.frame_started(id, node);
    }

    pub fn frame_acknowledged(&mut self, node: u32) {
        self.ledger.frame_acknowledged(node);
        self.film_queue(node);
    }

    /// The frame did not go on the air after all.
    pub fn frame_refused(&mut self, node: u32) {
        if let Some(packet) = self.ledger.frame(node) {
            self.tally.flows[packet.flow as usize].data_transmissions -= 1;
        }
        *self.tally.refused_frames.get_or_insert(0) += 1;
        self.ledger.frame_refused(node);
    }

    pub fn frame_abandoned(&mut self, node: u32, to: i64) {
        let cause = self.cause_at(node, Cause::RetryLimit);
        let id = self.ledger.frame_id(node);
        self.ledger.frame_abandoned(node, cause);
        self.film_queue(node);
        if let Some(to) = u32::try_from(to)
            .ok()
            .filter(|_| cause == Cause::RetryLimit)
        {
            self.film(|camera, now| camera.gave_up(id, [node, to], now));
        }
    }

    pub fn received(&mut self, id: u32, sender: u32, node: u32, bytes: u32, now: i64) {
        let packet = self.ledger.packet(id);
        self.tally.relayed[sender as usize] += u64::from(sender != packet.source);
        if node == packet.destination && self.topology.is_alive(node) {
            self.tally.flows[packet.flow as usize].arrived_bytes += u64::from(bytes);
            self.tally.interval_at(now).arrived_bytes += u64::from(bytes);
        }
        self.ledger.received(id, sender, node, bytes);
        self.film(|camera, now| camera.hop(id, [sender, node], now));
    }

    pub fn dropped(&mut self, id: u32, node: u32, cause: Cause) {
        self.ledger.dropped(id, node, self.cause_at(node, cause));
    }

    pub fn remains(&mut self, id: u32, node: u32) {
        let cause = self.cause_at(node, Cause::InFlight);
        self.ledger.remains(id, node, cause);
    }

    pub fn frame_remains(&mut self, node: u32) {
        let cause = self.cause_at(node, Cause::InFlight);
        self.ledger.frame_remains(node, cause);
        self.broadcasts.frame_remains(node);
    }
}

/// What happens to broadcasts; see [`crate::broadcasts`].
impl Run {
    pub fn first_broadcasts(&mut self) -> Vec<Due> {
        self.broadcasts.start()
    }

    pub fn offer_broadcast(&mut self, flow: u32, now: i64) -> BroadcastOffer {
        let (id, is_sent) = self.broadcasts.offer(flow, now, &mut self.topology);
        BroadcastOffer {
            frame: self.broadcast_frame(id, is_sent.then_some(now)),
            next: self.broadcasts.advance(flow),
        }
    }

    pub fn broadcast_started(&mut self, id: u32, node: u32) {
        self.airtime.load(node, Load::Other(Purpose::Broadcast));
        self.broadcasts.frame_started(id, node);
    }

    pub fn broadcast_dropped(&mut self, id: u32, node: u32, now: i64) {
        let cause = self.cause_at(node, Cause::QueueOverflow);
        self.broadcasts
            .dropped(id, node, cause, now, &mut self.topology);
    }

    pub fn broadcast_remains(&mut self, id: u32) {
        self.broadcasts.remains(id);
    }

    /// Returns the copy that the node passes on, if any.
    pub fn broadcast_received(
        &mut self,
        id: u32,
        node: u32,
        ttl: u8,
        hops: u16,
        now: i64,
    ) -> BroadcastFrame {
        if !self.topology.is_alive(node) {
            return self.broadcast_frame(id, None);
        }
        if self.broadcasts.deliver(id, node, hops, now) {
            let flow = self.broadcasts.flow_of(id);
            self.tally.read_in_class(flow.class, flow.packet_size, now);
        }
        let relayed = self
            .broadcasts
            .relay(id, node, ttl, now, &mut self.topology);
        self.broadcast_frame(id, relayed)
    }

    fn broadcast_frame(&self, id: u32, at_ns: Option<i64>) -> BroadcastFrame {
        let flow = self.broadcasts.flow_of(id);
        BroadcastFrame {
            id,
            source: flow.source,
            bytes: flow.packet_size,
            type_of_service: self.types_of_service[flow.class],
            at_ns: at_ns.unwrap_or(-1),
        }
    }
}
