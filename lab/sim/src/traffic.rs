//! Replays a world's flows and exchanges as numbered flows of packets.
//!
//! The world's flows keep their numbers. After them each exchange has two: request and response.

use manet_scenario::outcome::Role;
use manet_scenario::{Flow, FlowKind, Pace, Scenario, World};

use crate::bridge::Due;
use crate::nanoseconds;

/// The low-delay bit of RFC 1349, by which the queues know a packet with priority.
const LOW_DELAY: u8 = 0x10;

pub(crate) type Times = Box<dyn Iterator<Item = f64>>;

pub(crate) struct Traffic {
    flows: Vec<Flow>,
    /// What is left of the send times of each flow that is under way.
    times: Vec<Option<Times>>,
    first_request: usize,
    end_ns: i64,
}

impl Traffic {
    pub fn new(world: &World) -> Self {
        let exchanges = world.exchanges.iter().flat_map(|exchange| {
            let request = Flow {
                class: exchange.class,
                source: exchange.client,
                destination: exchange.server,
                start: exchange.time,
                stop: world.duration,
                packet_size: exchange.request_size,
                max_packets: Some(1),
                kind: FlowKind::Udp(Pace::constant(exchange.interval)),
            };
            let response = Flow {
                source: exchange.server,
                destination: exchange.client,
                packet_size: exchange.packet_size,
                max_packets: Some(exchange.response_packets.into()),
                ..request
            };
            [request, response]
        });
        let flows: Vec<Flow> = world.flows.iter().copied().chain(exchanges).collect();
        Self {
            times: flows.iter().map(|_| None).collect(),
            flows,
            first_request: world.flows.len(),
            end_ns: nanoseconds(world.duration),
        }
    }

    pub fn flows(&self) -> &[Flow] {
        &self.flows
    }

    pub fn flow(&self, flow: u32) -> &Flow {
        &self.flows[flow as usize]
    }

    /// The first datagram of each flow that needs no request.
    pub fn start(&mut self) -> Vec<Due> {
        let requests = (self.first_request..self.flows.len()).step_by(2);
        let unprompted = (0..self.first_request).chain(requests);
        unprompted.map(|flow| self.begin(flow)).collect()
    }

    /// The first datagram of the response, if a packet of `flow` is a request.
    pub fn answer(&mut self, flow: u32, now: i64) -> Due {
        let flow = flow as usize;
        match flow.checked_sub(self.first_request) {
            Some(offset) if offset % 2 == 0 => {
                self.flows[flow + 1].start = crate::seconds(now);
                let due = self.begin(flow + 1);
                // Going through seconds must not round into the past.
                let at_ns = if due.at_ns < 0 { -1 } else { now };
                Due { at_ns, ..due }
            }
            _ => Due::NEVER,
        }
    }

    /// The next datagram of `flow`.
    pub fn advance(&mut self, flow: u32) -> Due {
        let times = &mut self.times[flow as usize];
        let next = times.as_mut().and_then(Iterator::next).map(nanoseconds);
        match next.filter(|&at_ns| at_ns < self.end_ns) {
            Some(at_ns) => Due {
                flow,
                node: self.flow(flow).source,
                at_ns,
            },
            None => {
                *times = None;
                Due::NEVER
            }
        }
    }

    fn begin(&mut self, flow: usize) -> Due {
        self.times[flow] = Some(Box::new(self.flows[flow].send_times()));
        self.advance(flow as u32)
    }
}

impl Due {
    pub(crate) const NEVER: Self = Self {
        flow: 0,
        node: 0,
        at_ns: -1,
    };
}

/// The IP type of service of the packets of a class.
pub(crate) fn type_of_service(scenario: &Scenario, class: usize) -> u8 {
    let has_priority = scenario.classes[class].traffic.priority && scenario.can_prioritise();
    if has_priority { LOW_DELAY } else { 0 }
}

/// From its start to its planned stop, each flow by its number. For a request or a response, that
/// is the span of their exchange.
pub(crate) fn spans(world: &World) -> impl Iterator<Item = [f64; 2]> {
    let exchanges = world.exchanges.iter().flat_map(|exchange| {
        let response = f64::from(exchange.response_packets) * exchange.interval;
        [[exchange.time, world.duration.min(exchange.time + response)]; 2]
    });
    world
        .flows
        .iter()
        .map(|flow| [flow.start, flow.stop])
        .chain(exchanges)
}

pub(crate) fn roles(world: &World) -> Vec<Role> {
    let mut roles = vec![Role::Relay; world.nodes.len()];
    for flow in &world.flows {
        for (node, part) in [(flow.source, Role::Source), (flow.destination, Role::Sink)] {
            let role = &mut roles[node as usize];
            let only_part = *role == Role::Relay || *role == part;
            *role = if only_part { part } else { Role::Peer };
        }
    }
    // Where there are servers, a node that may ask them is a client even if it never does.
    if world.nodes.iter().any(|node| node.role == Role::Server) {
        for (role, node) in roles.iter_mut().zip(&world.nodes) {
            if node.role == Role::Server || *role == Role::Relay {
                *role = node.role;
            }
        }
    }
    roles
}
