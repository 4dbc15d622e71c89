//! Sending a data packet along its paths, or back (RFC 3561 section 6.2).

use std::net::Ipv4Addr;

use super::agent::Agent;
use super::context::Context;
use super::keep_alive;
use super::table::{Path, Route, Target};
use crate::host::{DataPacket, DropReason, Neighbour, Output};
use crate::store::{PendingPacket, Stage};
use crate::wire::Label;

/// Sends a packet that has a path, and releases it unless an extension keeps it.
pub(super) fn send(cx: &mut Context, pending: PendingPacket, has_waited: bool) {
    let paths = paths_for(cx, &pending);
    send_copies(cx, &pending, &paths);
    let Context { agent, hooks, .. } = cx;
    if pending.stage != Stage::InTransit {
        keep_alive::probe_spares(agent, &pending.packet, &paths);
        if hooks.until(agent, |extension, hook| {
            extension.keeps_packet(hook, &pending, &paths, has_waited)
        }) {
            return;
        }
    }
    agent.node.release(pending.packet.id);
}

pub(super) fn send_copies(
    Context { agent, hooks, .. }: &mut Context,
    pending: &PendingPacket,
    paths: &[Path],
) {
    let packet = &pending.packet;
    for path in paths {
        let copy = match pending.stage {
            Stage::InTransit => packet.label.map(|label| label.copy),
            _ => agent
                .settings
                .mechanisms
                .labels_packets()
                .then_some(path.arrival_index),
        };
        let label = copy.zip(path.last_hop).map(|(copy, last_hop)| Label {
            protocol: packet.protocol,
            copy,
            last_hop,
        });
        transmit(agent, packet, path.next_hop, label);
        hooks.each(agent, |extension, hook| {
            extension.on_forward(hook, packet, path.next_hop)
        });
        agent.refresh(
            packet.destination,
            path.next_hop,
            agent.settings.active_route_timeout,
        );
    }
    if let Some(route) = agent.table.get_mut(packet.destination) {
        route.note_use(agent.node.now, packet.source);
    }
}

/// The paths that this node's own packets take.
pub(super) fn paths_of_source(cx: &Context, destination: Ipv4Addr, route: &Route) -> Vec<Path> {
    let chosen = cx.hooks.ask(&cx.agent, |extension, view| {
        extension.choose_paths(view, destination, route)
    });
    let best = || Vec::from_iter(route.paths().first().copied());
    chosen.unwrap_or_else(best)
}

fn paths_for(cx: &Context, pending: &PendingPacket) -> Vec<Path> {
    let Some(route) = cx.agent.table.get(pending.packet.destination) else {
        return Vec::new();
    };
    let path = match (pending.stage, pending.packet.label, pending.bound_to) {
        (Stage::InTransit, Some(label), _) => route.path_labelled(label.last_hop),
        (Stage::InTransit, None, _) => route.paths().first(),
        (_, _, None) => return paths_of_source(cx, pending.packet.destination, route),
        (_, _, Some(_)) => cx.agent.table.path_for(Target::of(pending)),
    };
    Vec::from_iter(path.copied())
}

/// Hands another node's packet back towards its source, where a node with a spare path or the
/// source itself can still deliver it. Each node on the way lowers its TTL.
pub(super) fn return_or_drop(
    Context { agent, hooks, .. }: &mut Context,
    pending: PendingPacket,
    reason: DropReason,
) {
    let packet = pending.packet;
    let back = hooks.ask(agent, |extension, view| {
        extension.previous_hop(view, &packet)
    });
    let back = back.or_else(|| Some(agent.table.best(packet.source)?.next_hop));
    match back.filter(|_| agent.settings.return_packets && !agent.is_waiting_after_reboot()) {
        Some(back) => {
            transmit(agent, &packet, back, packet.label);
            agent.node.release(packet.id);
        }
        None => agent.node.drop_packet(pending, reason),
    }
}

fn transmit(agent: &mut Agent, packet: &DataPacket, next_hop: Neighbour, label: Option<Label>) {
    agent.node.outputs.push(Output::Forward {
        packet: packet.id,
        next_hop,
        label,
    });
    if agent.node.needs.queue {
        agent.node.readings.count_queued_packet();
    }
    let lifetime = agent.settings.active_route_timeout;
    agent.refresh(next_hop.address, next_hop, lifetime);
    agent.monitor_next_hop(next_hop);
    agent
        .hellos
        .on_data(&mut agent.node, &agent.settings, next_hop.interface);
    agent.stay_active(lifetime);
}
