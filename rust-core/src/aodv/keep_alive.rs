//! Probes that renew spare paths at every relay, and find out when one has broken.

use std::time::Duration;

use super::agent::Agent;
use super::rerr::RouteErrors;
use super::table::Path;
use crate::host::{DataPacket, Neighbour};
use crate::wire::{Ack, Extensions, KeepAlive, Message};

/// Probes the paths that `packet` did not take, shortly before they would end.
pub(super) fn probe_spares(agent: &mut Agent, packet: &DataPacket, taken: &[Path]) {
    let multipath = agent.settings.mechanisms.multipath;
    if !multipath.is_some_and(|limits| limits.probes_spares) {
        return;
    }
    let soon = agent.after(agent.settings.active_route_timeout);
    let is_due = |path: &&Path| {
        path.expires < soon && taken.iter().all(|used| used.next_hop != path.next_hop)
    };
    let paths = agent.table.paths(packet.destination).iter();
    for spare in paths.filter(is_due).copied().collect::<Vec<_>>() {
        if let Some(last_hop) = spare.last_hop {
            let probe = KeepAlive {
                source: packet.source,
                destination: packet.destination,
                last_hop,
            };
            send(agent, spare.next_hop, agent.settings.net_diameter, probe);
        }
    }
}

pub(super) fn receive(
    agent: &mut Agent,
    errors: &mut RouteErrors,
    from: Neighbour,
    ttl: u8,
    probe: KeepAlive,
) {
    let lifetime = spare_lifetime(agent);
    agent.refresh(probe.source, from, lifetime);
    if agent.ends_here(probe.destination) {
        return agent.stay_active(lifetime);
    }
    let is_waiting = agent.is_waiting_after_reboot();
    let route = agent
        .table
        .get_mut(probe.destination)
        .filter(|_| !is_waiting);
    let onward = route.and_then(|route| {
        let path = *route
            .path_labelled(probe.last_hop)
            .filter(|path| path.next_hop != from)?;
        route.add_precursor(from);
        Some(path)
    });
    match onward {
        Some(_) if ttl <= 1 => {}
        Some(path) => {
            let last_hop = path.last_hop.unwrap_or(probe.last_hop);
            send(
                agent,
                path.next_hop,
                ttl - 1,
                KeepAlive { last_hop, ..probe },
            );
        }
        None => errors.report_no_route(agent, probe.destination, from.interface, Some(from)),
    }
}

fn send(agent: &mut Agent, next_hop: Neighbour, ttl: u8, probe: KeepAlive) {
    let lifetime = spare_lifetime(agent);
    agent.refresh(probe.destination, next_hop, lifetime);
    agent.stay_active(lifetime);
    agent.monitor_next_hop(next_hop);
    let extensions = Extensions {
        keep_alive: Some(probe),
        ..Extensions::default()
    };
    let message = Message::Ack(Ack { extensions });
    agent
        .node
        .transmit(next_hop.interface, Some(next_hop.address), ttl, &message);
}

fn spare_lifetime(agent: &Agent) -> Duration {
    agent
        .settings
        .my_route_timeout
        .max(2 * agent.settings.active_route_timeout)
}
