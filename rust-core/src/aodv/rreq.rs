//! Receiving a RREQ and passing it on (RFC 3561 section 6.5).

use std::time::Duration;

use tracing::debug;

use super::agent::Agent;
use super::context::Context;
use super::extension::HeardRequest;
use super::mechanisms::{Numbering, RequestCopy};
use super::reply_cache::ReplyCache;
use super::request_cache::{Record, RequestCache};
use super::seq::SeqNo;
use super::table::Offer;
use super::{advert, answer, neighbours, tasks};
use crate::host::Neighbour;
use crate::time::Time;
use crate::wire::{Message, MessageKind, Request};

pub(super) fn receive(
    cx: &mut Context,
    requests: &mut RequestCache,
    replies: &mut ReplyCache,
    from: Neighbour,
    ttl: u8,
    request: &Request,
) {
    if !is_for_the_engine(cx, requests, from, request) {
        return;
    }
    let Context { agent, hooks, .. } = cx;
    agent
        .hellos
        .on_request(&mut agent.node, &agent.settings, from.interface);
    if agent.node.interfaces.owns(request.originator) {
        cx.discoveries.on_echo(agent, hooks, from, request);
    } else {
        let record = requests.record(agent, request);
        let heard = HeardRequest {
            from,
            request,
            is_first: record.acted_on().is_empty(),
            first_heard: record.first_heard(),
        };
        if !hooks.until(agent, |extension, hook| extension.skips_copy(hook, &heard)) {
            agent.external_hosts.remove(request.originator);
            process(cx, record, replies, ttl, &heard);
        }
    }
    neighbours::learn(cx, from);
}

/// Applies the blacklist of section 6.8, and lets the extensions ignore or take the request.
fn is_for_the_engine(
    cx: &mut Context,
    requests: &mut RequestCache,
    from: Neighbour,
    request: &Request,
) -> bool {
    if cx.agent.node.links.is_blacklisted(cx.agent.node.now, from) {
        return false;
    }
    if cx.agent.settings.options.reports_new_requests
        && !cx.agent.node.interfaces.owns(request.originator)
        && requests.record(&cx.agent, request).note_reported()
    {
        cx.hooks.each(&mut cx.agent, |extension, hook| {
            extension.on_new_request(hook, request)
        });
        tasks::run(cx);
    }
    let Context { agent, hooks, .. } = cx;
    !hooks.until(agent, |extension, hook| {
        extension.ignores_request(hook, from, request)
    }) && !hooks.until(agent, |extension, hook| {
        extension.takes_request(hook, from, request)
    })
}

/// Makes the reverse path of one copy, and answers it or passes it on if it counts.
fn process(
    cx: &mut Context,
    record: &mut Record,
    replies: &mut ReplyCache,
    ttl: u8,
    heard: &HeardRequest,
) {
    let (from, request, agent) = (heard.from, heard.request, &cx.agent);
    let (seq, hop_count) = (request.originator_sequence, request.hop_count);
    let mut offer = advert::read_offer(
        agent,
        from,
        seq,
        hop_count,
        &request.extensions,
        agent.node.now,
    );
    if agent.settings.options.prices_links {
        if is_beaten(agent, record, request, &offer) {
            return;
        }
        neighbours::add_link_cost(cx, &mut offer);
    }
    let Context { agent, hooks, .. } = cx;
    let copy = RequestCopy {
        from,
        rank: offer.path.rank(),
        first_hop: offer.path.last_hop,
    };
    let (flood, is_for_us) = (
        &agent.settings.mechanisms.flood,
        agent.ends_here(request.destination),
    );
    let counts = !record.is_full()
        && match is_for_us {
            true => flood.answers(&copy, record.acted_on()),
            false => flood.rebroadcasts(&copy, record.acted_on()),
        };
    if !counts && !flood.learns_from_every_copy() {
        return;
    }
    if counts
        && !is_for_us
        && hooks.until(agent, |extension, hook| {
            extension.declines_request(hook.view, heard, &offer.path)
        })
    {
        agent
            .counters
            .add("declined_requests", record.note_declined());
        return debug!("declined to relay the request of {}", request.originator);
    }
    let is_taken = update_reverse_route(agent, request, offer);
    if agent.is_waiting_after_reboot() {
        // Section 6.13: requests tell a rebooted node the number that it had.
        let is_own = agent.node.interfaces.owns(request.destination);
        if let Some(wanted) = request.destination_sequence.filter(|_| is_own) {
            agent.own.raise_to(SeqNo(wanted));
        }
        return;
    }
    let has_acted = match (counts, is_for_us) {
        (true, true) => {
            answer::as_destination(agent, record, from, request);
            true
        }
        (true, false) => relay(cx, replies, ttl, heard).is_some(),
        (false, false) if is_taken => answer::later_copy(agent, replies, from, request),
        (false, _) => false,
    };
    if has_acted {
        cx.agent
            .counters
            .add("later_request_copies", !heard.is_first);
        record.note_action(copy);
    }
}

/// Whether a copy would be of no use even if its link cost nothing. Most are, and asking a rule
/// in another process takes time.
fn is_beaten(agent: &Agent, record: &Record, request: &Request, offer: &Offer) -> bool {
    let rank = offer.path.rank();
    let route = agent.table.get(request.originator);
    let route = route.filter(|route| route.advertisable() == Some(offer.seq));
    route
        .and_then(|route| route.paths().first())
        .is_some_and(|best| best.rank() <= rank)
        && record.acted_on().iter().any(|copy| copy.rank <= rank)
}

/// Says whether the table has taken the path.
fn update_reverse_route(agent: &mut Agent, request: &Request, mut offer: Offer) -> bool {
    offer.path.expires = reverse_path_expiry(agent, offer.path.next_hop, request);
    if let Some(route) = agent.table.get_mut(request.originator) {
        let transit = agent.settings.longest_request_transit();
        let overdue = transit.saturating_sub(agent.settings.delete_period);
        route.forget_if_deleted(agent.node.now, overdue);
    }
    advert::consider(agent, request.originator, &offer)
}

/// The MinimalLifetime of section 6.5, unless the path already lasts longer.
fn reverse_path_expiry(agent: &Agent, from: Neighbour, request: &Request) -> Time {
    let settings = &agent.settings;
    let travelled = 2 * settings.node_traversal_time * (u32::from(request.hop_count) + 1);
    // Never shorter than the search may take, whatever the hop count claims.
    let lifetime = (2 * settings.net_traversal_time)
        .saturating_sub(travelled)
        .max(settings.net_traversal_time)
        + settings.deliberate_delay(settings.net_diameter);
    let route = agent.table.get(request.originator);
    let existing = route.and_then(|route| route.path_via(from));
    existing
        .map_or(agent.node.now, |path| path.expires)
        .max(agent.after(lifetime))
}

/// Answers for the destination, or rebroadcasts. `None` if there is no reverse route, so that a
/// later copy may still count.
fn relay(cx: &mut Context, replies: &mut ReplyCache, ttl: u8, heard: &HeardRequest) -> Option<()> {
    let (Context { agent, hooks, .. }, request) = (cx, heard.request);
    let reverse = agent.table.get(request.originator)?;
    reverse.advertisable()?;
    let back = reverse
        .path_via(heard.from)
        .or(reverse.paths().first())?
        .next_hop;
    agent
        .table
        .forget_if_forged(agent.node.now, request.destination);
    let relays_may_answer = !request.destination_only;
    let numbering = agent.settings.mechanisms.flood.numbering();
    if heard.is_first && (relays_may_answer || numbering == Numbering::Present) {
        replies.forget(agent, request.originator, request.destination);
    }
    let is_answered = heard.is_first
        && relays_may_answer
        && answer::as_relay(agent, replies, back, request).is_some();
    if is_answered || ttl <= 1 {
        return Some(());
    }
    let advertisement = advert::advertise(agent, request.originator, back, MessageKind::Request)?;
    let known = agent
        .table
        .get(request.destination)
        .and_then(|route| route.seq());
    let wanted = request
        .destination_sequence
        .map(|seq| SeqNo(seq).or_newer(known));
    let mut onward = Request {
        hop_count: advertisement.hop_count,
        originator_sequence: advertisement.seq.0,
        destination_sequence: wanted.or(known).map(|seq| seq.0),
        extensions: advertisement.extensions,
        ..*request
    };
    // The list holds for the whole search, so even a node that does not heed it passes it on.
    onward.extensions.avoid = request.extensions.avoid;
    let mut wait = Duration::ZERO;
    hooks.each(agent, |extension, hook| {
        wait += extension.on_rebroadcast(hook, heard, &mut onward)
    });
    agent.broadcast(
        &agent.node.interfaces.ids(),
        ttl - 1,
        &Message::Request(onward),
        wait,
    );
    Some(())
}
