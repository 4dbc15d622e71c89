//! The rules that pass each question on to Python, as the numbers that `python/manet/_readings.py` reads.

use std::net::Ipv4Addr;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use manet_core::idea::{
    Candidate, Choice, Hop, HopByHopRule, Idea, LinkStateRule, Note, OnDemandRule, Own, Search,
    SymmetricNeighbour, Trip,
};
use manet_core::wire::Finite;
use manet_core::{LinkReadings, Neighbour};

use super::process::Python;
use super::{Description, Kind};
use crate::{Error, FIRST_ADDRESS};

/// The answer of `next_hop` that is neither a neighbour's index nor "no way".
const WAIT: f64 = -2.0;

/// In the order of `_host.py`.
#[derive(Clone, Copy)]
enum Method {
    LinkCost,
    RelaysRequest,
    NextHop,
    Beacon,
    HopDone,
    Trusts,
    ChooseRelays,
    ChooseWillingness,
}

const DURING: [&str; 8] = [
    "in link_cost",
    "in relays_request",
    "in next_hop",
    "in beacon",
    "in hop_done",
    "in trusts",
    "in choose_relays",
    "in choose_willingness",
];

/// One Python serves all nodes.
#[derive(Debug)]
pub(super) struct Shared {
    /// After a fault nothing more is asked.
    python: Mutex<Result<Python, String>>,
    pub has_failed: Arc<AtomicBool>,
    kind: Kind,
    is_defined: [bool; DURING.len()],
    instances: AtomicU32,
}

impl Shared {
    pub fn new(python: Python, description: &Description) -> Self {
        Self {
            python: Mutex::new(Ok(python)),
            has_failed: Arc::default(),
            kind: description.kind,
            is_defined: DURING.map(|during| {
                description
                    .methods
                    .iter()
                    .any(|method| during.ends_with(method))
            }),
            instances: AtomicU32::new(0),
        }
    }

    pub fn new_idea(self: &Arc<Self>) -> Idea {
        match self.kind {
            Kind::OnDemand => Idea::OnDemand(self.new_rule()),
            Kind::HopByHop => Idea::HopByHop(self.new_rule()),
            Kind::LinkState => Idea::LinkState(self.new_rule()),
        }
    }

    pub fn finish(&self) -> Result<(), Error> {
        self.python()
            .as_mut()
            .map(Python::end)
            .map_err(|fault| Error::Idea(fault.clone()))
    }

    fn new_rule(self: &Arc<Self>) -> Box<PythonRule> {
        let instance = self.instances.fetch_add(1, Ordering::Relaxed);
        Box::new(PythonRule {
            shared: self.clone(),
            instance,
        })
    }

    fn python(&self) -> MutexGuard<'_, Result<Python, String>> {
        self.python.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Python makes its instance at the first question, so a copy starts afresh.
#[derive(Debug)]
struct PythonRule {
    shared: Arc<Shared>,
    instance: u32,
}

impl PythonRule {
    /// Empty if the idea lacks the method, or has failed.
    fn ask(
        &self,
        method: Method,
        own: &Own,
        add_arguments: impl FnOnce(&mut Vec<f64>),
    ) -> Vec<f64> {
        if !self.shared.is_defined[method as usize] {
            return Vec::new();
        }
        let mut question = Vec::with_capacity(512);
        question.extend([
            f64::from(method as u8),
            self.instance.into(),
            node(own.address),
            own.now.as_nanos() as f64 / 1e9,
        ]);
        question.extend(own.position.into_iter().chain(own.velocity));
        question.extend([
            own.queue_length.into(),
            own.queue_capacity.into(),
            own.battery,
        ]);
        add_arguments(&mut question);
        let mut state = self.shared.python();
        let Ok(python) = state.as_mut() else {
            return Vec::new();
        };
        python
            .ask(&question, DURING[method as usize])
            .unwrap_or_else(|fault| {
                *state = Err(fault.to_string());
                self.shared.has_failed.store(true, Ordering::Relaxed);
                Vec::new()
            })
    }
}

fn node(address: Ipv4Addr) -> f64 {
    address.to_bits().wrapping_sub(FIRST_ADDRESS).into()
}

fn add_link(question: &mut Vec<f64>, link: &LinkReadings, notes: &[Note]) {
    let unheard = [f64::NEG_INFINITY, f64::NEG_INFINITY, 0.0];
    question.push(node(link.neighbour.address));
    question.extend(link.signal.map_or(unheard, |signal| {
        [signal.dbm, signal.mean_dbm, signal.trend]
    }));
    question.extend([link.age, link.silence].map(|span| span.as_secs_f64()));
    question.extend([link.acknowledged, link.failed, link.overheard].map(f64::from));
    for vector in [link.position, link.velocity] {
        question.extend(vector.unwrap_or([f64::NAN; 3]));
    }
    question.extend(
        [
            link.passed_on,
            link.missed,
            link.forged_replies,
            link.requests,
        ]
        .map(f64::from),
    );
    question.push(link.suspicion);
    question.push(notes.len() as f64);
    question.extend(
        notes
            .iter()
            .flat_map(|&(key, value)| [key.into(), value.get()]),
    );
}

fn add_neighbours(question: &mut Vec<f64>, neighbours: &[Candidate]) {
    for neighbour in neighbours {
        add_link(question, &neighbour.link, neighbour.notes);
    }
}

fn add_symmetric_neighbour(question: &mut Vec<f64>, neighbour: &SymmetricNeighbour) {
    add_link(question, &neighbour.link, &[]);
    question.extend([
        neighbour.willingness.into(),
        neighbour.reception,
        neighbour.reverse_reception.unwrap_or(f64::NAN),
        neighbour.reaches.len() as f64,
    ]);
    question.extend(neighbour.reaches.iter().copied().map(node));
}

impl OnDemandRule for PythonRule {
    fn copy(&self) -> Box<dyn OnDemandRule> {
        self.shared.new_rule()
    }

    fn link_cost(&mut self, own: &Own, link: &LinkReadings) -> f64 {
        let answer = self.ask(Method::LinkCost, own, |question| {
            add_link(question, link, &[])
        });
        answer.first().copied().unwrap_or(1.0)
    }

    fn relays_request(&mut self, own: &Own, link: &LinkReadings, search: &Search) -> bool {
        let answer = self.ask(Method::RelaysRequest, own, |question| {
            question.extend([
                node(search.source),
                node(search.destination),
                search.hops.into(),
                search.cost,
            ]);
            add_link(question, link, &[]);
        });
        answer != [0.0]
    }

    fn trusts(&mut self, own: &Own, link: &LinkReadings) -> Option<bool> {
        let answer = self.ask(Method::Trusts, own, |question| {
            add_link(question, link, &[])
        });
        answer.first().map(|&trusts| trusts != 0.0)
    }
}

impl HopByHopRule for PythonRule {
    fn copy(&self) -> Box<dyn HopByHopRule> {
        self.shared.new_rule()
    }

    fn next_hop(&mut self, own: &Own, trip: &mut Trip, neighbours: &[Candidate]) -> Choice {
        let answer = self.ask(Method::NextHop, own, |question| {
            let previous_hop = trip.previous_hop.map_or(-1.0, node);
            question.extend([
                node(trip.source),
                node(trip.destination),
                previous_hop,
                trip.ttl.into(),
            ]);
            question.extend(trip.destination_position.unwrap_or([f64::NAN; 3]));
            add_neighbours(question, neighbours);
        });
        match answer[..] {
            [WAIT] => Choice::Wait,
            [index] if index >= 0.0 => neighbours
                .get(index as usize)
                .map_or(Choice::NoWay, |chosen| {
                    Choice::Forward(chosen.link.neighbour)
                }),
            _ => Choice::NoWay,
        }
    }

    fn beacon(&mut self, own: &Own, neighbours: &[Candidate]) -> Vec<Note> {
        let answer = self.ask(Method::Beacon, own, |question| {
            add_neighbours(question, neighbours)
        });
        answer
            .as_chunks()
            .0
            .iter()
            .map(|&[key, value]| (key as u32, Finite::new(value)))
            .collect()
    }

    fn hop_done(&mut self, own: &Own, hop: &Hop) {
        self.ask(Method::HopDone, own, |question| {
            let acknowledged = f64::from(u8::from(hop.acknowledged));
            question.extend([
                node(hop.neighbour.address),
                node(hop.destination),
                acknowledged,
                hop.took.as_secs_f64(),
            ]);
        });
    }
}

impl LinkStateRule for PythonRule {
    fn copy(&self) -> Box<dyn LinkStateRule> {
        self.shared.new_rule()
    }

    fn has_costs(&self) -> bool {
        self.shared.is_defined[Method::LinkCost as usize]
    }

    fn link_cost(&mut self, own: &Own, neighbour: &SymmetricNeighbour) -> f64 {
        let answer = self.ask(Method::LinkCost, own, |question| {
            add_symmetric_neighbour(question, neighbour)
        });
        answer.first().copied().unwrap_or(1.0)
    }

    fn choose_relays(
        &mut self,
        own: &Own,
        neighbours: &[SymmetricNeighbour],
    ) -> Option<Vec<Neighbour>> {
        let answer = self.ask(Method::ChooseRelays, own, |question| {
            for neighbour in neighbours {
                add_symmetric_neighbour(question, neighbour);
            }
        });
        let (_count, indices) = answer.split_first()?;
        let chosen = indices
            .iter()
            .filter_map(|&index| neighbours.get(index as usize));
        Some(chosen.map(|neighbour| neighbour.link.neighbour).collect())
    }

    fn choose_willingness(&mut self, own: &Own) -> Option<u8> {
        let answer = self.ask(Method::ChooseWillingness, own, |_| {});
        answer.first().map(|&willingness| willingness as u8)
    }
}
