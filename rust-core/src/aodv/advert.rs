//! Between the table and the messages: reading the path that a RREQ, RREP or HELLO offers, and
//! writing the one that this node offers.

use std::net::Ipv4Addr;

use super::agent::Agent;
use super::mechanisms::Advert;
use super::seq::SeqNo;
use super::table::{Offer, Path, Rank};
use crate::host::Neighbour;
use crate::time::{Time, wire_millis};
use crate::wire::{Extensions, Message, MessageKind, Reply, Request};

/// The fields with which this node advertises a route.
pub(super) struct Advertisement {
    pub seq: SeqNo,
    pub hop_count: u8,
    pub extensions: Extensions,
}

/// The last hop of a path whose next hop is its end: this node's address. `None` with one path.
pub(super) fn own_last_hop(agent: &Agent, neighbour: Neighbour) -> Option<Ipv4Addr> {
    agent.settings.mechanisms.multipath?;
    Some(agent.node.interfaces.get(neighbour.interface)?.address)
}

/// The path that a message from `from` offers. `hop_count` is below 255.
pub(super) fn read_offer(
    agent: &Agent,
    from: Neighbour,
    seq: u32,
    hop_count: u8,
    extensions: &Extensions,
    expires: Time,
) -> Offer {
    let own = own_last_hop(agent, from);
    // A sender that keeps one path names no last hop; its own address is the best guess.
    let last_hop = match hop_count {
        0 => own,
        _ => own.map(|_| extensions.last_hop.unwrap_or(from.address)),
    };
    let scoring = &agent.settings.mechanisms.scoring;
    let path = Path {
        hops: hop_count + 1,
        score: scoring.read(extensions, &agent.node_view()),
        ..Path::to_neighbour(from, last_hop, expires)
    };
    let seq = SeqNo(seq);
    Offer { seq, path }
}

/// Gives the offer to the table, and says whether the route now holds its path.
pub(super) fn consider(agent: &mut Agent, destination: Ipv4Addr, offer: &Offer) -> bool {
    let route = agent.table.edit(destination);
    route.consider(offer, &agent.settings.mechanisms)
}

/// Advertises the path to `destination` through `next_hop`, from the table and not from the
/// message being passed on, which may be worse or older.
pub(super) fn advertise(
    agent: &mut Agent,
    destination: Ipv4Addr,
    next_hop: Neighbour,
    carrier: MessageKind,
) -> Option<Advertisement> {
    let route = agent.table.get_mut(destination)?;
    let (seq, rank) = route.advertise(next_hop, &agent.settings.mechanisms)?;
    let path = *route.path_via(next_hop)?;
    let relayed = Some((&path, carrier));
    let extensions = Extensions {
        last_hop: path.last_hop,
        ..describe(agent, &Advert { rank, relayed })
    };
    (rank.hops < u8::MAX).then_some(Advertisement {
        seq,
        hop_count: rank.hops,
        extensions,
    })
}

fn describe_self(agent: &Agent) -> Extensions {
    let (rank, relayed) = (Rank::default(), None);
    describe(agent, &Advert { rank, relayed })
}

fn describe(agent: &Agent, advert: &Advert) -> Extensions {
    let (mechanisms, mut extensions) = (&agent.settings.mechanisms, Extensions::default());
    if mechanisms.shares_motion {
        extensions.motion = Some(agent.node.readings.motion());
    }
    mechanisms
        .scoring
        .describe(advert, &agent.node_view(), &mut extensions);
    extensions
}

/// Section 6.3: a RREQ of this node, with a new id and sequence number, and the D flag.
pub(super) fn new_request(
    agent: &mut Agent,
    originator: Ipv4Addr,
    destination: Ipv4Addr,
    wanted: Option<SeqNo>,
) -> Request {
    let (id, seq) = agent.own.next_request();
    Request {
        gratuitous: false,
        destination_only: true,
        hop_count: 0,
        id,
        destination,
        destination_sequence: wanted.map(|seq| seq.0),
        originator,
        originator_sequence: seq.0,
        extensions: describe_self(agent),
    }
}

/// A RREP that offers `originator` the path to `destination` through `next_hop`.
pub(super) fn new_reply(
    agent: &mut Agent,
    destination: Ipv4Addr,
    next_hop: Neighbour,
    originator: Ipv4Addr,
) -> Option<Reply> {
    let advertisement = advertise(agent, destination, next_hop, MessageKind::Reply)?;
    let expires = agent.table.get(destination)?.path_via(next_hop)?.expires;
    Some(Reply {
        repair: false,
        ack_required: false,
        hop_count: advertisement.hop_count,
        destination,
        destination_sequence: advertisement.seq.0,
        originator,
        lifetime: wire_millis(expires.since(agent.node.now)),
        extensions: advertisement.extensions,
    })
}

/// Section 6.6.1: offers the route to this node, or to an address whose gateway it is.
pub(super) fn reply_as_destination(
    agent: &mut Agent,
    to: Neighbour,
    originator: Ipv4Addr,
    destination: Ipv4Addr,
    seq: SeqNo,
) {
    if agent.node.interfaces.owns(destination) {
        agent.own.raise_to(seq);
    }
    let lifetime = agent.settings.my_route_timeout;
    let reply = Reply {
        repair: false,
        ack_required: false,
        hop_count: 0,
        destination,
        destination_sequence: seq.0,
        originator,
        lifetime: wire_millis(lifetime),
        extensions: describe_self(agent),
    };
    agent.stay_active(lifetime);
    send_back(agent, to, reply);
}

/// Sends a reply on to its originator, which lies behind `back`.
pub(super) fn send_back(agent: &mut Agent, back: Neighbour, mut reply: Reply) {
    if let Some(reverse) = agent.table.get(reply.originator) {
        let scoring = &agent.settings.mechanisms.scoring;
        scoring.weigh_reverse_path(back, reverse, &mut reply.extensions);
    }
    agent.unicast(back, Message::Reply(reply));
}
