//! The model: nodes, the frames between them, and all that may happen next.
//!
//! A frame stays under way until the search delivers it, which it may never do. That one rule
//! gives every delay, order and loss, and every link that comes, goes or works one way only.

use std::sync::{Mutex, MutexGuard};

use manet_core::{ConfigError, RouteView};
use stateright::{Model, Path, Property};

use crate::bound::{Bound, MAX_NODES, OUTSIDE};
use crate::catalogue::{Catalogue, FrameId, NodeId};
use crate::loops::has_loop_through;
use crate::node::{Event, Node, number_of};

pub const LOOP_FREE: &str = "loop-free";

/// Something that a search must come across for its verdict to mean much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Milestone {
    /// A path leads through a relay.
    Relayed,
    /// A data packet has arrived.
    Delivered,
    /// A route has become invalid.
    Invalid,
    /// A route has several paths.
    Spare,
    /// A route keeps a path of an older sequence number.
    Superseded,
}

impl Milestone {
    pub(crate) const ALL: [Self; 5] = [
        Self::Relayed,
        Self::Delivered,
        Self::Invalid,
        Self::Spare,
        Self::Superseded,
    ];

    /// One word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Relayed => "relayed",
            Self::Delivered => "delivered",
            Self::Invalid => "invalid",
            Self::Spare => "spare",
            Self::Superseded => "superseded",
        }
    }

    fn is_reached(self, node: &Node, table: &[RouteView]) -> bool {
        let mut paths = table.iter().flat_map(|route| &route.paths);
        let has_spare = |route: &RouteView| route.paths.get(1).is_some_and(|p| !p.superseded);
        match self {
            Self::Relayed => paths.any(|path| path.hops > 1),
            Self::Delivered => node.has_delivered,
            Self::Invalid => table.iter().any(|route| route.paths.is_empty()),
            Self::Spare => table.iter().any(has_spare),
            Self::Superseded => paths.any(|path| path.superseded),
        }
    }
}

pub struct Network {
    bound: Bound,
    start: State,
    catalogue: Mutex<Catalogue>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    nodes: [NodeId; MAX_NODES],
    /// Sorted.
    under_way: Vec<FrameId>,
    /// A bit for each packet of the bound.
    sent: u8,
    faults: u8,
    timeouts: u8,
    detours: u8,
    has_loop: bool,
}

impl Network {
    pub fn new(protocol: &str, bound: &Bound) -> Result<Self, ConfigError> {
        let config = bound.config(protocol)?;
        let mut catalogue = Catalogue::default();
        let mut start = State::default();
        for number in 0..bound.nodes {
            start.nodes[number] = catalogue.add(Node::new(number, &config, bound)?);
        }
        Ok(Self {
            bound: bound.clone(),
            start,
            catalogue: Mutex::new(catalogue),
        })
    }

    /// The steps of `path`, then the tables at its end.
    pub fn narrate(&self, path: Path<State, (usize, Event<FrameId>)>) -> String {
        let catalogue = self.catalogue();
        let end = path.last_state().nodes;
        let steps = path.into_actions().into_iter().map(|(node, event)| {
            let event = event.with_frame(|id| catalogue.frame(id));
            format!("node {node} {event:?}\n")
        });
        let tables = (0..self.bound.nodes).map(|number| {
            let node = catalogue.node(end[number]);
            format!("\nnode {number}\n{}", node.router.table_text(node.now))
        });
        steps.chain(tables).collect()
    }

    fn catalogue(&self) -> MutexGuard<'_, Catalogue> {
        self.catalogue.lock().expect("no router has panicked")
    }

    /// Any two ends will do, so the check holds whatever a node may overhear.
    fn detours(&self, node: usize) -> impl Iterator<Item = Event<FrameId>> {
        let near = (0..self.bound.nodes).filter(move |&other| self.bound.may_hear(node, other));
        let ends = near.map(Some).chain([None]);
        let pairs = ends
            .clone()
            .flat_map(move |a| ends.clone().map(move |b| [a, b]));
        let destination = self.bound.packets[0].1;
        pairs.map(move |ends| Event::OffersDetour(destination, ends))
    }

    fn shows<const MILESTONE: usize>() -> Property<Self> {
        Property::sometimes(
            Milestone::ALL[MILESTONE].name(),
            |network: &Self, state: &State| {
                let catalogue = network.catalogue();
                let mut nodes = state.nodes[..network.bound.nodes].iter();
                let milestone = Milestone::ALL[MILESTONE];
                nodes.any(|&id| milestone.is_reached(catalogue.node(id), catalogue.table(id)))
            },
        )
    }
}

impl Model for Network {
    type State = State;
    type Action = (usize, Event<FrameId>);

    fn init_states(&self) -> Vec<State> {
        vec![self.start.clone()]
    }

    fn actions(&self, state: &State, actions: &mut Vec<Self::Action>) {
        if state.has_loop {
            return;
        }
        let (bound, catalogue) = (&self.bound, self.catalogue());
        let may_fail = state.faults < bound.faults;
        for (index, &(source, _)) in bound.packets.iter().enumerate() {
            if state.sent & 1 << index == 0 {
                let senders = if source == OUTSIDE {
                    &bound.gateways[..]
                } else {
                    &[source]
                };
                actions.extend(senders.iter().map(|&node| (node, Event::Sends(index))));
            }
        }
        for &id in &state.under_way {
            let frame = catalogue.frame(id);
            actions.push((frame.to, Event::Receives(id)));
            if may_fail && frame.is_unicast {
                actions.push((frame.from, Event::GivesUpOn(id)));
            }
        }
        for (number, &id) in state.nodes[..bound.nodes].iter().enumerate() {
            let node = catalogue.node(id);
            if state.timeouts < bound.timeouts && node.router.deadline().is_some() {
                actions.push((number, Event::TimesOut));
            }
            if state.detours < bound.detours && state.sent != 0 && node.router.needs().packets {
                actions.extend(self.detours(number).map(|event| (number, event)));
            }
            if !may_fail {
                continue;
            }
            if node.router.needs().queue && !node.queue_is_full {
                actions.push((number, Event::FillsItsQueue));
            }
            let is_next_hop = |&other: &usize| {
                let mut paths = catalogue.table(id).iter().flat_map(|route| &route.paths);
                paths.any(|path| number_of(path.next_hop.address) == other)
            };
            let next_hops = (0..bound.nodes).filter(is_next_hop);
            actions.extend(next_hops.map(|other| (number, Event::LosesLinkTo(other))));
        }
    }

    fn next_state(&self, state: &State, (number, event): Self::Action) -> Option<State> {
        let mut catalogue = self.catalogue();
        let step = catalogue.step(state.nodes[number], event, &self.bound);
        // An event that changes nothing only uses up a frame or a budget.
        if step.node == state.nodes[number] && step.sent.is_empty() {
            return None;
        }
        let mut next = state.clone();
        match event {
            Event::Sends(index) => next.sent |= 1 << index,
            Event::Receives(id) => {
                let place = next.under_way.partition_point(|&other| other < id);
                next.under_way.remove(place);
            }
            Event::GivesUpOn(_) | Event::LosesLinkTo(_) | Event::FillsItsQueue => next.faults += 1,
            Event::OffersDetour(..) => next.detours += 1,
            Event::TimesOut => next.timeouts += 1,
        }
        next.nodes[number] = step.node;
        next.under_way.extend(&step.sent);
        next.under_way.sort_unstable();
        let tables = next.nodes.map(|id| catalogue.table(id));
        next.has_loop = has_loop_through(number, &tables[..self.bound.nodes]);
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![
            Property::always(LOOP_FREE, |_, state: &State| !state.has_loop),
            Self::shows::<0>(),
            Self::shows::<1>(),
            Self::shows::<2>(),
            Self::shows::<3>(),
            Self::shows::<4>(),
        ]
    }
}
