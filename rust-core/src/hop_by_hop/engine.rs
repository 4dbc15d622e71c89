//! The family's recipe, and the engine that hands each event to its parts.

use std::net::Ipv4Addr;
use std::sync::Arc;

use super::beacons;
use super::chooser::Chooser;
use super::forwarding::{Context, Forwarding};
use super::parameters::{self, Settings};
use crate::config::{Parameter, Values};
use crate::family::{Engine, Event, Family, Recipe, Undelivered};
use crate::host::{InterfaceId, Needs, Neighbour, Output};
use crate::idea::{HopByHopRule, Idea};
use crate::node::Node;
use crate::store::Unhashed;
use crate::time::{Time, earlier};
use crate::wire::{MessageKind, PORT};

type MakeRule = fn(&Values) -> Box<dyn HopByHopRule>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct HopByHop {
    /// With `locations`, packets carry the position of their destination, and beacons that of
    /// their sender.
    pub needs: fn(&Values) -> Needs,
    /// `None` where the user brings it.
    pub rule: Option<MakeRule>,
}

impl Recipe for HopByHop {
    fn family(&self) -> Family {
        Family::HopByHop
    }

    fn port(&self) -> u16 {
        PORT
    }

    fn message_kind(&self, bytes: &[u8]) -> Option<MessageKind> {
        MessageKind::of(bytes)
    }

    fn parameters(&self) -> Vec<&'static Parameter> {
        parameters::ALL.to_vec()
    }

    fn idle_settings(&self, values: &Values, mac_feedback: &[bool]) -> Vec<String> {
        parameters::idle_settings(values, mac_feedback)
    }

    fn build(&self, values: &Values, idea: Option<Idea>, seed: u64) -> Option<Box<dyn Engine>> {
        let rule = match idea {
            Some(Idea::HopByHop(rule)) => rule,
            Some(_) => return None,
            None => self.rule?(values),
        };
        Some(Box::new(HopByHopEngine {
            recipe: Unhashed(*self),
            settings: Unhashed(Arc::new(Settings::new(values))),
            node: Node::new(seed, (self.needs)(values)),
            chooser: Chooser::new(rule),
            forwarding: Forwarding::default(),
        }))
    }
}

#[derive(Clone, Copy)]
enum Timer {
    Buffer,
    Floods,
    Beacon,
}

/// Timers that are due together fire in this order.
const TIMERS: [Timer; 3] = [Timer::Buffer, Timer::Floods, Timer::Beacon];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct HopByHopEngine {
    recipe: Unhashed<HopByHop>,
    settings: Unhashed<Arc<Settings>>,
    node: Node,
    chooser: Chooser,
    forwarding: Forwarding,
}

impl HopByHopEngine {
    fn split(&mut self) -> (&mut Forwarding, Context<'_>) {
        let cx = Context {
            node: &mut self.node,
            settings: &self.settings,
            chooser: &mut self.chooser,
        };
        (&mut self.forwarding, cx)
    }

    fn due(&self, timer: Timer) -> Option<Time> {
        match timer {
            Timer::Buffer => self.node.buffer.deadline(),
            Timer::Floods => self.forwarding.next_flood(),
            Timer::Beacon => self.chooser.next_beacon(),
        }
    }

    fn fire_due_timers(&mut self) {
        for timer in TIMERS {
            if self.due(timer).is_none_or(|due| due > self.node.now) {
                continue;
            }
            let (forwarding, mut cx) = self.split();
            match timer {
                Timer::Buffer => forwarding.expire_buffer(cx.node),
                Timer::Floods => forwarding.send_due_floods(cx.node),
                Timer::Beacon => {
                    cx.chooser.send_beacon(cx.node, cx.settings);
                    forwarding.serve_buffer(&mut cx);
                }
            }
        }
    }
}

impl Engine for HopByHopEngine {
    fn node(&self) -> &Node {
        &self.node
    }

    fn node_mut(&mut self) -> &mut Node {
        &mut self.node
    }

    fn handle(&mut self, event: Event) {
        if let Event::InterfaceUp(interface) = &event
            && self.node.interfaces.changes_address(interface)
        {
            self.handle(Event::InterfaceDown(interface.id));
        }
        let (forwarding, mut cx) = self.split();
        match event {
            Event::Location(position) => return forwarding.set_location(position),
            Event::Header(header) => return forwarding.set_header(header),
            Event::LinkSuccess(to) => return cx.chooser.on_link_success(cx.node, cx.settings, to),
            Event::InterfaceRemoved(_)
            | Event::Overheard(..)
            | Event::Acknowledged(..)
            | Event::Detour(..) => return,
            Event::Ignored => {}
            Event::InterfaceUp(interface) => {
                cx.node.interfaces.bring_up(interface);
                cx.chooser.start_beacons(cx.node, cx.settings);
            }
            Event::InterfaceDown(id) => {
                cx.node.interfaces.bring_down(id);
                cx.node.links.remove_interface(id);
                cx.chooser.on_interface_down(cx.node, id);
                if cx.node.interfaces.up().next().is_none() {
                    forwarding.abandon_packets(cx.node);
                }
            }
            // Without sequence numbers there is nothing to wait for.
            Event::Reboot => {
                forwarding.abandon_packets(cx.node);
                cx.node.reboot();
                cx.chooser.reboot();
                cx.chooser.start_beacons(cx.node, cx.settings);
            }
            Event::Control { from, bytes, .. } => match beacons::read(cx.node, from, bytes) {
                Ok(beacon) => {
                    cx.chooser.on_beacon(cx.node, cx.settings, from, beacon);
                    forwarding.serve_buffer(&mut cx);
                }
                Err(fault) => cx.node.outputs.push(Output::ControlDropped { from, fault }),
            },
            Event::Data(pending, origin) => forwarding.on_data(&mut cx, pending, origin),
            Event::LinkFailure(to, frame) => {
                cx.chooser.on_link_failure(cx.node, cx.settings, to);
                if let Undelivered::Data(pending) = frame {
                    forwarding.resend_or_drop(&mut cx, pending);
                }
            }
            Event::Returned(to, pending) => {
                cx.chooser.on_returned(cx.node.now, to);
                forwarding.resend_or_drop(&mut cx, pending);
            }
            Event::Timeout => self.fire_due_timers(),
        }
        self.forwarding.end_event();
        self.chooser
            .trigger_beacon_on_news(&mut self.node, &self.settings);
    }

    fn deadline(&self) -> Option<Time> {
        let deadlines = TIMERS.into_iter().map(|timer| self.due(timer));
        deadlines.fold(None, earlier)
    }

    fn reconfigure(&mut self, values: &Values) {
        *self.settings = Arc::new(Settings::new(values));
        *self.node.needs = (self.recipe.needs)(values);
        if let Some(make) = self.recipe.rule {
            self.chooser.reconfigure(make(values));
        }
    }

    fn has_lost(&self, neighbour: Neighbour) -> bool {
        self.node
            .links
            .has_failed(neighbour, self.settings.link_failure_limit)
    }

    /// Only a neighbour's is known before there is a packet.
    fn next_hop(
        &self,
        now: Time,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Neighbour> {
        let mut near = self.chooser.neighbours().valid(now);
        near.find(|hop| hop.address == destination && bound_to.is_none_or(|id| id == hop.interface))
    }

    /// The node has a path to each neighbour, and no other.
    fn valid_paths(&self, now: Time) -> usize {
        self.chooser.neighbours().valid(now).count()
    }

    fn table_text(&self, now: Time) -> String {
        self.chooser.neighbours().text(now)
    }

    fn entries(&self) -> usize {
        self.chooser.entries() + self.forwarding.entries()
    }
}
