//! The link set: link sensing (section 7), link-layer notification (13) and hysteresis (14).

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use super::parameters::Settings;
use super::quality::Quality;
use crate::host::{InterfaceId, Neighbour};
use crate::time::Time;
use crate::wire::olsr::{Cost, Hello, LinkType, Metric, WILL_ALWAYS};

/// A full set takes no new links.
const CAPACITY: usize = 1024;

/// A link tuple (section 4.2.1), with what its HELLOs say of the node at the other end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Link {
    main: Ipv4Addr,
    willingness: u8,
    /// L_SYM_time, L_ASYM_time, L_LOST_LINK_time and L_time.
    symmetric_until: Time,
    heard_until: Time,
    lost_until: Time,
    until: Time,
    quality: Quality,
    /// Frames in a row that the MAC gave up on.
    failures: u32,
    /// The MAC's reports have broken it, and nothing has been heard since.
    is_broken: bool,
    /// Both are known only where an idea gives links a cost.
    cost: Option<Cost>,
    reverse_reception: Option<u8>,
}

/// A link that routes may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SymmetricLink {
    pub main: Ipv4Addr,
    pub hop: Neighbour,
    pub willingness: u8,
    pub cost: Cost,
}

/// A HELLO with what its headers say.
pub(super) struct ReceivedHello<'a> {
    pub from: Neighbour,
    pub packet_sequence: u16,
    pub originator: Ipv4Addr,
    pub valid_until: Time,
    pub hello: &'a Hello,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct LinkSet {
    links: BTreeMap<Neighbour, Link>,
    /// No link changes its state before this.
    next_update: Option<Time>,
}

impl Link {
    fn new(now: Time, received: &ReceivedHello, settings: &Settings) -> Self {
        let (sequence, interval) = (received.packet_sequence, received.hello.interval.span());
        Self {
            main: received.originator,
            willingness: 0,
            symmetric_until: Time::ZERO,
            heard_until: Time::ZERO,
            lost_until: Time::ZERO,
            until: Time::ZERO,
            quality: Quality::new(now, sequence, interval, settings.hysteresis),
            failures: 0,
            is_broken: false,
            cost: None,
            reverse_reception: None,
        }
    }

    pub fn main(&self) -> Ipv4Addr {
        self.main
    }

    pub fn willingness(&self) -> u8 {
        self.willingness
    }

    /// Sections 6.2 and 14.2. `None` if HELLOs leave the link out.
    pub fn link_type(&self, now: Time) -> Option<LinkType> {
        if self.lost_until > now {
            Some(LinkType::Lost)
        } else if self.quality.is_pending() {
            None
        } else if self.symmetric_until > now {
            Some(LinkType::Symmetric)
        } else if self.heard_until > now {
            Some(LinkType::Asymmetric)
        } else {
            Some(LinkType::Lost)
        }
    }

    pub fn is_symmetric(&self, now: Time) -> bool {
        self.link_type(now) == Some(LinkType::Symmetric)
    }

    pub fn has_cost(&self) -> bool {
        self.cost.is_some()
    }

    pub fn metric(&self) -> Metric {
        Metric {
            cost: self.cost.unwrap_or(Cost::HOP),
            reception: (self.reception() * 255.0).round() as u8,
        }
    }

    pub fn reception(&self) -> f64 {
        self.quality.reception()
    }

    /// How well our packets arrive, as the neighbour has reported it.
    pub fn reverse_reception(&self) -> Option<f64> {
        self.reverse_reception.map(|it| f64::from(it) / 255.0)
    }

    /// Section 14.3: a link that turns pending is advertised as lost for a while.
    fn judge(&mut self, now: Time, settings: &Settings, change: impl FnOnce(&mut Quality)) {
        let was_pending = self.quality.is_pending();
        change(&mut self.quality);
        if self.quality.is_pending() && !was_pending {
            self.lost_until = self.until.min(now + settings.neighbour_hold_time);
        }
    }

    fn next_change(&self, now: Time, settings: &Settings) -> Option<Time> {
        let loss = settings.hysteresis.and(self.quality.next_loss());
        let times = [self.symmetric_until, self.lost_until, self.until];
        times.into_iter().chain(loss).filter(|&it| it > now).min()
    }
}

impl LinkSet {
    /// Any OLSR packet has come. It ends a loss that the MAC has reported, as it does under rule 1
    /// of section 14.3: frames also fail on a link that is only busy.
    pub fn on_packet(&mut self, now: Time, from: Neighbour, sequence: u16, settings: &Settings) {
        let Some(link) = self.links.get_mut(&from) else {
            return;
        };
        let before = link.link_type(now);
        link.judge(now, settings, |quality| {
            quality.on_packet(now, sequence, settings.hysteresis);
        });
        link.is_broken = false;
        if !link.quality.is_pending() {
            link.lost_until = Time::ZERO;
        }
        if link.link_type(now) != before {
            self.next_update = Some(now);
        }
    }

    /// Section 7.1.1. `own` is the address of the interface that has received it.
    pub fn on_hello(
        &mut self,
        now: Time,
        own: Ipv4Addr,
        received: &ReceivedHello,
        settings: &Settings,
    ) {
        if self.links.len() >= CAPACITY && !self.links.contains_key(&received.from) {
            return;
        }
        let (hello, valid_until) = (received.hello, received.valid_until);
        let link = self.links.entry(received.from);
        let link = link.or_insert_with(|| Link::new(now, received, settings));
        link.main = received.originator;
        link.willingness = hello.willingness.min(WILL_ALWAYS);
        link.quality.set_hello_interval(hello.interval.span());
        link.heard_until = valid_until;
        for listed in hello.links.iter().filter(|listed| listed.address == own) {
            match listed.link {
                LinkType::Unspecified => {}
                LinkType::Lost => link.symmetric_until = Time::ZERO,
                LinkType::Asymmetric | LinkType::Symmetric => {
                    link.symmetric_until = valid_until;
                    link.until = valid_until + settings.neighbour_hold_time;
                    link.reverse_reception = hello.has_metrics.then_some(listed.metric.reception);
                }
            }
        }
        link.until = link.until.max(valid_until);
        self.next_update = Some(now);
    }

    pub fn on_success(&mut self, to: Neighbour) {
        if let Some(link) = self.links.get_mut(&to) {
            link.failures = 0;
        }
    }

    /// Section 13: the MAC has given up on a frame. Says whether that breaks a symmetric link.
    pub fn on_failure(&mut self, now: Time, to: Neighbour, settings: &Settings) -> bool {
        let (Some(link), Some(limit)) = (self.links.get_mut(&to), settings.link_failure_limit)
        else {
            return false;
        };
        link.failures = link.failures.saturating_add(1);
        if link.failures < limit {
            return false;
        }
        let was_symmetric = link.is_symmetric(now);
        link.lost_until = now + settings.neighbour_hold_time;
        (link.until, link.is_broken) = (link.lost_until, true);
        self.next_update = Some(now);
        was_symmetric
    }

    pub fn set_cost(&mut self, now: Time, to: Neighbour, cost: Cost) {
        if let Some(link) = self.links.get_mut(&to) {
            link.cost = Some(cost);
            self.next_update = Some(now);
        }
    }

    pub fn remove_interface(&mut self, now: Time, id: InterfaceId) {
        self.links.retain(|hop, _| hop.interface != id);
        self.next_update = Some(now);
    }

    /// Lets time pass. Returns the symmetric links, in their order, if they may have changed.
    pub fn update(&mut self, now: Time, settings: &Settings) -> Option<Vec<SymmetricLink>> {
        self.next_update.filter(|&due| due <= now)?;
        self.links.retain(|_, link| link.until > now);
        let mut symmetric = Vec::with_capacity(self.links.len());
        for (&hop, link) in &mut self.links {
            link.judge(now, settings, |quality| {
                quality.count_silence(now, settings.hysteresis);
            });
            symmetric.extend(link.is_symmetric(now).then(|| SymmetricLink {
                main: link.main,
                hop,
                willingness: link.willingness,
                cost: link.cost.unwrap_or(Cost::HOP),
            }));
        }
        let changes = self
            .links
            .values()
            .filter_map(|link| link.next_change(now, settings));
        self.next_update = changes.min();
        symmetric.sort_unstable();
        Some(symmetric)
    }

    pub fn deadline(&self) -> Option<Time> {
        self.next_update
    }

    pub fn is_broken(&self, hop: Neighbour) -> bool {
        self.links.get(&hop).is_some_and(|link| link.is_broken)
    }

    pub fn get(&self, hop: Neighbour) -> Option<&Link> {
        self.links.get(&hop)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Neighbour, &Link)> {
        self.links.iter().map(|(&hop, link)| (hop, link))
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }
}
