//! Receiving a RREP and passing it on (RFC 3561 section 6.7).

use std::net::Ipv4Addr;
use std::time::Duration;

use super::agent::Agent;
use super::context::Context;
use super::extension::ReplyVerdict;
use super::outbox::Delayed;
use super::reply_cache::ReplyCache;
use super::table::Path;
use super::{advert, breaks, neighbours, tasks};
use crate::host::Neighbour;
use crate::wire::{Ack, Message, Reply};

/// A MAC without a queue takes one frame at a time, so the RREP-ACK goes after the relayed RREP.
const ACK_DELAY: Duration = Duration::from_micros(1);

pub(super) fn receive(cx: &mut Context, replies: &mut ReplyCache, from: Neighbour, reply: &Reply) {
    let Context { agent, hooks, .. } = cx;
    agent.link(from).confirm();
    if reply.ack_required {
        let ack = Message::Ack(Ack::default());
        match agent.node.interfaces.lacks_feedback(from.interface) {
            true => agent.delay(ACK_DELAY, Delayed::Unicast(from, ack)),
            false => agent.unicast(from, ack),
        }
    }
    let verdict = hooks.first(agent, |extension, hook| {
        Some(extension.screen_reply(hook, from, reply)).filter(|&it| it != ReplyVerdict::Accept)
    });
    tasks::run(cx);
    match verdict.unwrap_or(ReplyVerdict::Accept) {
        ReplyVerdict::Accept => accept(cx, replies, from, reply),
        ReplyVerdict::Drop => {}
        ReplyVerdict::Delay(wait) => cx.agent.delay(wait, Delayed::Reply(from, *reply)),
    }
}

/// Accepts a reply that an extension has put off, unless that no longer makes sense.
pub(super) fn resume(cx: &mut Context, replies: &mut ReplyCache, from: Neighbour, reply: &Reply) {
    let node = &cx.agent.node;
    if node.interfaces.get(from.interface).is_some()
        && !node.interfaces.owns(reply.destination)
        && !node.interfaces.owns(from.address)
        && !node.blocklist.contains(from.address)
        && !cx.agent.has_lost(from)
    {
        accept(cx, replies, from, reply);
    }
}

fn accept(cx: &mut Context, replies: &mut ReplyCache, from: Neighbour, reply: &Reply) {
    let (agent, destination) = (&mut cx.agent, reply.destination);
    agent.table.forget_if_forged(agent.node.now, destination);
    let expires = agent.after(Duration::from_millis(reply.lifetime.into()));
    let (seq, hop_count) = (reply.destination_sequence, reply.hop_count);
    let mut offer = advert::read_offer(agent, from, seq, hop_count, &reply.extensions, expires);
    neighbours::add_link_cost(cx, &mut offer);
    let Context { agent, hooks, .. } = cx;
    if reply.repair && agent.settings.mechanisms.scoring.announces_spare() {
        breaks::on_spare_announced(agent, destination, &offer);
    } else {
        let (route, base) = (agent.table.get(destination), agent.settings.base);
        let is_repeat =
            base.drops_repeated_replies && route.is_some_and(|route| route.holds(&offer));
        // Case (i): any reply updates a route that has no valid number.
        let is_first_number = route.is_some_and(|route| route.advertisable().is_none());
        let is_taken = advert::consider(agent, destination, &offer);
        let goes_on = !base.drops_unused_replies || (is_taken && !is_repeat) || is_first_number;
        if goes_on && !agent.ends_here(reply.originator) && !agent.is_waiting_after_reboot() {
            relay(agent, replies, from, reply, is_taken);
        }
        if is_taken {
            hooks.each(agent, |extension, hook| {
                extension.on_reply_taken(hook, from, destination)
            });
        }
    }
    neighbours::learn(cx, from);
}

/// The first reply of a search goes on even if the table has not taken it, and then describes the
/// route that this node already has.
fn relay(
    agent: &mut Agent,
    replies: &mut ReplyCache,
    from: Neighbour,
    reply: &Reply,
    is_taken: bool,
) -> Option<()> {
    let forward = agent.table.get(reply.destination)?;
    let seq = forward.advertisable()?;
    let next_hop = match is_taken {
        true => from,
        false => forward.paths().first()?.next_hop,
    };
    let multipath = agent.settings.mechanisms.multipath;
    let is_steered = agent.settings.mechanisms.scoring.steering_delay().is_some();
    let sent = replies.sent(agent, reply.originator, reply.destination, seq);
    let is_another_path =
        multipath.is_none_or(|limits| !limits.node_disjoint && !sent.offered(next_hop));
    if !(sent.is_empty() || is_taken && is_another_path) {
        return None;
    }
    // Each further path needs a link of its own. Unless scores steer the reply, the one that
    // the request advertised goes first, as the destination counted on it.
    let is_free = |hop: Neighbour| {
        hop != next_hop
            && hop.address != reply.destination
            && (multipath.is_none() || !sent.went_to(hop))
    };
    let reverse = agent.table.paths(reply.originator).iter();
    let free = reverse.filter(|path| is_free(path.next_hop));
    let back = *free.min_by_key(|path| !is_steered && !path.passed_on)?;
    if is_steered && sent.is_empty() {
        count_steering(agent, &back);
    }
    sent.add(back.next_hop, next_hop);
    send(
        agent,
        reply.destination,
        next_hop,
        reply.originator,
        back.next_hop,
    )
}

/// Counts a reply that does not take the path of the request's first copy.
pub(super) fn count_steering(agent: &mut Agent, reverse: &Path) {
    agent
        .counters
        .add("steered_replies", reverse.arrival_index > 0);
}

/// Offers the path to `destination` through `next_hop` to `originator`, which lies behind `back`.
pub(super) fn send(
    agent: &mut Agent,
    destination: Ipv4Addr,
    next_hop: Neighbour,
    originator: Ipv4Addr,
    back: Neighbour,
) -> Option<()> {
    let reply = advert::new_reply(agent, destination, next_hop, originator)?;
    agent.table.get_mut(destination)?.add_precursor(back);
    let (address, precursor) = match agent.settings.base.has_rfc_precursors {
        true => (next_hop.address, back),
        false => (originator, next_hop),
    };
    if let Some(route) = agent.table.get_mut(address) {
        route.add_precursor(precursor);
    }
    agent.refresh(originator, back, agent.settings.active_route_timeout);
    agent.stay_active(Duration::from_millis(reply.lifetime.into()));
    advert::send_back(agent, back, reply);
    Some(())
}
