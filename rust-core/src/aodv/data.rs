//! The decision on each data packet that comes to the router.

use std::net::Ipv4Addr;

use super::agent::Agent;
use super::context::Context;
use super::outbox::Delayed;
use super::{breaks, buffer, forward};
use crate::host::{DataPacket, DropReason, InterfaceId, Neighbour, Origin};
use crate::store::{PendingPacket, Stage};

pub(super) fn receive(cx: &mut Context, pending: PendingPacket, origin: Origin) {
    match origin {
        Origin::Local { bound_to } => {
            let stage = Stage::New;
            from_application(
                cx,
                PendingPacket {
                    bound_to,
                    stage,
                    ..pending
                },
            );
        }
        Origin::Network {
            interface,
            previous_hop,
        } => {
            let address = previous_hop.filter(|&address| !cx.agent.node.interfaces.owns(address));
            let sender = address.map(|address| Neighbour { address, interface });
            from_network(cx, pending, interface, sender);
        }
        Origin::Outside => from_external_host(cx, pending, None),
    }
}

/// Sends, buffers or returns a packet for another node. Without a route it ends for `reason`.
pub(super) fn dispatch(cx: &mut Context, pending: PendingPacket, reason: DropReason) {
    let (agent, destination) = (&cx.agent, pending.packet.destination);
    let interfaces = &agent.node.interfaces;
    if agent
        .source_address(destination, pending.bound_to)
        .is_none()
    {
        cx.agent
            .node
            .drop_packet(pending, DropReason::InterfaceDown);
    } else if !interfaces.is_unicast(destination) || interfaces.owns(destination) {
        cx.agent.node.drop_packet(pending, DropReason::NoRoute);
    } else if !agent.is_source_of(&pending) && !cx.can_relay_to(destination) {
        forward::return_or_drop(cx, pending, reason);
    } else if !buffer::can_leave(cx, &pending) || agent.node.buffer.has_packets_for(destination) {
        buffer::add(cx, pending);
    } else if cx.hooks.until(&mut cx.agent, |extension, hook| {
        extension.drops_packet(hook.view, &pending)
    }) {
        cx.agent.node.drop_packet(pending, DropReason::BufferFull);
    } else {
        forward::send(cx, pending, false);
    }
}

fn from_application(cx: &mut Context, pending: PendingPacket) {
    let (Context { agent, hooks, .. }, packet) = (&mut *cx, pending.packet);
    if agent.ends_here(packet.destination) {
        agent.node.loop_back(packet.id);
    } else if agent.node.interfaces.is_broadcast(packet.destination) {
        agent.node.flood(packet.id, packet.destination);
    } else {
        agent.node.traffic.sent += 1;
        hooks.each(agent, |extension, hook| {
            extension.on_data(hook, &packet, packet.ttl)
        });
        dispatch(cx, pending, DropReason::NoRoute);
    }
}

/// The gateway stands in for the source. `interface` is given if it takes part in routing.
fn from_external_host(cx: &mut Context, pending: PendingPacket, interface: Option<InterfaceId>) {
    let (agent, packet) = (&mut cx.agent, pending.packet);
    let interface = interface.and_then(|id| agent.node.interfaces.get(id));
    let is_on_link = interface.is_some_and(|own| own.subnet_contains(packet.source));
    let until = agent.after(agent.settings.packet_memory());
    agent
        .external_hosts
        .register(agent.node.now, packet.source, until, is_on_link);
    if !ends_at_this_node(agent, pending) {
        agent.node.traffic.relayed += 1;
        let stage = Stage::New;
        dispatch(cx, PendingPacket { stage, ..pending }, DropReason::NoRoute);
    }
}

fn from_network(
    cx: &mut Context,
    pending: PendingPacket,
    interface: InterfaceId,
    sender: Option<Neighbour>,
) {
    let (Context { agent, hooks, .. }, packet) = (&mut *cx, pending.packet);
    if agent.node.interfaces.get(interface).is_none() {
        return agent.node.drop_packet(pending, DropReason::InterfaceDown);
    }
    if let Some(sender) = sender {
        let now = agent.node.now;
        agent.link(sender).hear(now);
    }
    if agent.node.interfaces.is_broadcast(packet.destination) {
        return on_broadcast(agent, pending);
    }
    agent
        .hellos
        .on_data(&mut agent.node, &agent.settings, interface);
    if let Some(sender) = sender {
        if agent.node.interfaces.lacks_feedback(interface) {
            // It has a route through us, so it hears us, even if its RREP-ACK was lost.
            agent.link(sender).confirm();
        }
        refresh_reverse_route(agent, packet.source, sender);
    }
    if is_from_external_host(agent, &packet, interface, sender) {
        return from_external_host(cx, pending, Some(interface));
    }
    let ttl = packet.ttl.saturating_sub(1);
    hooks.each(agent, |extension, hook| {
        extension.on_data(hook, &packet, ttl)
    });
    if !ends_at_this_node(agent, pending) {
        relay(cx, pending, interface, sender);
    }
}

fn relay(
    cx: &mut Context,
    pending: PendingPacket,
    interface: InterfaceId,
    sender: Option<Neighbour>,
) {
    let (packet, destination) = (pending.packet, pending.packet.destination);
    let route = cx.agent.table.get(destination);
    let onward = route.and_then(|route| route.paths().first().or(route.former()));
    let is_returned = onward.is_some_and(|path| Some(path.next_hop) == sender);
    // A next hop that hands a packet back has no route, even if its RERR was lost.
    if let Some(sender) = sender
        && cx.agent.settings.base.expects_returned_packets
        && !is_labelled_past(&cx.agent, &packet, sender)
        && breaks::lose_paths(cx, destination, sender)
    {
        cx.errors.report_unreachable(&mut cx.agent, &[destination]);
    }
    if cx.agent.is_source_of(&pending) {
        return dispatch(cx, pending, DropReason::NoRoute);
    }
    if cx.can_relay_to(destination) {
        let Context { agent, hooks, .. } = cx;
        agent.node.traffic.relayed += 1;
        if !is_returned {
            hooks.each(agent, |extension, _| extension.on_relay(&packet, sender));
        }
        let precursor = sender.filter(|_| agent.settings.base.learns_precursors_from_data);
        if let Some((sender, route)) = precursor.zip(agent.table.get_mut(destination)) {
            route.add_precursor(sender);
        }
    } else if cx.agent.node.interfaces.is_unicast(destination) {
        cx.errors
            .report_no_route(&mut cx.agent, destination, interface, sender);
    }
    dispatch(cx, pending, DropReason::NoRoute);
}

/// Delivers the packet if it has arrived, and drops it if its TTL is used up.
fn ends_at_this_node(agent: &mut Agent, pending: PendingPacket) -> bool {
    let packet = pending.packet;
    if agent.ends_here(packet.destination) {
        agent.stay_active(agent.settings.active_route_timeout);
        let settings = &agent.settings;
        // Copies come from more paths, or from resending.
        let may_have_copies = settings.base.always_filters_duplicates
            || packet.label.is_some()
            || settings.max_resends > 0
            || settings.options.recalls_packets;
        if agent
            .node
            .deliver(pending, may_have_copies.then(|| settings.packet_memory()))
        {
            agent.node.traffic.received += 1;
            agent.node.release(packet.id);
        }
    } else if packet.ttl <= 1 {
        agent.node.drop_packet(pending, DropReason::TtlExpired);
    } else {
        return false;
    }
    true
}

fn on_broadcast(agent: &mut Agent, pending: PendingPacket) {
    let (packet, settings) = (pending.packet, &agent.settings);
    if agent
        .node
        .deliver_broadcast(pending, settings.packet_memory(), settings.enable_broadcast)
    {
        let jitter = agent.node.jitter.up_to(settings.max_jitter);
        match jitter.is_zero() {
            true => agent.node.flood(packet.id, packet.destination),
            false => agent.delay(jitter, Delayed::Flood(packet.id, packet.destination)),
        }
    }
}

/// Whether a packet enters the network here, although its interface takes part in routing. On a
/// wire it may come from a plain host or router; a neighbour that routes as we do has sent HELLOs.
fn is_from_external_host(
    agent: &Agent,
    packet: &DataPacket,
    interface: InterfaceId,
    sender: Option<Neighbour>,
) -> bool {
    let node = &agent.node;
    node.interfaces.lacks_feedback(interface)
        && sender.is_none_or(|sender| !node.links.runs_routing(sender))
        && packet.label.is_none()
        && node.interfaces.is_unicast(packet.source)
        && !node.interfaces.owns(packet.source)
        && agent.table.best(packet.source).is_none()
}

/// Whether the packet's label names a path that leads on, away from `sender`.
fn is_labelled_past(agent: &Agent, packet: &DataPacket, sender: Neighbour) -> bool {
    packet.label.is_some_and(|label| {
        let route = agent.table.get(packet.destination).into_iter();
        let mut paths = route.flat_map(|route| route.all_paths());
        paths.any(|path| path.last_hop == Some(label.last_hop) && path.next_hop != sender)
    })
}

/// Section 6.2 renews the route to a packet's source. Only a path through the node that brought the
/// packet is known to be alive.
fn refresh_reverse_route(agent: &mut Agent, source: Ipv4Addr, sender: Neighbour) {
    let lifetime = agent.settings.active_route_timeout;
    let assumed = agent.settings.base.assumes_symmetric_routes;
    let best = assumed.then(|| agent.table.best(source)).flatten();
    agent.refresh(source, best.map_or(sender, |path| path.next_hop), lifetime);
    agent.refresh(sender.address, sender, lifetime);
    agent.stay_active(lifetime);
}
