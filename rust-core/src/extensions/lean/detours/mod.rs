//! Changes to a route in use that need no flood: a node that overhears a flow takes a part of it
//! over (after Gui and Mohapatra, 2003). A *handover* passes a weak link, a *quick repair* a broken
//! one, and a *shortcut* saves a hop. The three share what they overhear, so they are one extension.
//!
//! All that is overheard is only a hint. The new route comes from a [`renewal`].

mod flows;
mod offers;
mod renewal;
mod search;

use std::net::Ipv4Addr;
use std::time::Duration;

use flows::{FlowKey, FlowNode, Flows};
use offers::{OFFER_WINDOW, Offers, URGENT_WINDOW};
use renewal::Renewals;
use search::{best_detour, best_of, lifetime_s};

use super::parameters::{HANDOVER, QUICK_REPAIR, SHORTCUT_LIFETIME, SHORTCUTS, WARNING_TIME};
use crate::aodv::{Command, Extension, Hook, Options, Phase, SeqNo, View};
use crate::config::Values;
use crate::host::{DataPacket, Neighbour};
use crate::time::Time;
use crate::wire::{Message, MessageKind, OverheardPacket, Purpose, Request};

/// Seconds by which a detour must outlast a weak link, and that it must last after a break.
const LEAST_GAIN_S: f64 = 1.0;
const LEAST_LIFETIME_S: f64 = 0.5;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Detours {
    handover: bool,
    shortcuts: bool,
    quick_repair: bool,
    warning_time: Duration,
    shortcut_lifetime: Duration,
    flows: Flows,
    offers: Offers,
    renewals: Renewals,
}

fn key_of(packet: &DataPacket) -> FlowKey {
    (packet.destination, packet.source)
}

impl Detours {
    fn is_on(&self) -> bool {
        self.handover || self.shortcuts || self.quick_repair
    }

    /// Notes that `node` sends the flow's packets with `ttl`, and looks for a shortcut.
    fn observe(&mut self, hook: &mut Hook, key: FlowKey, node: FlowNode, ttl: u8) {
        let (view, destination) = (hook.view, key.0);
        let is_due = self.is_on()
            && view.links().has_signals()
            && self.flows.note(view.now(), key, node, ttl);
        if !(is_due && self.shortcuts) {
            return;
        }
        let least_s = self.shortcut_lifetime.as_secs_f64();
        let shortcut = self
            .flows
            .get(key)
            .and_then(|flow| best_detour(view, flow, None, least_s));
        let present = view.table().best(destination).map(|path| path.next_hop);
        if let Some(shortcut) = shortcut.filter(|detour| detour.ends != [None, present]) {
            self.offers.plan_shortcut(hook, destination, &shortcut);
        }
    }

    /// Asks the neighbours for a way round a link that `lasts` no longer. This node may know one.
    fn request_detour(&mut self, hook: &mut Hook, destination: Ipv4Addr, lasts: Duration) {
        let wanted = renewal::seq_to_request(hook.view, destination, None);
        let lasts_ms = u16::try_from(lasts.as_millis()).unwrap_or(u16::MAX);
        for interface in hook.view.interfaces().up() {
            hook.command(Command::SendRequest {
                interface: interface.id,
                to: None,
                destination,
                wanted,
                purpose: Some(Purpose::Detour { lasts_ms }),
            });
        }
        self.on_detour_request(hook, None, destination, wanted, lasts);
    }

    fn on_detour_request(
        &mut self,
        hook: &mut Hook,
        requester: FlowNode,
        destination: Ipv4Addr,
        wanted: Option<SeqNo>,
        lasts: Duration,
    ) {
        let (least_s, window) = match lasts.is_zero() {
            true => (LEAST_LIFETIME_S, URGENT_WINDOW),
            false => (lasts.as_secs_f64() + LEAST_GAIN_S, OFFER_WINDOW),
        };
        let flows = self.flows.to(hook.view.now(), destination);
        let detours = flows.filter_map(|flow| {
            best_detour(hook.view, flow, Some(flow.ttl_of(requester)?), least_s)
        });
        if let Some(detour) = best_of(detours) {
            self.offers
                .plan_takeover(hook, destination, &detour, wanted, window);
        }
    }
}

impl Extension for Detours {
    fn configure(&mut self, values: &Values, options: &mut Options) -> bool {
        self.handover = values.flag(&HANDOVER);
        self.shortcuts = values.flag(&SHORTCUTS);
        self.quick_repair = values.flag(&QUICK_REPAIR);
        self.warning_time = values.span(&WARNING_TIME);
        self.shortcut_lifetime = values.span(&SHORTCUT_LIFETIME);
        options.needs.frames |= self.is_on();
        options.needs.packets |= self.is_on();
        options.shortens_routes |= self.shortcuts;
        self.is_on()
    }

    fn entries(&self) -> usize {
        self.flows.len() + self.offers.len() + self.renewals.len()
    }

    fn deadline(&self) -> Option<Time> {
        self.offers.deadline()
    }

    fn phase(&self) -> Phase {
        Phase::AfterDiscovery
    }

    fn on_timer(&mut self, hook: &mut Hook) {
        for (destination, offer) in self.offers.take_due(hook.view.now()) {
            hook.count(
                if offer.is_shortcut {
                    "shortcuts"
                } else {
                    "takeovers"
                },
                true,
            );
            self.renewals
                .start(hook, destination, offer.ends, offer.wanted);
        }
    }

    fn takes_request(&mut self, hook: &mut Hook, from: Neighbour, request: &Request) -> bool {
        let (destination, wanted) = (request.destination, request.destination_sequence.map(SeqNo));
        match request.extensions.purpose.filter(|_| self.is_on()) {
            Some(Purpose::Detour { lasts_ms }) => {
                let lasts = Duration::from_millis(lasts_ms.into());
                self.on_detour_request(hook, Some(from), destination, wanted, lasts);
            }
            Some(Purpose::Renewal) => {
                self.renewals
                    .start(hook, destination, [Some(from), None], wanted)
            }
            _ => return false,
        }
        true
    }

    fn on_reply_taken(&mut self, hook: &mut Hook, from: Neighbour, destination: Ipv4Addr) {
        self.renewals.finish(hook, destination, from);
    }

    /// A link takes the place of a route only as a lasting shortcut.
    fn rejects_neighbour(&self, view: View, neighbour: Neighbour, has_route: bool) -> bool {
        let least_s = self.shortcut_lifetime.as_secs_f64();
        self.is_on()
            && match has_route {
                true => lifetime_s(view, Some(neighbour)).is_some_and(|lasts_s| lasts_s < least_s),
                false => view.links().known_lifetime_s(view.now(), neighbour) == Some(0.0),
            }
    }

    fn can_repair(&self, view: View) -> bool {
        self.quick_repair && view.links().has_signals()
    }

    /// The wait allows for an offer, and for its renewal along the rest of the route.
    fn repair(&mut self, hook: &mut Hook, destination: Ipv4Addr) -> Option<Duration> {
        self.request_detour(hook, destination, Duration::ZERO);
        let former = hook
            .view
            .table()
            .get(destination)
            .and_then(|route| route.former());
        let hops = u32::from(former.map_or(1, |path| path.hops));
        Some(URGENT_WINDOW + hook.view.hop_time() / 4 * (hops + 2))
    }

    fn on_data(&mut self, hook: &mut Hook, packet: &DataPacket, ttl: u8) {
        self.observe(hook, key_of(packet), None, ttl);
    }

    fn on_relay(&mut self, packet: &DataPacket, from: Option<Neighbour>) {
        self.flows.note_previous_hop(key_of(packet), from);
    }

    /// A detour makes no route to the source, and ends the use of the one that there was.
    fn previous_hop(&self, view: View, packet: &DataPacket) -> Option<Neighbour> {
        let previous_hop = self.flows.get(key_of(packet))?.previous_hop();
        previous_hop.filter(|&hop| !view.has_lost(hop))
    }

    /// Asks for a handover if the link is about to break.
    fn on_forward(&mut self, hook: &mut Hook, packet: &DataPacket, next_hop: Neighbour) {
        let now = hook.view.now();
        if self.handover
            && let Some(lasts_s) = hook.view.links().known_lifetime_s(now, next_hop)
            && lasts_s < self.warning_time.as_secs_f64()
            && self.offers.may_request(now, packet.destination)
        {
            hook.count("handover_calls", true);
            let lasts = Duration::from_secs_f64(lasts_s).max(URGENT_WINDOW);
            self.request_detour(hook, packet.destination, lasts);
        }
    }

    fn on_overheard(&mut self, hook: &mut Hook, from: Neighbour, packet: &OverheardPacket) {
        if !self.is_on() || !hook.view.interfaces().is_unicast(packet.destination) {
            return;
        }
        let Some(bytes) = packet.message else {
            return self.observe(
                hook,
                (packet.destination, packet.source),
                Some(from),
                packet.ttl,
            );
        };
        // Another node is changing the route.
        let destination = match Message::parse(bytes).map(|message| (message.kind(), message)) {
            Ok((MessageKind::Reply, Message::Reply(reply))) => reply.destination,
            Ok((_, Message::Request(it))) if it.extensions.purpose == Some(Purpose::Renewal) => {
                it.destination
            }
            _ => return,
        };
        self.offers.withdraw(hook.view.now(), destination);
    }

    fn on_acknowledged(&mut self, hook: &mut Hook, by: Neighbour, packet: &OverheardPacket) {
        if packet.message.is_none() {
            let key = (packet.destination, packet.source);
            self.observe(hook, key, Some(by), packet.ttl.saturating_sub(1));
        }
    }

    fn offer_detour(&mut self, hook: &mut Hook, destination: Ipv4Addr, ends: [FlowNode; 2]) {
        self.renewals.start(hook, destination, ends, None);
    }
}
