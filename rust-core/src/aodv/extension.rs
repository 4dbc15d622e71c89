//! The points at which a protocol can add to the engine.

#![expect(unused_variables, reason = "the default hooks name what they ignore")]

use std::net::Ipv4Addr;
use std::time::Duration;

use super::command::{Command, Task};
use super::settings::Options;
use super::table::{Path, Route, Target};
use super::view::View;
use crate::config::Values;
use crate::host::{DataPacket, DiscoveryEvent, LinkReadings, Neighbour};
use crate::node::Jitter;
use crate::store::{PendingPacket, boxed_state};
use crate::time::Time;
use crate::wire::{Message, OverheardPacket, Reply, Request};

/// A behaviour with its own state and timer. Each node has its own instance, which a reboot
/// replaces. It must derive `Clone`, `Debug`, `PartialEq`, `Eq` and `Hash` for the model check.
///
/// Hooks run in the order in which the protocol lists its extensions. Where a hook decides
/// something, the first extension that departs from the default has its way, and the later ones are
/// not asked. A hook that gets a [`View`] only answers; one that gets a [`Hook`] can also act.
pub(crate) trait Extension: BoxedExtension {
    /// Reads the parameters, at the start and whenever they change, and says whether the extension
    /// is switched on. One that has never been on is left out; one that has keeps its state.
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool;

    /// The number of entries in its tables, for the tool's metric.
    fn entries(&self) -> usize {
        0
    }

    // Time

    /// When [`on_timer`](Self::on_timer) is due.
    fn deadline(&self) -> Option<Time> {
        None
    }

    /// Where its timer fires among the engine's timers that are due at the same time.
    fn phase(&self) -> Phase {
        Phase::Last
    }

    fn on_timer(&mut self, hook: &mut Hook) {}

    /// An event that can change routes is over.
    fn after_event(&mut self, hook: &mut Hook) {}

    /// The node reboots, or its last interface is down. Kept packets must be released.
    fn on_shutdown(&mut self, hook: &mut Hook) {}

    // Messages

    /// A well-formed message has come. `true` keeps it from the engine.
    fn takes_message(&mut self, hook: &mut Hook, from: Neighbour, message: &Message) -> bool {
        false
    }

    /// The first copy of another node's RREQ has come. Needs [`Options::reports_new_requests`].
    fn on_new_request(&mut self, hook: &mut Hook, request: &Request) {}

    /// Whether a RREQ is thrown away.
    fn ignores_request(&mut self, hook: &mut Hook, from: Neighbour, request: &Request) -> bool {
        false
    }

    /// Whether a RREQ that nobody ignores is for the extension, and no search.
    fn takes_request(&mut self, hook: &mut Hook, from: Neighbour, request: &Request) -> bool {
        false
    }

    /// Whether a copy of another node's search gives no reverse path and goes no further.
    fn skips_copy(&mut self, hook: &mut Hook, copy: &HeardRequest) -> bool {
        false
    }

    /// What the link adds to the cost of a path that a RREQ or RREP offers. All answers are added.
    /// Needs [`Options::prices_links`].
    fn link_cost(&mut self, view: View, from: Neighbour) -> u32 {
        0
    }

    /// Whether this node stays out of a search, for a copy that it would pass on or answer as a relay.
    fn declines_request(&mut self, view: View, copy: &HeardRequest, reverse: &Path) -> bool {
        false
    }

    /// May change the RREQ that is passed on, and returns a wait. All waits add to the jitter.
    fn on_rebroadcast(
        &mut self,
        hook: &mut Hook,
        copy: &HeardRequest,
        onward: &mut Request,
    ) -> Duration {
        Duration::ZERO
    }

    /// What becomes of a RREP that has come.
    fn screen_reply(&mut self, hook: &mut Hook, from: Neighbour, reply: &Reply) -> ReplyVerdict {
        ReplyVerdict::Accept
    }

    /// The table has taken the path of a RREP.
    fn on_reply_taken(&mut self, hook: &mut Hook, from: Neighbour, destination: Ipv4Addr) {}

    // This node's searches

    /// A search or a local repair begins or ends.
    fn on_discovery(&mut self, hook: &mut Hook, target: Target, event: DiscoveryEvent) {}

    /// May change a RREQ that this node originates.
    fn on_originate(&mut self, hook: &mut Hook, attempt: &Attempt, request: &mut Request) {}

    /// How long the node waits for a RREP, in place of `usual`.
    fn reply_wait(&self, view: View, attempt: &Attempt, usual: Duration) -> Option<Duration> {
        None
    }

    /// Whether a failed search of the whole network is repeated, in place of `RreqRetries`.
    fn retries_search(&self, view: View, attempt: &Attempt) -> Option<bool> {
        None
    }

    // Routes

    /// Whether a neighbour that was heard gets no one-hop route. `has_route`: there is another.
    fn rejects_neighbour(&self, view: View, neighbour: Neighbour, has_route: bool) -> bool {
        false
    }

    /// The paths to `destination` may have changed.
    fn on_route_change(&mut self, hook: &mut Hook, destination: Ipv4Addr) {}

    /// All the paths that packets for `destination` were taking have broken.
    fn on_paths_lost(&mut self, hook: &mut Hook, destination: Ipv4Addr) {}

    /// Whether the extension tries to repair a broken route before the engine searches.
    fn can_repair(&self, view: View) -> bool {
        false
    }

    /// Begins that repair, and returns how long the engine waits for its outcome.
    fn repair(&mut self, hook: &mut Hook, destination: Ipv4Addr) -> Option<Duration> {
        None
    }

    // Data

    /// A packet for one node has come from the application or a neighbour. It leaves with `ttl`.
    fn on_data(&mut self, hook: &mut Hook, packet: &DataPacket, ttl: u8) {}

    /// The node will relay a packet, which has not been returned by its next hop.
    fn on_relay(&mut self, packet: &DataPacket, from: Option<Neighbour>) {}

    /// The neighbour to which a packet without a route returns, in place of the reverse route's.
    fn previous_hop(&self, view: View, packet: &DataPacket) -> Option<Neighbour> {
        None
    }

    /// Whether packets must wait in the buffer although they have a route.
    fn holds_packets(&self, view: View) -> bool {
        false
    }

    /// How many packets the buffer takes beyond `MaxQueueLen`.
    fn extra_buffer_room(&self, view: View) -> Option<usize> {
        None
    }

    /// A packet is about to wait in the buffer.
    fn on_buffer(&mut self, hook: &mut Hook, pending: &PendingPacket) {}

    /// Whether a packet that could leave at once is dropped.
    fn drops_packet(&mut self, view: View, pending: &PendingPacket) -> bool {
        false
    }

    /// The paths that this node's own packets take, in place of the best: one or more of `route`'s.
    fn choose_paths(&self, view: View, destination: Ipv4Addr, route: &Route) -> Option<Vec<Path>> {
        None
    }

    /// A packet has left along a path.
    fn on_forward(&mut self, hook: &mut Hook, packet: &DataPacket, next_hop: Neighbour) {}

    /// One of this node's own packets has left on `paths`. With `true`, the extension must release
    /// or buffer it later.
    fn keeps_packet(
        &mut self,
        hook: &mut Hook,
        pending: &PendingPacket,
        paths: &[Path],
        has_waited: bool,
    ) -> bool {
        false
    }

    // Neighbours

    /// The radio has decoded a packet of `from`. This may only set the timer. Needs `needs.packets`.
    fn on_overheard(&mut self, hook: &mut Hook, from: Neighbour, packet: &OverheardPacket) {}

    /// The same for the acknowledgement of a packet.
    fn on_acknowledged(&mut self, hook: &mut Hook, by: Neighbour, packet: &OverheardPacket) {}

    /// The evidence about a node has changed. `opinion` asks the later extensions' `trusts`.
    fn on_evidence(
        &mut self,
        hook: &mut Hook,
        link: &LinkReadings,
        opinion: &mut dyn FnMut() -> Option<bool>,
    ) {
    }

    /// Whether routes may lead through that node.
    fn trusts(&mut self, view: View, link: &LinkReadings) -> Option<bool> {
        None
    }

    /// The model check asks the node to offer a route between two neighbours. `None` is itself.
    fn offer_detour(
        &mut self,
        hook: &mut Hook,
        destination: Ipv4Addr,
        ends: [Option<Neighbour>; 2],
    ) {
    }
}

boxed_state!(Extension, BoxedExtension);

pub(crate) type MakeExtension = fn() -> Box<dyn Extension>;

/// A protocol lists its extensions as `make::<T>`.
pub(crate) fn make<T: Extension + Default>() -> Box<dyn Extension> {
    Box::<T>::default()
}

/// What a hook reads, and where it leaves its commands.
pub(crate) struct Hook<'a> {
    pub view: View<'a>,
    pub jitter: &'a mut Jitter,
    pub(super) commands: &'a mut Vec<Command>,
    pub(super) tasks: &'a mut Vec<Task>,
}

impl Hook<'_> {
    pub fn command(&mut self, command: Command) {
        self.commands.push(command);
    }

    pub fn task(&mut self, task: Task) {
        self.tasks.push(task);
    }

    /// Adds to one of the tool's metrics. `protocols/listing.rs` lists those that are reported.
    pub fn count(&mut self, name: &'static str, times: impl Into<u64>) {
        if let times @ 1.. = times.into() {
            self.command(Command::Count(name, times));
        }
    }
}

/// One copy of another node's RREQ.
pub(crate) struct HeardRequest<'a> {
    pub from: Neighbour,
    pub request: &'a Request,
    /// This node has not yet passed on or answered any copy.
    pub is_first: bool,
    /// When the first copy came.
    pub first_heard: Time,
}

/// One RREQ of this node's search.
pub(crate) struct Attempt {
    pub target: Target,
    pub ttl: u8,
    /// Searches of the whole network that have failed before it.
    pub retries: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReplyVerdict {
    Accept,
    Drop,
    /// It is accepted after that time, unless its link has broken or its sender is blocked by then.
    Delay(Duration),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    /// Before searches send their next RREQ.
    BeforeDiscovery,
    /// After that, and before delayed messages leave.
    AfterDiscovery,
    Last,
}
