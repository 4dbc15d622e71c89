//! The table for training detectors: what each node heard of each neighbour in each interval, and
//! whether that neighbour was attacking. It is the same under every routing protocol.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::net::Ipv4Addr;

use manet_core::idea::Observations;
use manet_core::wire::{self, Message, MessageKind, OverheardPacket, Request};
use manet_core::{Neighbour, Time};

use crate::bridge::AttackPlan;
use crate::{address_of, seconds};

const HEADER: &str = "time_s,node,neighbour,data_sent,data_taken,passed_on,missed,rreq_started,\
rreq_relayed,rrep_sent,rerr_sent,sequence_lead,attacking";
const DSDV_PORT: u16 = 269;

pub(crate) struct ObservationTable {
    step_ns: i64,
    listeners: Vec<Listener>,
    /// By interval, node and neighbour.
    rows: BTreeMap<(i64, u32, u32), Row>,
}

#[derive(Clone, Default)]
struct Listener {
    observations: Observations,
    /// The number that the latest request for each destination asked for.
    wanted: BTreeMap<Ipv4Addr, u32>,
}

impl Listener {
    fn note(&mut self, request: &Request) {
        let wanted = request.destination_sequence.unwrap_or(0);
        self.wanted.insert(request.destination, wanted);
    }
}

#[derive(Default)]
struct Row {
    data_sent: u32,
    data_taken: u32,
    passed_on: u32,
    missed: u32,
    rreq_started: u32,
    rreq_relayed: u32,
    rrep_sent: u32,
    rerr_sent: u32,
    sequence_lead: i32,
}

/// The start of a packet. A message of OLSR or DSDV is no data, and has nothing that the table counts.
pub(crate) fn overheard(start: &[u8]) -> Option<OverheardPacket<'_>> {
    let on = |port| OverheardPacket::parse(start, port);
    let mut packet = on(wire::PORT)?;
    let is_others = |port| on(port).is_some_and(|it| it.message.is_some());
    if [wire::olsr::PORT, DSDV_PORT].into_iter().any(is_others) {
        packet.message = Some(&[]);
    }
    Some(packet)
}

impl ObservationTable {
    pub fn new(nodes: usize, step_ns: i64) -> Self {
        Self {
            step_ns,
            listeners: vec![Listener::default(); nodes],
            rows: BTreeMap::new(),
        }
    }

    pub fn frame(&mut self, [node, from]: [u32; 2], dbm: f64, now: i64) {
        let observations = &mut self.listeners[node as usize].observations;
        observations.frame(Time::from_nanos(now as u64), neighbour(from), dbm, false);
    }

    pub fn heard(&mut self, pair: [u32; 2], packet: &OverheardPacket, now: i64) {
        let (listener, row) = self.watch(pair, packet, now, Observations::packet_sent);
        match packet.message.map(Message::parse) {
            None => row.data_sent += 1,
            Some(Ok(Message::Request(request))) => {
                let is_own = request.originator == address_of(pair[1]);
                row.rreq_started += u32::from(is_own);
                row.rreq_relayed += u32::from(!is_own);
                listener.note(&request);
            }
            Some(Ok(message @ Message::Reply(reply))) if message.kind() == MessageKind::Reply => {
                row.rrep_sent += 1;
                let wanted = listener.wanted.get(&reply.destination);
                let lead =
                    wanted.map_or(0, |&wanted| reply.destination_sequence.wrapping_sub(wanted));
                row.sequence_lead = row.sequence_lead.max(lead.cast_signed());
            }
            Some(Ok(Message::Error(_))) => row.rerr_sent += 1,
            Some(_) => {}
        }
    }

    /// A node also knows what it has asked for itself.
    pub fn said(&mut self, node: u32, message: &[u8]) {
        if let Ok(Message::Request(request)) = Message::parse(message) {
            self.listeners[node as usize].note(&request);
        }
    }

    pub fn taken(&mut self, pair: [u32; 2], dbm: f64, packet: &OverheardPacket, now: i64) {
        self.frame(pair, dbm, now);
        let (_, row) = self.watch(pair, packet, now, Observations::packet_taken);
        let is_to_relay = packet.message.is_none() && packet.destination != address_of(pair[1]);
        row.data_taken += u32::from(is_to_relay);
    }

    /// Gives the packet to the node's watchdog, and enters what that concludes.
    fn watch(
        &mut self,
        [node, other]: [u32; 2],
        packet: &OverheardPacket,
        now: i64,
        event: fn(&mut Observations, Time, Neighbour, &OverheardPacket),
    ) -> (&mut Listener, &mut Row) {
        let listener = &mut self.listeners[node as usize];
        let (at, link) = (Time::from_nanos(now as u64), neighbour(other));
        let before = listener.observations.readings(at, link);
        event(&mut listener.observations, at, link, packet);
        let after = listener.observations.readings(at, link);
        let row = self
            .rows
            .entry((now / self.step_ns, node, other))
            .or_default();
        row.passed_on += after.passed_on - before.passed_on;
        row.missed += after.missed - before.missed;
        (listener, row)
    }

    /// The attackers' own observations are left out.
    pub fn write(&self, attack: &AttackPlan, file: &mut impl Write) -> io::Result<()> {
        writeln!(file, "{HEADER}")?;
        for (&(interval, node, other), row) in &self.rows {
            if attack.nodes.contains(&node) {
                continue;
            }
            let start = interval * self.step_ns;
            let is_during = attack.start_ns < start + self.step_ns && start < attack.stop_ns;
            let counts = [
                row.data_sent,
                row.data_taken,
                row.passed_on,
                row.missed,
                row.rreq_started,
                row.rreq_relayed,
                row.rrep_sent,
                row.rerr_sent,
                row.sequence_lead.cast_unsigned(),
                (is_during && attack.nodes.contains(&other)).into(),
            ];
            write!(file, "{},{node},{other}", seconds(start))?;
            counts
                .iter()
                .try_for_each(|count| write!(file, ",{count}"))?;
            writeln!(file)?;
        }
        Ok(())
    }
}

fn neighbour(node: u32) -> Neighbour {
    Neighbour {
        address: address_of(node),
        interface: 1,
    }
}
