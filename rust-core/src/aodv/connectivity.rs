//! Deciding whether a link works (RFC 3561 sections 6.8 and 6.10).

use tracing::debug;

use super::agent::Agent;
use super::context::Context;
use super::{breaks, buffer, data};
use crate::family::Undelivered;
use crate::host::{DropReason, Neighbour};
use crate::store::PendingPacket;
use crate::wire::{Message, MessageKind};

/// Where the MAC tries a frame only once, one collision is no sign of a one-way link.
const MISSED_ACK_LIMIT: u32 = 2;

pub(super) fn on_link_success(agent: &mut Agent, neighbour: Neighbour) {
    let now = agent.node.now;
    if agent.node.needs.frames {
        agent.node.observations.acknowledged(now, neighbour);
    }
    if agent.trusts_mac(neighbour) {
        let link = agent.link(neighbour);
        link.reset_failures();
        link.confirm();
        link.hear(now);
    }
}

/// Collisions alone can use up a frame's retries, but seldom those of `LinkFailureLimit` in a row.
pub(super) fn on_link_failure(cx: &mut Context, neighbour: Neighbour, frame: Undelivered) {
    let agent = &mut cx.agent;
    agent.node.observations.failed(neighbour);
    let (is_trusted, limit) = (
        agent.trusts_mac(neighbour),
        agent.settings.link_failure_limit,
    );
    let is_broken = is_trusted && agent.link(neighbour).count_failure() >= limit;
    if is_broken {
        breaks::break_link(cx, neighbour);
    }
    match frame {
        Undelivered::Data(pending) => resend_or_drop(cx, neighbour, pending),
        Undelivered::Control(bytes) if is_trusted => match Message::parse(bytes) {
            Ok(message) if !is_broken => cx.agent.unicast(neighbour, message),
            Ok(message) if message.kind() == MessageKind::Reply => {
                blacklist(&mut cx.agent, neighbour)
            }
            _ => {}
        },
        Undelivered::Control(_) | Undelivered::Other => {}
    }
}

/// A packet is back from the MAC's queue without a failure of its own.
pub(super) fn on_returned(cx: &mut Context, to: Neighbour, pending: PendingPacket) {
    let (is_lost, settings) = (cx.agent.has_lost(to), &cx.agent.settings);
    if !is_lost && settings.options.recalls_packets {
        on_recalled(cx, pending);
    } else if is_lost
        && settings.base.reroutes_queued_packets
        && cx.can_relay_to(pending.packet.destination)
    {
        // A spare path takes it, or it waits for the repair (section 6.12).
        data::dispatch(cx, pending, DropReason::RetryLimit);
    } else {
        resend_or_drop(cx, to, pending);
    }
}

/// The packet goes to the front of the buffer.
fn on_recalled(cx: &mut Context, pending: PendingPacket) {
    if cx.agent.table.best(pending.packet.destination).is_none() {
        return data::dispatch(cx, pending, DropReason::NoRoute);
    }
    let recalled_at = Some(cx.agent.node.now);
    buffer::add(
        cx,
        PendingPacket {
            recalled_at,
            ..pending
        },
    );
}

fn resend_or_drop(cx: &mut Context, to: Neighbour, pending: PendingPacket) {
    let agent = &mut cx.agent;
    let (memory, limit) = (agent.settings.max_queue_time, agent.settings.max_resends);
    if agent.trusts_mac(to) && agent.node.count_failure(&pending, memory) <= limit {
        data::dispatch(cx, pending, DropReason::RetryLimit);
    } else {
        agent.node.drop_packet(pending, DropReason::RetryLimit);
    }
}

/// Acts on the RREP-ACKs and HELLOs that have not come in time.
pub(super) fn check_links(cx: &mut Context) {
    let agent = &mut cx.agent;
    let overdue = agent.node.links.take_overdue(agent.node.now);
    for neighbour in overdue.unacknowledged {
        if !agent.node.interfaces.lacks_feedback(neighbour.interface)
            || agent.link(neighbour).count_missed_ack() >= MISSED_ACK_LIMIT
        {
            blacklist(agent, neighbour);
        }
    }
    for neighbour in overdue.silent {
        breaks::break_link(cx, neighbour);
    }
}

fn blacklist(agent: &mut Agent, neighbour: Neighbour) {
    debug!("a reply did not reach {neighbour}, whose requests are now ignored");
    let until = agent.after(agent.settings.blacklist_timeout);
    agent.link(neighbour).blacklist(until);
}
