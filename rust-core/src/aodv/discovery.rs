//! The searches that this node starts (RFC 3561 sections 6.3, 6.4 and 6.12).

use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::time::Duration;

use tracing::debug;

use super::advert;
use super::agent::Agent;
use super::extension::Attempt;
use super::hooks::Hooks;
use super::table::Target;
use crate::host::{DiscoveryEvent, Neighbour, Output};
use crate::store::RateLimit;
use crate::time::Time;
use crate::wire::{Message, Request};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Discoveries {
    under_way: BTreeMap<Target, Discovery>,
    /// When the latest request was made, if a link without MAC feedback may have to be timed by it.
    asked_at: Time,
    rate: RateLimit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Discovery {
    due: Time,
    originator: Ipv4Addr,
    /// The request with `plan.ttl` is out. Until then `due` is when the rate limit lets it go.
    is_sent: bool,
    /// Searches of the whole network that have failed.
    retries: u32,
    plan: Plan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Plan {
    pub ttl: u8,
    /// The length of the broken route, if this is a local repair.
    pub repairs: Option<u8>,
    /// An extension's own repair comes first. A plan with a `ttl` of zero does no more.
    pub extension_first: bool,
}

/// A search that has given up.
pub(super) struct Failure {
    pub target: Target,
    pub was_repair: bool,
}

impl Discovery {
    fn attempt(&self, target: Target) -> Attempt {
        Attempt {
            target,
            ttl: self.plan.ttl,
            retries: self.retries,
        }
    }

    /// Section 6.4: the next ring or retry, if there is to be one.
    fn next(mut self, agent: &Agent, hooks: &Hooks, target: Target) -> Option<Self> {
        let settings = &agent.settings;
        if !self.is_sent {
            return Some(self);
        }
        if std::mem::take(&mut self.plan.extension_first) {
            return (self.plan.ttl > 0).then_some(self);
        }
        if self.plan.repairs.is_some() {
            return None;
        }
        if self.plan.ttl >= settings.net_diameter {
            let attempt = self.attempt(target);
            let choice = hooks.ask(agent, |extension, view| {
                extension.retries_search(view, &attempt)
            });
            self.retries += 1;
            return choice
                .unwrap_or(attempt.retries < settings.rreq_retries)
                .then_some(self);
        }
        let ring = self.plan.ttl.checked_add(settings.ttl_increment);
        let ring = ring.filter(|&ttl| ttl <= settings.ttl_threshold);
        self.plan.ttl = ring.unwrap_or(u8::MAX).min(settings.net_diameter);
        Some(self)
    }
}

impl Discoveries {
    pub fn is_under_way(&self, target: Target) -> bool {
        self.under_way.contains_key(&target)
    }

    pub fn is_repairing(&self, destination: Ipv4Addr) -> bool {
        let discovery = self.under_way.get(&Target::any_interface(destination));
        discovery.is_some_and(|discovery| discovery.plan.repairs.is_some())
    }

    pub fn deadline(&self) -> Option<Time> {
        self.under_way.values().map(|discovery| discovery.due).min()
    }

    pub fn len(&self) -> usize {
        self.under_way.len()
    }

    /// Searches on behalf of `source`, unless a search is under way. The first ring reaches a little
    /// beyond where the destination last was.
    pub fn search(
        &mut self,
        agent: &mut Agent,
        hooks: &mut Hooks,
        target: Target,
        source: Ipv4Addr,
        extension_first: bool,
    ) {
        if self.is_under_way(target) {
            return;
        }
        let (route, settings) = (agent.table.get(target.destination), &agent.settings);
        let remembered = route.filter(|route| route.is_remembered(agent.node.now));
        let former = remembered.and_then(|route| route.former());
        let widened = former.map_or(0, |path| path.hops.saturating_add(settings.ttl_increment));
        let plan = Plan {
            ttl: widened.max(settings.ttl_start),
            repairs: None,
            extension_first,
        };
        self.start(agent, hooks, target, source, plan);
    }

    /// Starts a local repair, and says whether it could.
    pub fn repair(
        &mut self,
        agent: &mut Agent,
        hooks: &mut Hooks,
        destination: Ipv4Addr,
        plan: Plan,
    ) -> bool {
        let target = Target::any_interface(destination);
        let address = agent.source_address(destination, None);
        let address = address.filter(|_| !self.is_under_way(target));
        address
            .map(|own| self.start(agent, hooks, target, own, plan))
            .is_some()
    }

    /// Moves on the searches whose wait is over, and stops at the first that gives up.
    pub fn advance(&mut self, agent: &mut Agent, hooks: &mut Hooks) -> Option<Failure> {
        loop {
            let mut all = self.under_way.iter();
            let (&target, &discovery) = all.find(|(_, other)| other.due <= agent.node.now)?;
            let was_repair = discovery.plan.repairs.is_some();
            let is_for_it = |pending: &_| Target::of(pending) == target;
            let waiting = agent.node.buffer.first(target.destination, is_for_it);
            let next = discovery.next(agent, hooks, target);
            let Some(next) = next.filter(|_| was_repair || waiting.is_some()) else {
                self.under_way.remove(&target);
                report(agent, hooks, target, DiscoveryEvent::Failed);
                return Some(Failure { target, was_repair });
            };
            self.attempt(agent, hooks, target, next);
        }
    }

    /// Ends one search that the route to `destination` now satisfies, however it was learnt. Says
    /// whether that was a local repair which has made the route longer.
    pub fn finish(
        &mut self,
        agent: &mut Agent,
        hooks: &mut Hooks,
        destination: Ipv4Addr,
    ) -> Option<bool> {
        let targets = self.under_way.keys();
        let mut targets = targets.filter(|target| target.destination == destination);
        let (target, path) =
            targets.find_map(|&target| Some((target, *agent.table.path_for(target)?)))?;
        let old_hops = self.under_way.remove(&target)?.plan.repairs;
        report(agent, hooks, target, DiscoveryEvent::Found);
        Some(old_hops.is_some_and(|old_hops| path.hops > old_hops))
    }

    pub fn abandon(&mut self, agent: &mut Agent, hooks: &mut Hooks) {
        while let Some((target, _)) = self.under_way.pop_first() {
            report(agent, hooks, target, DiscoveryEvent::Failed);
        }
    }

    /// A neighbour has passed on this node's own request, which shows how long a hop takes.
    pub fn on_echo(
        &mut self,
        agent: &mut Agent,
        hooks: &Hooks,
        from: Neighbour,
        request: &Request,
    ) {
        let is_latest = request.id == agent.own.latest_request_id() && request.hop_count == 1;
        if !is_latest || !agent.node.interfaces.lacks_feedback(from.interface) {
            return;
        }
        let measured = agent.node.now.since(self.asked_at) / 2;
        agent.hop_times.note(from.interface, measured);
        let target = Target::any_interface(request.destination);
        if let Some(discovery) = self.under_way.get_mut(&target).filter(|it| it.is_sent) {
            let wait = reply_wait(agent, hooks, &discovery.attempt(target));
            discovery.due = discovery.due.max(self.asked_at + wait);
        }
    }

    fn start(
        &mut self,
        agent: &mut Agent,
        hooks: &mut Hooks,
        target: Target,
        source: Ipv4Addr,
        mut plan: Plan,
    ) {
        let own = Some(source).filter(|&source| agent.node.interfaces.owns(source));
        let originator = own.or_else(|| agent.source_address(target.destination, None));
        plan.ttl = plan.ttl.min(agent.settings.net_diameter);
        let event = match plan.repairs {
            Some(_) => DiscoveryEvent::RepairStarted,
            None => DiscoveryEvent::Started,
        };
        report(agent, hooks, target, event);
        let discovery = Discovery {
            due: agent.node.now,
            originator: originator.unwrap_or(source),
            is_sent: false,
            retries: 0,
            plan,
        };
        self.attempt(agent, hooks, target, discovery);
    }

    /// Sends the next request, or waits until that is allowed.
    fn attempt(
        &mut self,
        agent: &mut Agent,
        hooks: &mut Hooks,
        target: Target,
        mut discovery: Discovery,
    ) {
        let permission = match agent.is_waiting_after_reboot() {
            true => Err(agent.own.waits_until()),
            false => self
                .rate
                .take(agent.node.now, agent.settings.rreq_rate_limit),
        };
        discovery.is_sent = permission.is_ok();
        discovery.due = match permission {
            Err(allowed_at) => allowed_at,
            Ok(()) if discovery.plan.extension_first => {
                let wait = hooks.first(agent, |extension, hook| {
                    extension.repair(hook, target.destination)
                });
                agent.after(wait.unwrap_or_default())
            }
            Ok(()) => {
                self.originate(agent, hooks, target, &discovery);
                agent.after(reply_wait(agent, hooks, &discovery.attempt(target)))
            }
        };
        self.under_way.insert(target, discovery);
    }

    /// Section 6.3.
    fn originate(
        &mut self,
        agent: &mut Agent,
        hooks: &mut Hooks,
        target: Target,
        discovery: &Discovery,
    ) {
        let (now, destination) = (agent.node.now, target.destination);
        if agent.node.interfaces.up().any(|own| !own.mac_feedback) {
            self.asked_at = now;
        }
        let route = agent.table.get_mut(destination);
        let wanted = route.and_then(|route| route.take_seq_to_request(now));
        let mut request = Request {
            gratuitous: agent.settings.gratuitous_reply && discovery.plan.repairs.is_none(),
            destination_only: agent.settings.destination_only,
            ..advert::new_request(agent, discovery.originator, destination, wanted)
        };
        let attempt = discovery.attempt(target);
        hooks.each(agent, |extension, hook| {
            extension.on_originate(hook, &attempt, &mut request)
        });
        let interfaces = match target.bound_to {
            Some(id) => vec![id],
            None => agent.node.interfaces.ids(),
        };
        for &id in &interfaces {
            agent
                .hellos
                .on_request(&mut agent.node, &agent.settings, id);
        }
        agent.broadcast(
            &interfaces,
            attempt.ttl,
            &Message::Request(request),
            Duration::ZERO,
        );
    }
}

/// RING_TRAVERSAL_TIME of section 6.4, or the back-off of section 6.3.
fn reply_wait(agent: &Agent, hooks: &Hooks, attempt: &Attempt) -> Duration {
    let settings = &agent.settings;
    let usual = match attempt.ttl < settings.net_diameter {
        true => 2 * agent.hop_time() * (u32::from(attempt.ttl) + settings.timeout_buffer),
        false => settings.back_off(attempt.retries),
    };
    let chosen = hooks.ask(agent, |extension, view| {
        extension.reply_wait(view, attempt, usual)
    });
    let wait = chosen.unwrap_or(usual);
    // Travel takes about a quarter of the RFC's wait, so short deliberate delays fit into the rest.
    // Adding them would slow every failed ring.
    wait.max(wait / 4 + settings.deliberate_delay(attempt.ttl))
}

fn report(agent: &mut Agent, hooks: &mut Hooks, target: Target, event: DiscoveryEvent) {
    let destination = target.destination;
    debug!("search for {destination}: {event:?}");
    agent
        .node
        .outputs
        .push(Output::Discovery { destination, event });
    hooks.each(agent, |extension, hook| {
        extension.on_discovery(hook, target, event)
    });
}
