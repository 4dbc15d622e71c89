//! A node with a full queue makes its neighbours pause the paths through it: Chen and Jiang,
//! section 3.

use std::time::Duration;

use tracing::debug;

use crate::aodv::table::{Path, Target};
use crate::aodv::{Command, DESTINATIONS_PER_RERR, Extension, Hook, NodeView, Options, Task, View};
use crate::config::{Kind, Parameter, Value, Values};
use crate::host::Neighbour;
use crate::store::{PendingPacket, Unhashed};
use crate::time::Time;
use crate::wire::{Message, MessageKind, RouteError, Unreachable};

pub(crate) static PARAMETERS: &[&Parameter] = &[&RELIEF_SHARE, &MARK_LIFETIME];

static RELIEF_SHARE: Parameter = Parameter::new(
    "ReliefShare",
    Kind::SHARE,
    Value::Real(0.5),
    "Share of the queue below which congestion is over; 1 is the paper's rule of one free slot",
);
static MARK_LIFETIME: Parameter = Parameter::new(
    "MarkLifetime",
    Kind::TIMER,
    Value::millis(1000),
    "How long a route stays marked as congested unless the notice is renewed",
);

/// Slots that data leaves free, so that a notice gets out of a full queue.
const RESERVE: u32 = 2;
/// How often the queue is read while something depends on it: a few frames' time.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Congestion {
    relief_share: Unhashed<f64>,
    mark_lifetime: Duration,
    /// When the notice is next repeated; set while this node is congested.
    renew_at: Option<Time>,
    poll_at: Option<Time>,
}

fn data_slots(node: NodeView) -> u32 {
    node.queue_capacity().saturating_sub(RESERVE).max(1)
}

fn is_full(node: NodeView) -> bool {
    node.queue_capacity() > 0 && node.queue_length() >= data_slots(node)
}

/// The notice lists this node and, on relief, the routes that stay congested further on.
fn announce(hook: &mut Hook, is_congested: bool) {
    debug!("own queue congested: {is_congested}");
    let (view, table) = (hook.view, hook.view.table());
    let is_marked = |path: &Path| !is_congested && path.is_paused(view.now());
    let marked = table
        .iter()
        .filter(|(_, route)| route.paths().iter().any(is_marked));
    let marked: Vec<_> = marked
        .take(DESTINATIONS_PER_RERR)
        .map(|(to, _)| table.rerr_entry(to))
        .collect();
    for interface in view.interfaces().up() {
        let own = Unreachable {
            destination: interface.address,
            sequence: view.own_seq().0,
        };
        let notice = RouteError {
            congestion_pkt: true,
            congestion_info: is_congested,
            unreachable: [&[own], &marked[..]].concat(),
            ..RouteError::default()
        };
        hook.command(Command::Broadcast(interface.id, Message::Error(notice)));
    }
}

impl Congestion {
    fn has_eased(&self, node: NodeView) -> bool {
        let threshold = (*self.relief_share * f64::from(data_slots(node))).max(1.0);
        node.queue_capacity() == 0 || f64::from(node.queue_length()) < threshold
    }

    /// Sections 3.3 and 3.4. No route is invalidated.
    fn on_notice(&self, hook: &mut Hook, next_hop: Neighbour, notice: &RouteError) {
        let (now, table, is_congested) =
            (hook.view.now(), hook.view.table(), notice.congestion_info);
        let until = if is_congested {
            now + self.mark_lifetime
        } else {
            Time::ZERO
        };
        let mut changed = Vec::new();
        for (destination, route) in table
            .iter()
            .filter(|(_, route)| route.leads_through(next_hop))
        {
            // A neighbour lists itself, and its full queue is no obstacle to packets that end there.
            let is_listed = notice
                .unreachable
                .iter()
                .any(|entry| entry.destination == destination);
            if is_listed == notice.congestion_pkt {
                continue;
            }
            let was_marked = route
                .all_paths()
                .any(|path| path.next_hop == next_hop && path.is_paused(now));
            hook.command(Command::PausePaths {
                destination,
                next_hop,
                until,
            });
            if is_congested && !was_marked {
                hook.command(Command::Recall(next_hop));
            }
            if is_congested || was_marked {
                changed.push(destination);
            }
        }
        // Our own congestion still holds the nodes upstream back.
        if is_congested || self.renew_at.is_none() {
            let flags = RouteError {
                neighbour_congestion_pkt: true,
                congestion_info: is_congested,
                ..RouteError::default()
            };
            hook.task(Task::TellPrecursors(changed, flags));
        }
    }
}

impl Extension for Congestion {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        *self.relief_share = values.real(&RELIEF_SHARE);
        self.mark_lifetime = values.span(&MARK_LIFETIME);
        options.needs.queue = true;
        options.recalls_packets = true;
        true
    }

    fn deadline(&self) -> Option<Time> {
        self.poll_at
    }

    fn on_timer(&mut self, hook: &mut Hook) {
        self.poll_at = None;
        hook.task(Task::ServeBuffer);
    }

    /// Section 3.2.
    fn after_event(&mut self, hook: &mut Hook) {
        let (view, now) = (hook.view, hook.view.now());
        let is_congested = match self.renew_at {
            Some(_) => !self.has_eased(view.node()),
            None => is_full(view.node()),
        };
        if is_congested != self.renew_at.is_some() || self.renew_at.is_some_and(|due| due <= now) {
            // Often enough that a mark outlives one lost notice.
            self.renew_at = is_congested.then(|| now + self.mark_lifetime * 2 / 5);
            announce(hook, is_congested);
        }
        let has_route = |destination| view.table().best(destination).is_some();
        let depends_on_queue =
            is_congested || view.buffer().destinations().into_iter().any(has_route);
        self.poll_at = depends_on_queue.then(|| self.poll_at.unwrap_or(now + POLL_INTERVAL));
    }

    fn takes_message(&mut self, hook: &mut Hook, from: Neighbour, message: &Message) -> bool {
        let (MessageKind::Congestion, Message::Error(notice)) = (message.kind(), message) else {
            return false;
        };
        self.on_notice(hook, from, notice);
        true
    }

    /// Section 3.5: a packet waits while our own queue has no room.
    fn holds_packets(&self, view: View) -> bool {
        is_full(view.node())
    }

    /// The paper has a single buffer, so packets that are held back may use the room that they
    /// leave in the queue.
    fn extra_buffer_room(&self, view: View) -> Option<usize> {
        let slots = view.node().queue_capacity().saturating_sub(RESERVE);
        Some(slots.saturating_sub(view.node().queue_length()) as usize)
    }

    fn on_buffer(&mut self, hook: &mut Hook, pending: &PendingPacket) {
        let path = hook.view.table().path_for(Target::of(pending));
        hook.count(
            "held_back",
            path.is_some_and(|path| path.is_paused(hook.view.now())),
        );
    }
}
