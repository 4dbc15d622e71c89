//! Measurements of each link, kept only for the protocols that ask for them.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::forecast::{Forecast, Reception};
use super::signal::Fit;
use super::watchdog::Evidence;
use crate::finite::Finite;
use crate::host::{LinkReadings, Neighbour};
use crate::store::FlatMap;
use crate::time::Time;
use crate::wire::{Message, Motion, OverheardPacket};

/// After this silence, a neighbour that is heard again has a new link.
const MEMORY: Duration = Duration::from_secs(5);
/// A frame predicts the signal of the next one only if that comes within this many seconds.
const PREDICTION_S: f64 = 0.5;
/// The watchdog blames only a relay whose link should last this many seconds.
const WATCHED_FOR_S: f64 = 1.0;

/// Turns the frames that a node decodes into [`LinkReadings`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Observations {
    links: FlatMap<Neighbour, Observed>,
    reception: Reception,
    evidence: Evidence,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Observed {
    first_heard: Time,
    last_heard: Time,
    signal: Option<Fit>,
    acknowledged: u32,
    failed: u32,
    overheard: u32,
    motion: Option<Motion>,
}

impl Observations {
    /// The radio has decoded a frame of `from`. It is `overheard` if it was for another node alone.
    pub fn frame(&mut self, now: Time, from: Neighbour, dbm: f64, overheard: bool) {
        let link = self.hear(now, from);
        let before = link.signal.map(|fit| fit.history(now));
        link.signal = Some(link.signal.unwrap_or_default().with(now, dbm));
        link.overheard = link.overheard.saturating_add(overheard.into());
        let recent = before.filter(|history| history.silence_s < PREDICTION_S);
        let expected = recent
            .map(|history| history.latest_dbm + history.slope.unwrap_or(0.0) * history.silence_s);
        self.reception.note(dbm, expected);
    }

    /// All zero for a neighbour that has not been heard.
    pub fn readings(&self, now: Time, neighbour: Neighbour) -> LinkReadings {
        let unheard = Observed::new(now);
        let link = self.links.get(neighbour).unwrap_or(&unheard);
        let record = self.evidence.get(neighbour.address);
        LinkReadings {
            neighbour,
            signal: link.signal.map(Fit::signal),
            age: now.since(link.first_heard),
            silence: now.since(link.last_heard),
            acknowledged: link.acknowledged,
            failed: link.failed,
            overheard: link.overheard,
            position: link.motion.map(|motion| motion.position.map(Finite::get)),
            velocity: link.motion.map(|motion| motion.velocity.map(Finite::get)),
            passed_on: record.map_or(0, |record| record.passed_on),
            missed: record.map_or(0, |record| record.missed),
            suspicion: record.map_or(0.0, |record| record.suspicion.get()),
            forged_replies: record.map_or(0, |record| record.forged_replies),
            requests: record.map_or(0, |record| record.requests(now)),
        }
    }

    /// The same for a node on any interface, or further away.
    pub(crate) fn readings_of(&self, now: Time, address: Ipv4Addr) -> LinkReadings {
        let mut heard = self.links.iter().map(|(neighbour, _)| neighbour);
        let neighbour = heard.find(|neighbour| neighbour.address == address);
        let interface = neighbour.map_or(0, |neighbour| neighbour.interface);
        self.readings(now, Neighbour { address, interface })
    }

    /// Whether the host has ever reported the strength of a frame.
    pub(crate) fn has_signals(&self) -> bool {
        self.reception.has_signals()
    }

    /// `None` without a recent frame.
    pub(crate) fn forecast(&self, now: Time, neighbour: Neighbour) -> Option<Forecast> {
        let fit = self.links.get(neighbour)?.signal;
        let recent = fit.filter(|fit| now.since(fit.updated()) < MEMORY)?;
        self.reception.forecast(&recent.history(now))
    }

    /// Seconds for which the link should work; `None` unless that rests on more than a guess.
    pub(crate) fn known_lifetime_s(&self, now: Time, neighbour: Neighbour) -> Option<f64> {
        let forecast = self.forecast(now, neighbour)?;
        (!forecast.is_guess).then_some(forecast.lasts_s)
    }

    /// A packet has come, which may say how its sender moves.
    pub(crate) fn packet(&mut self, now: Time, from: Neighbour, motion: Option<Motion>) {
        let link = self.hear(now, from);
        link.motion = motion.or(link.motion);
    }

    /// The neighbour has acknowledged a frame.
    pub fn acknowledged(&mut self, now: Time, by: Neighbour) {
        let link = self.hear(now, by);
        link.acknowledged = link.acknowledged.saturating_add(1);
    }

    /// The MAC has given up on a frame.
    pub fn failed(&mut self, to: Neighbour) {
        if let Some(link) = self.links.get_mut(to) {
            link.failed = link.failed.saturating_add(1);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.links.len() + self.evidence.len()
    }

    fn hear(&mut self, now: Time, from: Neighbour) -> &mut Observed {
        let is_alive = |link: &Observed| now.since(link.last_heard) < MEMORY;
        if !self.links.get(from).is_some_and(is_alive) {
            self.links.retain(|_, link| is_alive(link));
            *self.links.entry(from) = Observed::new(now);
        }
        let link = self.links.entry(from);
        link.last_heard = now;
        link
    }
}

/// The [evidence](super::watchdog).
impl Observations {
    /// `from` has sent a packet, to anyone.
    pub fn packet_sent(&mut self, now: Time, from: Neighbour, packet: &OverheardPacket) {
        match packet.message.map(Message::parse) {
            None => self.evidence.sent(now, from.address, packet),
            Some(Ok(Message::Request(search))) if search.originator == from.address => {
                self.evidence.excuse(from.address, search.destination);
            }
            Some(Ok(Message::Error(error))) => {
                for entry in error.unreachable {
                    self.evidence.excuse(from.address, entry.destination);
                }
            }
            Some(_) => {}
        }
    }

    /// `by` has acknowledged a packet. It is watched if it must pass that on, and its link is good enough to hear that.
    pub fn packet_taken(&mut self, now: Time, by: Neighbour, packet: &OverheardPacket) {
        let is_end = [packet.source, packet.destination].contains(&by.address);
        let is_clear =
            |link: Forecast| link.lasts_s >= WATCHED_FOR_S && link.margin_in_scatters >= 1.0;
        if packet.message.is_none()
            && !is_end
            && packet.ttl > 1
            && self.forecast(now, by).is_some_and(is_clear)
        {
            self.evidence.handed(now, by.address, packet);
        }
    }

    pub(crate) fn garbled(&mut self, now: Time) {
        self.evidence.garbled(now);
    }

    pub(crate) fn forged(&mut self, node: Ipv4Addr) {
        self.evidence.forged(node);
    }

    pub(crate) fn requested(&mut self, now: Time, originator: Ipv4Addr) {
        self.evidence.requested(now, originator);
    }

    pub(crate) fn clear_evidence(&mut self, node: Ipv4Addr) {
        self.evidence.clear_evidence(node);
    }

    pub(crate) fn has_new_evidence(&self) -> bool {
        self.evidence.has_changes()
    }

    pub(crate) fn take_new_evidence(&mut self) -> Option<Ipv4Addr> {
        self.evidence.take_changed()
    }
}

impl Observed {
    fn new(now: Time) -> Self {
        Self {
            first_heard: now,
            last_heard: now,
            ..Self::default()
        }
    }
}
