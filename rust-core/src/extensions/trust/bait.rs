//! The check on forged replies. A neighbour that offers a route without having passed the request
//! on is asked for a made-up address, the *bait*, which only a forger can answer. Its reply waits
//! meanwhile.
//!
//! Sequence numbers play no part, so the size of a forged one does not matter.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::parameters::CHECK_REPLIES;
use crate::aodv::{Command, Evidence, Extension, Hook, Options, ReplyVerdict, Task};
use crate::config::Values;
use crate::host::Neighbour;
use crate::store::Expiring;
use crate::time::Time;
use crate::wire::{Message, Reply};

/// How long a neighbour that has not answered a bait is believed.
const CLEARED_FOR: Duration = Duration::from_secs(10);
/// Random addresses that are tried before the subnet counts as full.
const DRAWS: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Baits {
    is_on: bool,
    /// The requests heard, by sender, originator and destination.
    relayed: Expiring<(Neighbour, Ipv4Addr, Ipv4Addr), ()>,
    sent: Expiring<Neighbour, Option<Bait>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Bait {
    address: Ipv4Addr,
    /// A forger will have answered by then.
    due: Time,
}

impl Baits {
    /// `None` in a subnet without room for one.
    fn send(&mut self, hook: &mut Hook, to: Neighbour) -> Option<Bait> {
        let (view, interfaces) = (hook.view, hook.view.interfaces());
        let subnet = interfaces.get(to.interface)?.subnet();
        let draws = (0..DRAWS).map(|_| hook.jitter.bits() & subnet.host_bits());
        let mut addresses = draws.map(|bits| (subnet.address.to_bits() ^ bits).into());
        let address = addresses.find(|&address| {
            let is_known = interfaces.owns(address) || view.table().get(address).is_some();
            interfaces.is_unicast(address) && !is_known && address != to.address
        })?;
        hook.command(Command::SendRequest {
            interface: to.interface,
            to: Some(to.address),
            destination: address,
            wanted: None,
            purpose: None,
        });
        let (due, memory) = (
            view.now() + view.hop_time(),
            CLEARED_FOR.max(2 * view.hop_time()),
        );
        Some(
            *self
                .sent
                .entry(view.now(), memory, to)
                .insert(Bait { address, due }),
        )
    }
}

impl Extension for Baits {
    fn configure(&mut self, values: &Values, _: &mut Options) -> bool {
        self.is_on = values.flag(&CHECK_REPLIES);
        self.is_on
    }

    fn entries(&self) -> usize {
        self.relayed.len() + self.sent.len()
    }

    fn takes_message(&mut self, hook: &mut Hook, from: Neighbour, message: &Message) -> bool {
        if let (true, Message::Request(request)) = (self.is_on, message) {
            let (view, key) = (hook.view, (from, request.originator, request.destination));
            self.relayed
                .entry(view.now(), view.settings().net_traversal_time, key);
        }
        false
    }

    fn screen_reply(&mut self, hook: &mut Hook, from: Neighbour, reply: &Reply) -> ReplyVerdict {
        if !self.is_on || reply.destination == from.address {
            return ReplyVerdict::Accept;
        }
        let now = hook.view.now();
        let sent = self.sent.get_mut(now, from).copied().flatten();
        // With no hops, it may be another address of the neighbour itself.
        let answers_bait = sent.is_some_and(|bait| bait.address == reply.destination);
        if answers_bait && reply.hop_count > 0 && hook.view.interfaces().owns(reply.originator) {
            hook.task(Task::Report(from.address, Evidence::ForgedReply));
            return ReplyVerdict::Drop;
        }
        let key = (from, reply.originator, reply.destination);
        if self.relayed.get_mut(now, key).is_some() {
            return ReplyVerdict::Accept;
        }
        match sent.or_else(|| self.send(hook, from)) {
            Some(bait) if bait.due > now => ReplyVerdict::Delay(bait.due.since(now)),
            _ => ReplyVerdict::Accept,
        }
    }
}
