//! The node's own messages: HELLO (section 6.2), TC (9.3), MID (5.2) and HNA (12.3).

use std::collections::BTreeSet;
use std::net::Ipv4Addr;
use std::time::Duration;

use super::associations::with_netmask;
use super::choices::Choices;
use super::mpr;
use super::outbox::Outbox;
use super::parameters::{HOLD_INTERVALS, Settings};
use super::periodic::Periodic;
use super::repositories::Repositories;
use crate::host::InterfaceId;
use crate::node::Node;
use crate::time::{Time, earlier};
use crate::wire::olsr::{
    Body, Hello, HelloLink, LinkType, MAX_ADDRESSES, Message, Metric, NeighbourType, Tc, TimeCode,
    WILL_NEVER,
};

/// The least gaps between messages that come early, as parts of their intervals.
const HELLO_GAP_AT_BREAK: u32 = 8;
const HELLO_GAP_FOR_COVER: u32 = 2;
const TC_GAP_AT_BREAK: u32 = 4;

/// The parts that the emitter works with.
pub(super) struct Context<'a> {
    pub node: &'a mut Node,
    pub settings: &'a Settings,
    pub known: &'a mut Repositories,
    pub choices: &'a mut Choices,
    pub outbox: &'a mut Outbox,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Emitter {
    /// The first interface's address, for as long as the node has it.
    main: Option<Ipv4Addr>,
    hello: Periodic,
    tc: Periodic,
    mid: Periodic,
    hna: Periodic,
    /// Both outlast a reboot, or others would take the new messages for old ones.
    message_sequence: u16,
    ansn: u16,
    /// As in the latest HELLO.
    mprs: BTreeSet<Ipv4Addr>,
    willingness: u8,
    /// As in the latest TC.
    advertised: Vec<(Ipv4Addr, Metric)>,
    /// Until then others may hold a link that this node has advertised.
    advertised_until: Time,
}

impl Emitter {
    /// Starts or stops the messages after a change of the interfaces.
    pub fn follow_interfaces(&mut self, node: &mut Node, settings: &Settings) {
        let first = node.interfaces.up().next().map(|it| it.address);
        self.main = self
            .main
            .filter(|&main| node.interfaces.owns(main))
            .or(first);
        if first.is_none() {
            self.stop();
        } else if self.hello.deadline().is_none() {
            for (timer, interval) in self.timers(settings) {
                timer.restart(node, settings, interval);
            }
            let jitter = node.jitter.up_to(settings.message_jitter);
            self.hello.limit(node.now + jitter);
        }
    }

    pub fn stop(&mut self) {
        (self.hello, self.tc, self.mid, self.hna) = Default::default();
        self.mprs.clear();
    }

    /// A shorter interval applies at once.
    pub fn reconfigure(&mut self, now: Time, settings: &Settings) {
        for (timer, interval) in self.timers(settings) {
            timer.limit(now + interval);
        }
    }

    fn timers(&mut self, settings: &Settings) -> [(&mut Periodic, Duration); 4] {
        [
            (&mut self.hello, settings.hello_interval),
            (&mut self.tc, settings.tc_interval),
            (&mut self.mid, settings.mid_interval),
            (&mut self.hna, settings.hna_interval),
        ]
    }

    pub fn deadline(&self) -> Option<Time> {
        let timers = [self.hello, self.tc, self.mid, self.hna];
        timers.iter().map(Periodic::deadline).fold(None, earlier)
    }

    /// A link has broken under a packet, or a packet has gone round a loop (section 9.3).
    pub fn on_break(&mut self, cx: &mut Context) {
        let (now, settings, near) = (cx.node.now, cx.settings, &cx.known.neighbourhood);
        if !settings.quick_updates {
            return;
        }
        let gap = settings.hello_interval / HELLO_GAP_AT_BREAK;
        self.hello.hasten(now, gap);
        let mut advertised = self.advertised.iter();
        if advertised.any(|&(node, _)| near.link_to(node).is_none()) {
            self.tc.hasten(now, settings.tc_interval / TC_GAP_AT_BREAK);
        }
    }

    /// The neighbourhood has changed. New MPRs are announced early if the old ones no longer cover
    /// it (section 8.5).
    pub fn on_change(&mut self, cx: &mut Context) {
        let settings = cx.settings;
        if settings.quick_updates && !mpr::covers(&self.mprs, &cx.known.neighbourhood) {
            // All neighbours of a node have heard of the change at the same instant.
            let soon = cx.node.now + cx.node.jitter.up_to(settings.message_jitter / 4);
            let gap = settings.hello_interval / HELLO_GAP_FOR_COVER;
            self.hello.hasten(soon, gap);
        }
    }

    /// Puts the messages that are due into the outbox.
    pub fn emit_due(&mut self, cx: &mut Context) {
        let settings = cx.settings;
        if self.hello.fire(cx.node, settings, settings.hello_interval) {
            self.emit_hellos(cx);
        }
        if self.tc.fire(cx.node, settings, settings.tc_interval) {
            self.emit_tc(cx);
        }
        if self.mid.fire(cx.node, settings, settings.mid_interval) {
            let all = cx
                .node
                .interfaces
                .up()
                .flat_map(|it| it.aliases.iter().chain([&it.address]));
            let others: Vec<_> = all.copied().filter(|&it| Some(it) != self.main).collect();
            for part in others.chunks(MAX_ADDRESSES) {
                self.emit(
                    cx,
                    None,
                    HOLD_INTERVALS * settings.mid_interval,
                    Body::Mid(part.to_vec()),
                );
            }
        }
        if self.hna.fire(cx.node, settings, settings.hna_interval) {
            let networks: Vec<_> = cx
                .node
                .outside
                .announced()
                .iter()
                .map(with_netmask)
                .collect();
            for part in networks.chunks(MAX_ADDRESSES) {
                self.emit(
                    cx,
                    None,
                    HOLD_INTERVALS * settings.hna_interval,
                    Body::Hna(part.to_vec()),
                );
            }
        }
    }

    /// Only HELLOs show the MPRs, so they are chosen here, and not after each change (section 8.5).
    fn emit_hellos(&mut self, cx: &mut Context) {
        self.mprs = cx.choices.mprs(cx.node, cx.settings, cx.known);
        self.willingness = cx.choices.willingness(cx.node, cx.settings);
        for interface in cx.node.interfaces.ids() {
            for links in parts(&self.hello_links(cx.node.now, cx.known, interface)) {
                let hello = Hello {
                    interval: TimeCode::at_least(cx.settings.hello_interval),
                    willingness: self.willingness,
                    has_metrics: cx.choices.has_costs(),
                    links,
                };
                let validity = cx.settings.neighbour_hold_time;
                self.emit(cx, Some(interface), validity, Body::Hello(hello));
            }
        }
    }

    /// The links of that interface, and then the neighbours that have none there.
    fn hello_links(
        &self,
        now: Time,
        known: &Repositories,
        interface: InterfaceId,
    ) -> Vec<HelloLink> {
        let type_of = |main| match known.neighbourhood.link_to(main) {
            None => NeighbourType::Not,
            Some(_) if self.mprs.contains(&main) => NeighbourType::Mpr,
            Some(_) => NeighbourType::Symmetric,
        };
        let (here, elsewhere): (Vec<_>, Vec<_>) = known
            .links
            .iter()
            .partition(|(hop, _)| hop.interface == interface);
        let (mut listed, mut nodes) = (Vec::new(), BTreeSet::new());
        for (hop, link) in here.into_iter().chain(elsewhere) {
            let Some(link_type) = link.link_type(now) else {
                continue;
            };
            let (address, link_type) = match (hop.interface == interface, nodes.insert(link.main()))
            {
                (true, _) => (hop.address, link_type),
                (false, true) => (link.main(), LinkType::Unspecified),
                (false, false) => continue,
            };
            listed.push(HelloLink {
                address,
                link: link_type,
                neighbour: type_of(link.main()),
                metric: link.metric(),
            });
        }
        listed.sort_by_key(HelloLink::code);
        listed
    }

    /// Costs change only here, so that this node routes by those that the others know.
    fn emit_tc(&mut self, cx: &mut Context) {
        cx.choices.set_costs(cx.node, cx.known, |_| true);
        cx.known.update_links(cx.node.now, cx.settings);
        let (advertised, validity) = (self.advertised_set(cx), cx.settings.topology_hold_time);
        if advertised != self.advertised {
            (self.ansn, self.advertised) = (self.ansn.wrapping_add(1), advertised);
        }
        if !self.advertised.is_empty() {
            self.advertised_until = cx.node.now + validity;
        } else if self.advertised_until <= cx.node.now {
            return;
        }
        for neighbours in parts(&self.advertised) {
            let tc = Tc {
                ansn: self.ansn,
                has_metrics: cx.choices.has_costs(),
                neighbours,
            };
            self.emit(cx, None, validity, Body::Tc(tc));
        }
    }

    /// Sections 9.2 and 15.1.
    fn advertised_set(&self, cx: &Context) -> Vec<(Ipv4Addr, Metric)> {
        let near = &cx.known.neighbourhood;
        let is_redundant = |main| match cx.settings.tc_redundancy {
            _ if self.willingness == WILL_NEVER => false,
            0 => false,
            1 => self.mprs.contains(&main),
            _ => true,
        };
        let links = near
            .neighbours()
            .filter(|it| near.is_selector(it.main) || is_redundant(it.main));
        let metric = |cost| Metric {
            cost,
            ..Metric::HOP
        };
        links.map(|it| (it.main, metric(it.cost))).collect()
    }

    /// A message for one interface goes one hop, and any other is flooded.
    fn emit(
        &mut self,
        cx: &mut Context,
        only_on: Option<InterfaceId>,
        validity: Duration,
        body: Body,
    ) {
        let Some(originator) = self.main else {
            return;
        };
        self.message_sequence = self.message_sequence.wrapping_add(1);
        let message = Message {
            validity: TimeCode::at_least(validity),
            originator,
            ttl: if only_on.is_some() { 1 } else { u8::MAX },
            hop_count: 0,
            sequence: self.message_sequence,
            body,
        };
        cx.outbox.add_own(cx.node.now, only_on, &message);
    }
}

/// A list, divided among messages. An empty one still takes a message.
fn parts<T: Clone>(list: &[T]) -> Vec<Vec<T>> {
    match list {
        [] => vec![Vec::new()],
        _ => list.chunks(MAX_ADDRESSES).map(<[T]>::to_vec).collect(),
    }
}
