//! Blocks the nodes that this node's own evidence shows to misbehave, and keeps routes away from them.

use std::cmp::Reverse;
use std::net::Ipv4Addr;
use std::time::Duration;

use tracing::debug;

use super::parameters::{DEFENCES, DISTRUST_TIME, REQUEST_LIMIT, SUSPICION_LIMIT};
use crate::aodv::{
    Attempt, Command, Extension, HeardRequest, Hook, Options, Phase, ReplyVerdict, Task,
};
use crate::config::Values;
use crate::host::{LinkReadings, Neighbour};
use crate::node::parameters::WATCHDOG;
use crate::store::{FlatMap, Unhashed};
use crate::time::Time;
use crate::wire::{AvoidList, Reply, Request};

/// A blocked node that has been silent for longer is no longer named in requests.
const NEARBY: Duration = Duration::from_secs(20);
const MAX_BLOCKED: usize = 1024;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Blocking {
    is_on: bool,
    suspicion_limit: Unhashed<f64>,
    request_limit: u32,
    distrust_time: Duration,
    blocked: FlatMap<Ipv4Addr, BlocklistEntry>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct BlocklistEntry {
    until: Time,
    /// Even its own requests are ignored.
    floods: bool,
    heard: Time,
}

impl Blocking {
    fn block(&mut self, hook: &mut Hook, node: Ipv4Addr, floods: bool) {
        if !self.blocked.contains(node) {
            if self.blocked.len() >= MAX_BLOCKED {
                return;
            }
            debug!("{node} is distrusted");
            hook.task(Task::Block(node));
        }
        let (now, entry) = (hook.view.now(), self.blocked.entry(node));
        *entry = BlocklistEntry {
            until: now + self.distrust_time,
            floods: floods || entry.floods,
            heard: now,
        };
    }

    fn unblock(&mut self, hook: &mut Hook, node: Ipv4Addr) {
        debug!("{node} is trusted again");
        self.blocked.retain(|other, _| other != node);
        hook.command(Command::Unblock(node));
    }

    /// Without this list, a reply could come back through a node from which this one takes none.
    /// It holds for one search, and makes nobody else block them.
    fn add_nodes_to_avoid(&self, now: Time, request: &mut Request) {
        let blocked = self.blocked.iter();
        let mut near: Vec<_> = blocked
            .filter(|(_, entry)| now.since(entry.heard) < NEARBY)
            .collect();
        near.sort_by_key(|(_, entry)| Reverse(entry.heard));
        let (own, avoid) = (
            near.into_iter().map(|(node, _)| node),
            &mut request.extensions.avoid,
        );
        *avoid = AvoidList::of(own.chain(avoid.iter()));
    }
}

impl Extension for Blocking {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        self.is_on = DEFENCES.iter().any(|switch| values.flag(switch));
        *self.suspicion_limit = values.real(&SUSPICION_LIMIT);
        self.request_limit = values.count(&REQUEST_LIMIT);
        self.distrust_time = values.span(&DISTRUST_TIME);
        if values.flag(&WATCHDOG) {
            let needs = &mut options.needs;
            (needs.frames, needs.packets, needs.collisions, needs.queue) = (true, true, true, true);
        }
        self.is_on
    }

    fn deadline(&self) -> Option<Time> {
        self.blocked.values().map(|entry| entry.until).min()
    }

    fn phase(&self) -> Phase {
        Phase::BeforeDiscovery
    }

    fn on_timer(&mut self, hook: &mut Hook) {
        let over = self
            .blocked
            .iter()
            .filter(|(_, entry)| entry.until <= hook.view.now());
        for node in over.map(|(node, _)| node).collect::<Vec<_>>() {
            hook.command(Command::ClearEvidence(node));
            self.unblock(hook, node);
        }
    }

    /// A node that the watchdog has caught is unblocked once its suspicion is back at zero. A user's
    /// rule overrides the limits.
    fn on_evidence(
        &mut self,
        hook: &mut Hook,
        link: &LinkReadings,
        opinion: &mut dyn FnMut() -> Option<bool>,
    ) {
        let (node, floods) = (link.neighbour.address, link.requests > self.request_limit);
        let is_caught =
            floods || link.forged_replies > 0 || link.suspicion >= *self.suspicion_limit;
        if !opinion().unwrap_or(!is_caught) {
            self.block(hook, node, floods);
        } else if self.blocked.get(node).is_some_and(|entry| !entry.floods)
            && (link.suspicion == 0.0 || opinion().is_some())
        {
            self.unblock(hook, node);
        }
    }

    /// A blocked node may still search for itself, unless it floods.
    fn ignores_request(&mut self, hook: &mut Hook, from: Neighbour, request: &Request) -> bool {
        if !self.is_on {
            return false;
        }
        let sender = self.blocked.get_mut(from.address);
        let is_blocked = sender.map(|entry| entry.heard = hook.view.now()).is_some();
        let is_avoided = is_blocked || request.extensions.avoid.has(from.address);
        self.blocked
            .get(request.originator)
            .is_some_and(|entry| entry.floods)
            || (is_avoided && from.address != request.originator)
    }

    fn on_originate(&mut self, hook: &mut Hook, _: &Attempt, request: &mut Request) {
        self.add_nodes_to_avoid(hook.view.now(), request);
    }

    fn on_rebroadcast(
        &mut self,
        hook: &mut Hook,
        _: &HeardRequest,
        onward: &mut Request,
    ) -> Duration {
        self.add_nodes_to_avoid(hook.view.now(), onward);
        Duration::ZERO
    }

    /// A blocked node may still offer the route to itself.
    fn screen_reply(&mut self, _: &mut Hook, from: Neighbour, reply: &Reply) -> ReplyVerdict {
        match self.blocked.contains(from.address) && reply.destination != from.address {
            true => ReplyVerdict::Drop,
            false => ReplyVerdict::Accept,
        }
    }
}
