//! The evidence that a node has of how others behave. The watchdog is that of Marti, Giuli, Lai and
//! Baker (2000), except that every listener takes part, not only a packet's sender.

use std::collections::VecDeque;
use std::net::Ipv4Addr;
use std::time::Duration;

use crate::finite::Finite;
use crate::store::FlatMap;
use crate::time::Time;
use crate::wire::OverheardPacket;

/// How long a relay may keep a packet while it sends nothing to the packet's destination.
const FORWARDING_TIMEOUT: Duration = Duration::from_secs(1);
/// After this, a packet that waits in a busy relay counts neither way.
const LONGEST_WAIT: Duration = Duration::from_secs(3);
/// A miss adds one to the suspicion, so it grows if more than a fifth of the packets are missed.
const CREDIT_FOR_PASSING: f64 = 0.25;
/// A queue of this many packets is a sign of congestion, in which honest relays lose packets too.
pub(crate) const CONGESTED: usize = 4;
/// A relay that is not congested passes a packet on within this time.
const FORWARDING_TIME: Duration = Duration::from_millis(30);
const MAX_SUSPICION: f64 = 20.0;
const REQUEST_WINDOW: Duration = Duration::from_secs(1);
const MAX_NODES: usize = 4096;
const MAX_PACKETS: usize = 256;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Evidence {
    records: FlatMap<Ipv4Addr, Record>,
    /// The nodes whose record has changed since someone last asked.
    changed: Vec<Ipv4Addr>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Record {
    pub passed_on: u32,
    pub missed: u32,
    pub suspicion: Finite,
    pub forged_replies: u32,
    requests: u32,
    requests_until: Time,
    /// Oldest first.
    packets: VecDeque<Watched>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Watched {
    key: Key,
    at: Time,
    /// One that has gone on is remembered, since its sender may repeat the frame.
    is_awaited: bool,
    /// The relay was congested or a frame was garbled, so it is no miss if this one is lost.
    is_excused: bool,
}

/// Destination, source, identification and fragment offset.
type Key = (Ipv4Addr, Ipv4Addr, u16, u16);

fn key_of(packet: &OverheardPacket) -> Key {
    (
        packet.destination,
        packet.source,
        packet.identification,
        packet.fragment_offset,
    )
}

impl Evidence {
    pub fn get(&self, node: Ipv4Addr) -> Option<&Record> {
        self.records.get(node)
    }

    pub fn len(&self) -> usize {
        let packets = self.records.values().map(|record| record.packets.len());
        self.records.len() + packets.sum::<usize>()
    }

    pub fn has_changes(&self) -> bool {
        !self.changed.is_empty()
    }

    pub fn take_changed(&mut self) -> Option<Ipv4Addr> {
        self.changed.pop()
    }

    /// `relay` has acknowledged a packet, and should be heard passing it on.
    pub fn handed(&mut self, now: Time, relay: Ipv4Addr, packet: &OverheardPacket) {
        self.update(relay, |record| {
            record.close_overdue(now);
            record.remember(now, key_of(packet), true);
        });
    }

    pub fn sent(&mut self, now: Time, relay: Ipv4Addr, packet: &OverheardPacket) {
        self.update(relay, |record| record.pass_on(now, key_of(packet)));
    }

    /// The relay has said that it has no route there.
    pub fn excuse(&mut self, relay: Ipv4Addr, destination: Ipv4Addr) {
        if let Some(record) = self.records.get_mut(relay) {
            record.packets.retain(|other| other.key.0 != destination);
        }
    }

    /// The garbled frame may have been any packet that a relay was about to pass on.
    pub fn garbled(&mut self, now: Time) {
        for (_, record) in self.records.iter_mut() {
            let newest = record.packets.iter_mut().rev();
            let due = newest.take_while(|packet| now.since(packet.at) < FORWARDING_TIME);
            due.for_each(|packet| packet.is_excused = true);
        }
    }

    pub fn forged(&mut self, node: Ipv4Addr) {
        self.update(node, |record| {
            record.forged_replies = record.forged_replies.saturating_add(1);
        });
    }

    pub fn requested(&mut self, now: Time, originator: Ipv4Addr) {
        self.update(originator, |record| {
            record.requests = record.requests(now).saturating_add(1);
            if record.requests == 1 {
                record.requests_until = now + REQUEST_WINDOW;
            }
        });
    }

    pub fn clear_evidence(&mut self, node: Ipv4Addr) {
        if let Some(record) = self.records.get_mut(node) {
            *record = Record::default();
        }
    }

    fn update(&mut self, node: Ipv4Addr, change: impl FnOnce(&mut Record)) {
        if self.records.len() >= MAX_NODES && !self.records.contains(node) {
            self.records
                .retain(|_, record| record.suspicion.get() > 0.0 || record.forged_replies > 0);
            if self.records.len() >= MAX_NODES {
                return;
            }
        }
        let record = self.records.entry(node);
        let evidence = |record: &Record| (record.suspicion, record.forged_replies, record.requests);
        let before = evidence(record);
        change(record);
        if evidence(record) != before && !self.changed.contains(&node) {
            self.changed.push(node);
        }
    }
}

impl Record {
    /// Those that the node has started in the present second.
    pub fn requests(&self, now: Time) -> u32 {
        self.requests * u32::from(now < self.requests_until)
    }

    fn remember(&mut self, now: Time, key: Key, is_awaited: bool) {
        while let Some(oldest) = self.packets.front()
            && (now.since(oldest.at) > LONGEST_WAIT || self.packets.len() >= MAX_PACKETS)
        {
            self.packets.pop_front();
        }
        if self.packets.iter().all(|other| other.key != key) {
            self.packets.push_back(Watched {
                key,
                at: now,
                is_awaited,
                is_excused: false,
            });
        }
    }

    /// Queues keep their order, so earlier packets for the same destination are gone.
    fn pass_on(&mut self, now: Time, key: Key) {
        let is_it = |other: &Watched| other.key == key && other.is_awaited;
        if let Some(place) = self.packets.iter().position(is_it) {
            let queued = self.packets.range(place..).filter(|it| it.is_awaited);
            if queued.count() >= CONGESTED {
                self.packets.iter_mut().for_each(|it| it.is_excused = true);
            }
            self.close(place, |other| other.key.0 == key.0);
            self.passed_on = self.passed_on.saturating_add(1);
            self.suspect(-CREDIT_FOR_PASSING);
            self.packets.remove(place);
        }
        self.remember(now, key, false);
    }

    /// Counts the packets that the relay has kept too long as missed. This runs only when the relay
    /// is heard, so one that has left or failed is not blamed.
    fn close_overdue(&mut self, now: Time) {
        let is_recent = |packet: &Watched| now.since(packet.at) < FORWARDING_TIMEOUT;
        let sent = self
            .packets
            .iter()
            .filter(|p| !p.is_awaited && is_recent(p));
        let served: Vec<_> = sent.map(|packet| packet.key.0).collect();
        let old = self.packets.partition_point(|packet| !is_recent(packet));
        self.close(old, |packet| {
            !served.contains(&packet.key.0) && now.since(packet.at) <= LONGEST_WAIT
        });
    }

    /// Of the first `count` packets, counts those as missed that are awaited and `gone`.
    fn close(&mut self, count: usize, gone: impl Fn(&Watched) -> bool) {
        for place in 0..count {
            let packet = &mut self.packets[place];
            if packet.is_awaited && gone(packet) {
                packet.is_awaited = false;
                if !packet.is_excused {
                    self.missed = self.missed.saturating_add(1);
                    self.suspect(1.0);
                }
            }
        }
    }

    fn suspect(&mut self, step: f64) {
        self.suspicion = Finite::new((self.suspicion.get() + step).clamp(0.0, MAX_SUSPICION));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RELAY: Ipv4Addr = Ipv4Addr::new(10, 0, 0, 2);
    const DESTINATION: Ipv4Addr = Ipv4Addr::new(10, 0, 0, 3);

    fn at(millis: u64) -> Time {
        Time::ZERO + Duration::from_millis(millis)
    }

    fn packet(identification: u16) -> OverheardPacket<'static> {
        OverheardPacket {
            source: Ipv4Addr::new(10, 0, 0, 1),
            destination: DESTINATION,
            identification,
            fragment_offset: 0,
            ttl: 9,
            message: None,
        }
    }

    /// The relay has taken that many packets at time zero.
    fn handed(count: u16) -> Evidence {
        let mut evidence = Evidence::default();
        (0..count).for_each(|number| evidence.handed(at(0), RELAY, &packet(number)));
        evidence
    }

    /// Passed on, missed, and the suspicion.
    fn tally(evidence: &Evidence) -> (u32, u32, f64) {
        let record = evidence.get(RELAY).unwrap();
        (record.passed_on, record.missed, record.suspicion.get())
    }

    #[test]
    fn a_packet_that_goes_on_counts_once_however_often_its_frames_are_repeated() {
        let mut evidence = handed(1);
        for time in [5, 10] {
            evidence.sent(at(time), RELAY, &packet(0));
            evidence.handed(at(time), RELAY, &packet(0));
        }
        evidence.handed(at(2000), RELAY, &packet(1));
        assert_eq!(
            (tally(&evidence), evidence.has_changes()),
            ((1, 0, 0.0), false)
        );
    }

    #[test]
    fn packets_that_a_later_one_overtakes_are_missed() {
        let mut evidence = handed(3);
        evidence.sent(at(5), RELAY, &packet(2));
        assert_eq!(tally(&evidence), (1, 2, 1.75));
        assert_eq!(
            [evidence.take_changed(), evidence.take_changed()],
            [Some(RELAY), None]
        );
    }

    #[test]
    fn a_kept_packet_is_missed_after_one_second_but_not_after_a_long_silence() {
        for (time, missed) in [(999, 0), (1000, 1), (3000, 1), (3001, 0)] {
            let mut evidence = handed(1);
            evidence.handed(at(time), RELAY, &packet(1));
            assert_eq!(tally(&evidence).1, missed, "{time}");
        }
    }

    #[test]
    fn a_long_queue_a_collision_or_a_route_error_excuses_a_loss() {
        let missed = |count, event: fn(&mut Evidence)| {
            let mut evidence = handed(count);
            event(&mut evidence);
            evidence.sent(at(50), RELAY, &packet(1));
            tally(&evidence).1
        };
        assert_eq!([4, 5].map(|count| missed(count, |_| {})), [1, 0]);
        assert_eq!(missed(2, |it| it.garbled(at(29))), 0);
        assert_eq!(missed(2, |it| it.garbled(at(30))), 1);
        assert_eq!(missed(2, |it| it.excuse(RELAY, DESTINATION)), 0);
        assert_eq!(missed(2, |it| it.excuse(RELAY, RELAY)), 1);
    }

    #[test]
    fn suspicion_has_a_ceiling_and_can_be_cleared() {
        let mut evidence = handed(40);
        evidence.handed(at(1000), RELAY, &packet(40));
        assert_eq!(tally(&evidence), (0, 40, 20.0));
        evidence.clear_evidence(RELAY);
        assert_eq!(tally(&evidence), (0, 0, 0.0));
    }

    #[test]
    fn requests_count_for_one_second_from_the_first() {
        let mut evidence = Evidence::default();
        let counts = [0, 500, 999, 1000].map(|time| {
            evidence.requested(at(time), RELAY);
            evidence.get(RELAY).unwrap().requests(at(time))
        });
        assert_eq!(counts, [1, 2, 3, 1]);
    }
}
