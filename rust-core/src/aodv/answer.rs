//! Answering a RREQ, as its destination or in its place (RFC 3561 section 6.6).

use super::agent::Agent;
use super::mechanisms::Numbering;
use super::outbox::Delayed;
use super::reply_cache::ReplyCache;
use super::request_cache::Record;
use super::seq::SeqNo;
use super::{advert, rrep};
use crate::host::Neighbour;
use crate::wire::Request;

/// The reply goes back the way that this copy came, unless scores are to steer it.
pub(super) fn as_destination(
    agent: &mut Agent,
    record: &mut Record,
    from: Neighbour,
    request: &Request,
) {
    match agent.settings.mechanisms.scoring.steering_delay() {
        None => reply(agent, record, from, request),
        Some(delay) if delay.is_zero() => along_all_paths(agent, record, request),
        Some(delay) => agent.delay(delay, Delayed::Answer(*request)),
    }
}

/// Answers along each reverse path that the copies have shown, the best first.
pub(super) fn along_all_paths(agent: &mut Agent, record: &mut Record, request: &Request) {
    let paths = agent.table.paths(request.originator).to_vec();
    if let Some(best) = paths.first() {
        rrep::count_steering(agent, best);
    }
    for path in paths {
        reply(agent, record, path.next_hop, request);
    }
}

/// Section 6.6.1.
fn reply(agent: &mut Agent, record: &mut Record, to: Neighbour, request: &Request) {
    let (wanted, earlier) = (
        request.destination_sequence.map(SeqNo),
        record.answered_with(),
    );
    // Gateways count from the number asked for. So they all answer alike, and the nearest wins.
    let own = match agent.node.interfaces.owns(request.destination) {
        true => agent.own.seq(),
        false => earlier.or(wanted).unwrap_or_default(),
    };
    let seq = match (agent.settings.mechanisms.flood.numbering(), earlier) {
        (Numbering::Present, _) => own,
        (Numbering::PerRequest, Some(earlier)) => earlier,
        (Numbering::PerRequest | Numbering::PerReply, _) => own.next(),
    };
    let seq = seq.or_newer(wanted);
    record.note_answer(seq);
    advert::reply_as_destination(agent, to, request.originator, request.destination, seq);
}

/// AOMDV: each further reverse path is offered a path that no reply has taken.
pub(super) fn later_copy(
    agent: &mut Agent,
    replies: &mut ReplyCache,
    from: Neighbour,
    request: &Request,
) -> bool {
    agent.settings.mechanisms.multipath.is_some()
        && !request.destination_only
        && as_relay(agent, replies, from, request).is_some()
}

/// Sections 6.6.2 and 6.6.3. `None` if the node has no route that is fresh enough.
pub(super) fn as_relay(
    agent: &mut Agent,
    replies: &mut ReplyCache,
    back: Neighbour,
    request: &Request,
) -> Option<()> {
    let (originator, destination) = (request.originator, request.destination);
    let route = agent.table.get(destination)?;
    let seq = route.advertisable()?;
    if request
        .destination_sequence
        .is_some_and(|wanted| !seq.is_at_least(SeqNo(wanted)))
    {
        return None;
    }
    let mut next_hops: Vec<_> = route.paths().iter().map(|path| path.next_hop).collect();
    if !agent.settings.base.offers_routes_through_requesters {
        next_hops.retain(|&hop| hop != back && hop.address != originator);
    }
    let next_hop = match agent.settings.mechanisms.multipath {
        None => *next_hops.first()?,
        Some(limits) => {
            let sent = replies.sent(agent, originator, destination, seq);
            sent.claim_unused(back, &next_hops, limits.node_disjoint)?
        }
    };
    rrep::send(agent, destination, next_hop, originator, back)?;
    if let Some(reverse) = agent.table.get_mut(originator) {
        reverse.add_precursor(next_hop);
    }
    if request.gratuitous {
        rrep::send(agent, originator, back, destination, next_hop);
    }
    Some(())
}
