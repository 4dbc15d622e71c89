//! The flows and broadcasts of a class.

use super::{Draft, IfAttacker, Pools};
use crate::limits::{MAX_FLOWS, MAX_PACKETS};
use crate::model::{Class, Ends, TrafficKind};
use crate::random::{Purpose, Random};
use crate::{Broadcast, Flow, FlowKind, Gaps, Pace, SettingError};
use std::collections::{BTreeMap, BTreeSet};

/// How a class pairs its sources with its destinations.
enum Pairing {
    Listed(Vec<[u32; 2]>),
    Random { count: usize },
    FromEachSource,
    ToEachDestination,
}

/// The ends of a flow, and the times between which it runs. A broadcast has its source twice.
#[derive(Clone, Copy)]
struct Span {
    ends: [u32; 2],
    start: f64,
    stop: f64,
}

impl Draft<'_> {
    /// Asking for more flows leaves the earlier ones as they are, so a sweep only adds load.
    pub(super) fn add_flows(&mut self, number: usize) -> Result<Pools, SettingError> {
        let class = &self.scenario.classes[number];
        let ends = class.traffic.kind.ends().expect("this kind has flows");
        let sides = self.sides_of(class)?;
        let pairing = self.pairing(class, ends, &sides)?;
        let pools = Pools {
            spared: pairing.spared(&sides),
            sides,
        };
        self.require_nodes(2, class)?;
        let mut spans = self.spans(class, ends, &pairing, &pools.sides);
        if self.runs_while_present(class) {
            let fit = |(index, span)| self.fit_to_stays(class, index, span, &pools);
            spans = (1..).zip(spans).filter_map(fit).collect();
        }
        if spans.is_empty() && ends.count != Some(0) {
            return Err(self.empty_class(class));
        }
        for (index, span) in (0..).zip(spans) {
            self.add_flow(number, index, span);
        }
        self.check_load(class)?;
        Ok(pools)
    }

    fn pairing(
        &self,
        class: &Class,
        ends: &Ends,
        sides: &[Vec<u32>; 2],
    ) -> Result<Pairing, SettingError> {
        let has_named_destinations = !ends.parties.to.is_empty() && class.audience().is_none();
        Ok(match ends.count {
            _ if !ends.pairs.is_empty() => Pairing::Listed(self.listed_pairs(class, ends)?),
            Some(count) => Pairing::Random {
                count: count as usize,
            },
            None if sides[0].len() == 1 && has_named_destinations => Pairing::ToEachDestination,
            None => Pairing::FromEachSource,
        })
    }

    fn listed_pairs(&self, class: &Class, ends: &Ends) -> Result<Vec<[u32; 2]>, SettingError> {
        let key = self.scenario.class_key(class, "pairs");
        let pair = |[source, destination]: &[_; 2]| {
            let pair = [
                self.roster.one(&key, source)?,
                self.roster.one(&key, destination)?,
            ];
            let refusal = || {
                SettingError::new(
                    &key,
                    format!("[{source}, {destination}]"),
                    "two different nodes",
                )
            };
            (pair[0] != pair[1]).then_some(pair).ok_or_else(refusal)
        };
        ends.pairs.iter().map(pair).collect()
    }

    fn spans(
        &self,
        class: &Class,
        ends: &Ends,
        pairing: &Pairing,
        sides: &[Vec<u32>; 2],
    ) -> Vec<Span> {
        let [mut sources, destinations] = sides.each_ref().map(|side| self.present(side, class));
        sources.retain(|source| destinations.iter().any(|other| other != source));
        let mut random = self.streams_of(class).get(Purpose::Flows, 0);
        // Every node is a source once before any is twice.
        let order = random.permutation(sources.len() as u32);
        let count = match pairing {
            Pairing::Listed(pairs) => pairs.len(),
            _ if sources.is_empty() => 0,
            Pairing::Random { count } => *count,
            Pairing::FromEachSource => sources.len(),
            Pairing::ToEachDestination => destinations.len(),
        };
        let (starts, stop) = (
            self.scenario.traffic_start(&ends.parties),
            self.scenario.traffic_stop(class),
        );
        let (mut partners, is_broadcast) =
            (Partners::among(&destinations), class.audience().is_some());
        let span = |index: usize| {
            let start = random.uniform(starts);
            let source = match pairing {
                Pairing::Listed(pairs) => pairs[index][0],
                Pairing::Random { .. } => sources[order[index % order.len()] as usize],
                Pairing::FromEachSource => sources[index],
                Pairing::ToEachDestination => sources[0],
            };
            let destination = match pairing {
                _ if is_broadcast => source,
                Pairing::Listed(pairs) => pairs[index][1],
                Pairing::ToEachDestination => destinations[index],
                _ => partners.draw(source, &mut random),
            };
            let ends = [source, destination];
            (is_broadcast || source != destination).then_some(Span { ends, start, stop })
        };
        (0..count).filter_map(span).collect()
    }

    /// Shortens a flow to the time when both its ends are there. Where they never are, its random
    /// ends are drawn again, and a flow that a node has only for being in a group is left out.
    fn fit_to_stays(&self, class: &Class, index: u32, span: Span, pools: &Pools) -> Option<Span> {
        const ATTEMPTS: usize = 10_000;
        let is_broadcast = class.audience().is_some();
        let is_random = pools.spared.map(|spared| spared == IfAttacker::DrawAgain);
        let mut random = self.streams_of(class).get(Purpose::Flows, index);
        let draw_again = |_| {
            let [source, destination] = [0, 1].map(|side| match &pools.sides[side] {
                pool if is_random[side] => pool[random.below(pool.len() as u32) as usize],
                _ => span.ends[side],
            });
            [source, if is_broadcast { source } else { destination }]
        };
        let attempts = if is_random.contains(&true) {
            ATTEMPTS
        } else {
            0
        };
        let mut candidates = [span.ends].into_iter().chain((0..attempts).map(draw_again));
        let fitted = candidates.find_map(|ends| {
            let [one, other] = ends.map(|end| self.world.nodes[end as usize].stay());
            let start = span.start.max(one[0]).max(other[0]);
            let stop = span.stop.min(one[1]).min(other[1]);
            let is_flow = is_broadcast || ends[0] != ends[1];
            (is_flow && start < stop).then_some(Span { ends, start, stop })
        });
        fitted.or((!pools.spared.contains(&IfAttacker::LeaveOut)).then_some(span))
    }

    fn add_flow(&mut self, number: usize, index: u32, span: Span) {
        let class = &self.scenario.classes[number];
        let Span {
            ends: [source, destination],
            start,
            stop,
        } = span;
        let streams = self.streams_of(class);
        let pace = |gaps, packets_per_second: f64| Pace {
            interval: 1.0 / packets_per_second,
            gaps,
            seed: streams.get(Purpose::Gaps, index).bits(),
        };
        let (packet_size, kind) = match &class.traffic.kind {
            TrafficKind::Ftp(ftp) => (ftp.packet_size, FlowKind::Ftp { window: None }),
            kind => {
                let gaps = match kind {
                    TrafficKind::Poisson(_) => Gaps::Exponential,
                    TrafficKind::OnOff(it) => Gaps::OnOff {
                        on: it.on_time,
                        off: it.off_time,
                    },
                    _ => Gaps::Constant,
                };
                let datagrams = kind.datagrams().expect("the other kinds have no flows");
                (
                    datagrams.packet_size,
                    FlowKind::Udp(pace(gaps, datagrams.packets_per_second)),
                )
            }
        };
        let (Some(audience), FlowKind::Udp(pace)) = (class.audience(), kind) else {
            return self.world.flows.push(Flow {
                class: number,
                source,
                destination,
                start,
                stop,
                packet_size,
                max_packets: None,
                kind,
            });
        };
        // Nobody repeats a broadcast, so sources that started together would collide for ever.
        let mut random = streams.get(Purpose::Phases, index);
        let phase = random.unit() * pace.interval.min(stop - start);
        self.world.broadcasts.push(Broadcast {
            class: number,
            source,
            audience,
            start: start + phase,
            stop,
            packet_size,
            pace,
            seed: random.bits(),
        });
    }

    fn check_load(&self, class: &Class) -> Result<(), SettingError> {
        let key = |own| self.scenario.class_key(class, own);
        let (flows, packets) = (self.world.flow_count(), self.world.expected_packets());
        if flows > MAX_FLOWS as usize {
            let (value, allowed) = (
                format!("such that there are {flows} flows"),
                format!("low enough for at most {MAX_FLOWS} in all classes"),
            );
            return Err(SettingError::new(key("count"), value, allowed));
        }
        match class.traffic.kind.datagrams() {
            Some(datagrams) if packets > MAX_PACKETS as f64 => Err(SettingError::new(
                key("packets_per_second"),
                datagrams.packets_per_second,
                format!("low enough for at most {MAX_PACKETS} packets in a run, not {packets:.0}"),
            )),
            _ => Ok(()),
        }
    }
}

impl Pairing {
    fn spared(&self, sides: &[Vec<u32>; 2]) -> [IfAttacker; 2] {
        use IfAttacker::{DrawAgain, LeaveOut, Refuse};
        let choices = match self {
            Self::Listed(_) => [Refuse; 2],
            Self::Random { .. } => [DrawAgain; 2],
            Self::FromEachSource => [LeaveOut, DrawAgain],
            Self::ToEachDestination => [Refuse, LeaveOut],
        };
        [0, 1].map(|side| {
            if sides[side].len() == 1 {
                Refuse
            } else {
                choices[side]
            }
        })
    }
}

/// Draws destinations. A source gets one again only when it has had them all.
struct Partners<'a> {
    destinations: &'a [u32],
    places: BTreeMap<u32, u32>,
    taken: BTreeMap<u32, BTreeSet<u32>>,
}

impl<'a> Partners<'a> {
    fn among(destinations: &'a [u32]) -> Self {
        let places = destinations.iter().copied().zip(0..).collect();
        Self {
            destinations,
            places,
            taken: BTreeMap::new(),
        }
    }

    fn draw(&mut self, source: u32, random: &mut Random) -> u32 {
        let all = self.destinations.len() as u32;
        let (first, others) = match self.places.get(&source) {
            Some(own) => (own + 1, all - 1),
            None => (0, all),
        };
        let taken = self.taken.entry(source).or_default();
        if taken.len() == others as usize {
            taken.clear();
        }
        loop {
            let destination = self.destinations[((first + random.below(others)) % all) as usize];
            if taken.insert(destination) {
                return destination;
            }
        }
    }
}
