//! What a family of protocols provides: an [`Engine`] for each node, and a [`Recipe`] that builds it.

use std::fmt::Debug;
use std::net::Ipv4Addr;
use std::panic::RefUnwindSafe;

use crate::config::{ConfigError, Parameter, Values};
use crate::host::{Interface, InterfaceId, Neighbour, Origin, RouteView, Side};
use crate::idea::Idea;
use crate::node::Node;
use crate::store::{Counters, PendingPacket, boxed_state};
use crate::time::Time;
use crate::wire::{GeoHeader, MessageKind, OverheardPacket};

/// How a protocol finds its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// It searches for a route when it needs one, as AODV does. Routes are free of loops.
    OnDemand,
    /// It sends beacons all the time, and chooses a neighbour for each packet.
    HopByHop,
    /// It tells all nodes of its links, and keeps a route to each of them, as OLSR does.
    LinkState,
}

/// What happens to a node. The methods of [`Router`](crate::Router) describe each case.
pub(crate) enum Event<'a> {
    InterfaceUp(Interface),
    InterfaceDown(InterfaceId),
    /// Follows `InterfaceDown` if the interface will not come back.
    InterfaceRemoved(InterfaceId),
    Reboot,
    /// A UDP payload from another node, on an interface that is up.
    Control {
        from: Neighbour,
        ttl: u8,
        bytes: &'a [u8],
    },
    /// A UDP payload that no engine should read. Only time has passed.
    Ignored,
    /// Where the destination of the next event's packet is.
    Location([f64; 3]),
    /// The header of the next event's packet.
    Header(GeoHeader),
    Data(PendingPacket, Origin),
    LinkFailure(Neighbour, Undelivered<'a>),
    Returned(Neighbour, PendingPacket),
    LinkSuccess(Neighbour),
    Overheard(Neighbour, &'a OverheardPacket<'a>),
    Acknowledged(Neighbour, &'a OverheardPacket<'a>),
    /// The model check makes the node offer a route to that destination between the two ends.
    Detour(Ipv4Addr, [Option<Neighbour>; 2]),
    Timeout,
}

/// What a frame held when the MAC gave up on it.
pub(crate) enum Undelivered<'a> {
    Control(&'a [u8]),
    Data(PendingPacket),
    Other,
}

/// One node's state machine. It puts its actions into the outputs of its [`Node`].
pub(crate) trait Engine: BoxedEngine {
    fn node(&self) -> &Node;

    fn node_mut(&mut self) -> &mut Node;

    /// The node's clock already shows the time of the event.
    fn handle(&mut self, event: Event);

    /// When [`Event::Timeout`] is due. It may lie in the past.
    fn deadline(&self) -> Option<Time>;

    /// Takes new parameter values and keeps the state.
    fn reconfigure(&mut self, values: &Values);

    fn has_lost(&self, neighbour: Neighbour) -> bool;

    fn next_hop(
        &self,
        now: Time,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Neighbour>;

    fn valid_paths(&self, now: Time) -> usize;

    fn table_text(&self, now: Time) -> String;

    /// The number of entries in its tables and caches, without those of the [`Node`].
    fn entries(&self) -> usize;

    fn source_address(
        &self,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Ipv4Addr> {
        self.node().interfaces.source_address(destination, bound_to)
    }

    fn side_of(&self, _now: Time, address: Ipv4Addr) -> Side {
        self.node().side_of(address)
    }

    fn labels_packets(&self) -> bool {
        false
    }

    fn relays_broadcast_from(&self, _sender: Neighbour) -> bool {
        true
    }

    fn routes(&self, _now: Time) -> Vec<RouteView> {
        Vec::new()
    }

    fn counters(&self) -> Option<&Counters> {
        None
    }
}

boxed_state!(Engine, BoxedEngine);

/// A protocol's choices within its family.
pub(crate) trait Recipe: Debug + Sync + RefUnwindSafe {
    fn family(&self) -> Family;

    /// The UDP port of its routing messages.
    fn port(&self) -> u16;

    /// `None` if `bytes` hold no message of a kind that AODV has too.
    fn message_kind(&self, bytes: &[u8]) -> Option<MessageKind>;

    /// The parameters that come with the recipe, and then those of the whole family.
    fn parameters(&self) -> Vec<&'static Parameter>;

    /// Checks the rules that span several parameters.
    fn validate(&self, _values: &Values) -> Result<(), ConfigError> {
        Ok(())
    }

    /// See [`Config::idle_settings`](crate::Config::idle_settings).
    fn idle_settings(&self, values: &Values, mac_feedback: &[bool]) -> Vec<String>;

    /// `None` if the protocol has no use for `idea`, or needs one.
    fn build(&self, values: &Values, idea: Option<Idea>, seed: u64) -> Option<Box<dyn Engine>>;
}
