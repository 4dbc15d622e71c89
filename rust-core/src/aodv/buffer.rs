//! Packets that wait for a route, or for a paused path (RFC 3561 section 6.3).

use std::net::Ipv4Addr;

use super::context::Context;
use super::forward;
use super::table::Target;
use crate::host::DropReason;
use crate::store::PendingPacket;

pub(super) fn add(cx: &mut Context, pending: PendingPacket) {
    let Context { agent, hooks, .. } = cx;
    hooks.each(agent, |extension, hook| extension.on_buffer(hook, &pending));
    hooks.buffer(agent, pending);
    serve(cx, pending.packet.destination);
}

pub(super) fn can_leave(Context { agent, hooks, .. }: &Context, pending: &PendingPacket) -> bool {
    let path = agent.table.path_for(Target::of(pending));
    path.is_some_and(|path| !path.is_paused(agent.node.now))
        && !hooks.any(agent, |extension, view| extension.holds_packets(view))
}

/// Sends what can go to `destination`, and starts a search for what has neither a route nor one.
pub(super) fn serve(cx: &mut Context, destination: Ipv4Addr) {
    if !cx.agent.node.buffer.has_packets_for(destination) {
        return;
    }
    serve_priority_packets(cx);
    while let Some(pending) = take(cx, destination, can_leave) {
        forward::send(cx, pending, true);
    }
    if !cx.can_relay_to(destination) {
        while let Some(pending) = take(cx, destination, |cx, it| !cx.agent.is_source_of(it)) {
            forward::return_or_drop(cx, pending, DropReason::NoRoute);
        }
    }
    while let Some(pending) = cx
        .agent
        .node
        .buffer
        .first(destination, |it| lacks_search(cx, it))
    {
        let (target, source) = (Target::of(&pending), pending.packet.source);
        cx.discoveries
            .search(&mut cx.agent, &mut cx.hooks, target, source, false);
    }
}

/// Section 6.3: drops the packets for which a search has failed.
pub(super) fn drop_all_for(cx: &mut Context, target: Target) {
    let (node, is_for_it) = (&mut cx.agent.node, |it: &_| Target::of(it) == target);
    while let Some(pending) = node.buffer.take_first(target.destination, is_for_it) {
        node.drop_packet(pending, DropReason::NoRoute);
    }
}

/// For all destinations, since one event can open the way to several.
fn serve_priority_packets(cx: &mut Context) {
    if !cx.agent.node.buffer.has_priority_packets() {
        return;
    }
    for destination in cx.agent.node.buffer.destinations_by_age() {
        while let Some(pending) = take(cx, destination, |cx, it| {
            it.has_priority && can_leave(cx, it)
        }) {
            forward::send(cx, pending, true);
        }
    }
}

fn lacks_search(cx: &Context, pending: &PendingPacket) -> bool {
    let target = Target::of(pending);
    !cx.discoveries.is_under_way(target) && cx.agent.table.path_for(target).is_none()
}

fn take(
    cx: &mut Context,
    destination: Ipv4Addr,
    wanted: fn(&Context, &PendingPacket) -> bool,
) -> Option<PendingPacket> {
    let found = cx
        .agent
        .node
        .buffer
        .first(destination, |pending| wanted(cx, pending))?;
    cx.agent
        .node
        .buffer
        .take_first(destination, |pending| *pending == found)
}
