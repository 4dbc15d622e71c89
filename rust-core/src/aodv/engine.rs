//! Hands each event to its procedure, and then lets whatever waits for a route learn of each change.

use std::net::Ipv4Addr;
use std::sync::Arc;

use tracing::{debug, trace};

use super::agent::Agent;
use super::context::Context;
use super::hooks::Hooks;
use super::mechanisms::Mechanisms;
use super::reply_cache::ReplyCache;
use super::request_cache::RequestCache;
use super::settings::{Options, Settings};
use super::{
    breaks, buffer, connectivity, data, keep_alive, neighbours, rrep, rreq, table_text, tasks,
    timers, validation,
};
use crate::config::Values;
use crate::family::{Engine, Event};
use crate::host::{Interface, InterfaceId, Neighbour, Output, RouteView, Side};
use crate::node::Node;
use crate::store::{Counters, Unhashed};
use crate::time::Time;
use crate::wire::{Message, MessageKind};

pub(super) type ChooseMechanisms = fn(&Values) -> Mechanisms;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Aodv {
    cx: Context,
    requests: RequestCache,
    replies: ReplyCache,
    mechanisms: Unhashed<ChooseMechanisms>,
    /// For the new extensions that a reboot makes.
    values: Unhashed<Arc<Values>>,
}

fn configure(mechanisms: ChooseMechanisms, hooks: &mut Hooks, values: &Values) -> Settings {
    let mechanisms = mechanisms(values);
    let mut options = Options {
        needs: mechanisms.needs,
        ..Options::default()
    };
    hooks.configure(values, &mut options);
    Settings::new(values, mechanisms, options)
}

impl Aodv {
    pub fn new(mechanisms: ChooseMechanisms, mut hooks: Hooks, values: &Values, seed: u64) -> Self {
        Self {
            cx: Context {
                agent: Agent::new(configure(mechanisms, &mut hooks, values), seed),
                hooks,
                discoveries: Default::default(),
                errors: Default::default(),
            },
            requests: RequestCache::default(),
            replies: ReplyCache::default(),
            mechanisms: Unhashed(mechanisms),
            values: Unhashed(Arc::new(values.clone())),
        }
    }

    /// Runs an event that can change routes. No path outlives its time.
    fn step(&mut self, event: impl FnOnce(&mut Self)) {
        let agent = &mut self.cx.agent;
        agent
            .table
            .expire(agent.node.now, agent.settings.delete_period);
        event(self);
        self.settle();
        let Context { agent, hooks, .. } = &mut self.cx;
        if hooks
            .ask(agent, |extension, view| extension.extra_buffer_room(view))
            .is_some()
        {
            hooks.trim_buffer(agent);
        }
        hooks.each(agent, |extension, hook| extension.after_event(hook));
        self.settle();
    }

    /// Runs the tasks that wait, and follows up each route that has changed.
    fn settle(&mut self) {
        let cx = &mut self.cx;
        tasks::run(cx);
        while let Some(destination) = cx.agent.table.take_edited() {
            let Context {
                agent,
                hooks,
                discoveries,
                errors,
            } = cx;
            report_route(agent, destination);
            while let Some(is_longer) = discoveries.finish(agent, hooks, destination) {
                if is_longer && !agent.settings.options.shortens_routes {
                    errors.report_longer_route(agent, destination);
                }
            }
            hooks.each(agent, |extension, hook| {
                extension.on_route_change(hook, destination)
            });
            tasks::run(cx);
            buffer::serve(cx, destination);
            tasks::run(cx);
        }
    }

    fn on_control(&mut self, from: Neighbour, ttl: u8, bytes: &[u8]) {
        let Self {
            cx,
            requests,
            replies,
            ..
        } = self;
        let Context { agent, hooks, .. } = cx;
        let message = match validation::read(&agent.node.interfaces, from, bytes) {
            Ok(message) => message,
            Err(fault) => {
                debug!("dropped a control packet from {from}: {fault}");
                return agent
                    .node
                    .outputs
                    .push(Output::ControlDropped { from, fault });
            }
        };
        trace!("received {message:?} from {from}");
        note_sender(agent, from, &message);
        if hooks.until(agent, |extension, hook| {
            extension.takes_message(hook, from, &message)
        }) {
            return;
        }
        match &message {
            Message::Request(request) => rreq::receive(cx, requests, replies, from, ttl, request),
            Message::Reply(hello) if message.kind() == MessageKind::Hello => {
                neighbours::on_hello(cx, from, hello)
            }
            Message::Reply(reply) => rrep::receive(cx, replies, from, reply),
            Message::Error(error) => breaks::on_route_error(cx, from, error),
            Message::Ack(ack) => match ack.extensions.keep_alive {
                Some(probe) => keep_alive::receive(agent, &mut cx.errors, from, ttl, probe),
                None => agent.link(from).confirm(),
            },
        }
    }

    /// Section 6.14.
    fn add_interface(&mut self, interface: Interface) {
        if self.cx.agent.node.interfaces.changes_address(&interface) {
            self.remove_interface(interface.id);
        }
        let agent = &mut self.cx.agent;
        for &own in std::iter::once(&interface.address).chain(&interface.aliases) {
            agent
                .table
                .invalidate(agent.node.now, agent.settings.delete_period, own);
        }
        agent.hellos.add_interface(agent.node.now, interface.id);
        agent.node.interfaces.bring_up(interface);
    }

    fn remove_interface(&mut self, id: InterfaceId) {
        let interfaces = &mut self.cx.agent.node.interfaces;
        if !interfaces.bring_down(id) {
            return;
        }
        if interfaces.up().next().is_none() {
            self.shut_down();
        }
        for neighbour in self.cx.agent.table.next_hops_on(id) {
            breaks::break_link(&mut self.cx, neighbour);
        }
        self.cx.agent.node.links.remove_interface(id);
    }

    /// Ends every search and gives up every packet, as the node has left the network.
    fn shut_down(&mut self) {
        let Context {
            agent,
            hooks,
            discoveries,
            ..
        } = &mut self.cx;
        discoveries.abandon(agent, hooks);
        agent.outbox.abandon(&mut agent.node);
        hooks.each(agent, |extension, hook| extension.on_shutdown(hook));
        agent.node.abandon_buffer();
    }

    /// Section 6.13.
    fn reboot(&mut self) {
        self.shut_down();
        let agent = &mut self.cx.agent;
        for destination in Vec::from_iter(agent.table.iter().map(|(address, _)| address)) {
            agent
                .table
                .invalidate(agent.node.now, agent.settings.delete_period, destination);
        }
        self.settle();
        self.cx.agent.reboot();
        self.cx.hooks.reboot(&self.values);
        (self.cx.discoveries, self.cx.errors) = Default::default();
        (self.requests, self.replies) = Default::default();
    }
}

fn note_sender(agent: &mut Agent, from: Neighbour, message: &Message) {
    let now = agent.node.now;
    agent.link(from).hear_message(now);
    agent.external_hosts.remove(from.address);
    if agent.node.needs.frames {
        let motion = match message {
            Message::Request(request) => request.extensions.motion,
            Message::Reply(reply) => reply.extensions.motion,
            _ => None,
        };
        agent.node.observations.packet(now, from, motion);
    }
}

/// Tells the host, unless the route looks as it did when it was last told.
fn report_route(agent: &mut Agent, destination: Ipv4Addr) {
    let route = agent.table.get_mut(destination);
    let Some(change) = route.and_then(|route| route.take_change()) else {
        return;
    };
    let (next_hop, hops, paths) = (change.next_hop, change.hops, change.paths);
    match next_hop {
        Some(next_hop) => {
            debug!("route to {destination}: {hops} hops through {next_hop}, {paths} paths")
        }
        None => debug!("route to {destination}: invalid"),
    }
    agent.node.outputs.push(Output::RouteChanged {
        destination,
        next_hop,
        hops,
        paths,
    });
}

impl Engine for Aodv {
    fn node(&self) -> &Node {
        &self.cx.agent.node
    }

    fn node_mut(&mut self) -> &mut Node {
        &mut self.cx.agent.node
    }

    fn handle(&mut self, event: Event) {
        let Context { agent, hooks, .. } = &mut self.cx;
        match event {
            Event::Control { from, ttl, bytes } => self.step(|it| it.on_control(from, ttl, bytes)),
            Event::Data(pending, origin) => {
                self.step(|it| data::receive(&mut it.cx, pending, origin))
            }
            Event::Timeout => {
                self.step(|it| timers::fire_due(&mut it.cx, &mut it.requests, &mut it.replies))
            }
            Event::LinkFailure(to, frame) => {
                self.step(|it| connectivity::on_link_failure(&mut it.cx, to, frame))
            }
            Event::Returned(to, pending) => {
                self.step(|it| connectivity::on_returned(&mut it.cx, to, pending))
            }
            Event::InterfaceUp(interface) => self.step(|it| it.add_interface(interface)),
            Event::InterfaceDown(id) => self.step(|it| it.remove_interface(id)),
            Event::Reboot => self.step(Self::reboot),
            Event::Ignored => self.step(|_| {}),
            Event::Detour(destination, ends) => self.step(|it| {
                let Context { agent, hooks, .. } = &mut it.cx;
                hooks.each(agent, |extension, hook| {
                    extension.offer_detour(hook, destination, ends)
                });
            }),
            Event::LinkSuccess(to) => connectivity::on_link_success(agent, to),
            Event::Overheard(from, packet) => {
                hooks.each(agent, |extension, hook| {
                    extension.on_overheard(hook, from, packet)
                });
            }
            Event::Acknowledged(by, packet) => {
                hooks.each(agent, |extension, hook| {
                    extension.on_acknowledged(hook, by, packet)
                });
            }
            Event::InterfaceRemoved(id) => {
                agent.hellos.remove_interface(id);
                agent.hop_times.remove(id);
            }
            Event::Location(_) | Event::Header(_) => {}
        }
    }

    fn deadline(&self) -> Option<Time> {
        timers::deadline(&self.cx)
    }

    fn reconfigure(&mut self, values: &Values) {
        let settings = configure(*self.mechanisms, &mut self.cx.hooks, values);
        self.cx.agent.reconfigure(settings);
        *self.values = Arc::new(values.clone());
    }

    fn has_lost(&self, neighbour: Neighbour) -> bool {
        self.cx.agent.has_lost(neighbour)
    }

    fn next_hop(
        &self,
        now: Time,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Neighbour> {
        let paths = self.cx.agent.table.paths(destination).iter();
        let mut hops = paths
            .filter(|path| path.expires > now)
            .map(|path| path.next_hop);
        hops.find(|hop| bound_to.is_none_or(|id| id == hop.interface))
    }

    fn valid_paths(&self, now: Time) -> usize {
        self.cx.agent.table.valid_paths(now)
    }

    fn table_text(&self, now: Time) -> String {
        table_text::text(&self.cx.agent.table, now)
    }

    fn entries(&self) -> usize {
        let cx = &self.cx;
        let caches = self.requests.len() + self.replies.len();
        cx.agent.entries() + cx.hooks.entries() + cx.discoveries.len() + caches
    }

    fn source_address(
        &self,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Ipv4Addr> {
        self.cx.agent.source_address(destination, bound_to)
    }

    fn side_of(&self, now: Time, address: Ipv4Addr) -> Side {
        if self.cx.agent.external_hosts.is_on_link(now, address) {
            return Side::Outside;
        }
        match self.node().side_of(address) {
            Side::Unknown if self.next_hop(now, address, None).is_some() => Side::Inside,
            side => side,
        }
    }

    fn labels_packets(&self) -> bool {
        self.cx.agent.settings.mechanisms.labels_packets()
    }

    fn routes(&self, now: Time) -> Vec<RouteView> {
        table_text::routes(&self.cx.agent.table, now)
    }

    fn counters(&self) -> Option<&Counters> {
        Some(&self.cx.agent.counters)
    }
}
