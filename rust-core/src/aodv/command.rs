//! What an extension can ask of the engine. None of it adds a path: only a message from a neighbour
//! does, by the table's rule against loops.

use std::net::Ipv4Addr;

use super::outbox::RequestKey;
use super::seq::SeqNo;
use super::table::Path;
use crate::host::{InterfaceId, Neighbour, PacketId};
use crate::store::PendingPacket;
use crate::time::Time;
use crate::wire::{Message, Purpose, RouteError};

/// A small step, taken as soon as the hook returns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Command {
    /// Adds to the counter of that name.
    Count(&'static str, u64),
    /// Broadcasts over one hop, without a jitter.
    Broadcast(InterfaceId, Message),
    /// Sends a RREQ that no relay passes on or answers. Without `to`, it is a broadcast.
    SendRequest {
        interface: InterfaceId,
        to: Option<Ipv4Addr>,
        destination: Ipv4Addr,
        wanted: Option<SeqNo>,
        purpose: Option<Purpose>,
    },
    CancelRebroadcast(RequestKey),
    /// Sends a RREP as the destination, with a sequence number that nobody has had.
    ReplyWithNewSequence {
        to: Neighbour,
        destination: Ipv4Addr,
        wanted: Option<SeqNo>,
    },
    /// Sends a RREP for the path through `next_hop`, and makes `to` a precursor.
    OfferPath {
        to: Neighbour,
        destination: Ipv4Addr,
        next_hop: Neighbour,
    },
    /// Makes packets wait for the paths through `next_hop`, which stay valid.
    PausePaths {
        destination: Ipv4Addr,
        next_hop: Neighbour,
        until: Time,
    },
    /// Asks the host to return the packets that it has queued for the neighbour.
    Recall(Neighbour),
    /// Puts a packet that the extension has kept into the buffer, to be sent again.
    Buffer(PendingPacket),
    /// Ends a packet that the extension has kept.
    Release(PacketId),
    /// Lets routes lead through the node again.
    Unblock(Ipv4Addr),
    ClearEvidence(Ipv4Addr),
}

/// A whole procedure, which calls hooks itself. It runs when the present one has come to a point
/// where that is safe, and at the end of the event at the latest.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Task {
    /// Ends the routes that lead through the node, and tells the host.
    Block(Ipv4Addr),
    /// Adds to the evidence about the node, which the extensions then get to weigh.
    Report(Ipv4Addr, Evidence),
    /// Sends the buffered packets that can leave.
    ServeBuffer,
    /// Sends copies of a packet that the extension has kept.
    SendCopies(PendingPacket, Vec<Path>),
    /// Sends the precursors of these routes a RERR with these flags. No route ends.
    TellPrecursors(Vec<Ipv4Addr>, RouteError),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Evidence {
    ForgedReply,
    StartedRequest,
}
