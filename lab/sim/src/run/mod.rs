//! The Rust side of a simulation in progress: it answers C++ and passes events to the books.

mod data;
mod frames;
mod nodes;
mod outcome;
mod routing;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use manet_scenario::link::LinkModel;
use manet_scenario::{Node, Scenario, World};

use crate::airtime::Airtime;
use crate::bridge::{AttackPlan, Cause, Family, Plan, now};
use crate::broadcasts::Broadcasts;
use crate::energy::Meter;
use crate::film::Camera;
use crate::flow_paths::FlowPaths;
use crate::ledger::Ledger;
use crate::link_table::LinkTable;
use crate::neighbours::Neighbours;
use crate::observation_table::ObservationTable;
use crate::tally::{FlowCounts, Tally};
use crate::topology::Topology;
use crate::traffic::{Traffic, type_of_service};
use crate::verdicts::Verdicts;

pub(crate) struct Run {
    topology: Topology,
    earshot: Neighbours,
    meters: Vec<Meter>,
    traffic: Traffic,
    /// By class.
    types_of_service: Vec<u8>,
    broadcasts: Broadcasts,
    ledger: Ledger,
    tally: Tally,
    airtime: Airtime,
    attack: AttackPlan,
    verdicts: Verdicts,
    links: Option<LinkTable>,
    observations: Option<ObservationTable>,
    camera: Option<Camera>,
    /// Of the errors in readings of the signal.
    seed: u64,
    is_ours: bool,
    should_abort: Arc<AtomicBool>,
}

impl Run {
    /// Only our own protocols take frames back from the MAC, and report their paths.
    pub fn new(
        scenario: &Scenario,
        world: &World,
        plan: &Plan,
        film: Option<[f64; 2]>,
        should_abort: Arc<AtomicBool>,
    ) -> Self {
        let (family, attack) = (plan.routing.family, plan.attack.clone());
        let is_ours = family == Family::Manet;
        let (nodes, traffic) = (world.nodes.len(), Traffic::new(world));
        let mut tally = Tally::new(nodes, world.duration, scenario.output.sample_interval);
        tally.flow_paths = is_ours.then(|| FlowPaths::new(&world.flows));
        tally.refused_frames = plan.back_pressure.is_on.then_some(0);
        tally.flows = vec![FlowCounts::default(); traffic.flows().len()];
        tally.class_bytes = vec![vec![0; tally.intervals.len()]; scenario.classes.len()];
        let links = LinkModel::new(scenario, world);
        let earshot = match scenario.radio.nakagami_m {
            // Fading has no greatest distance, and draws a number for every receiver.
            Some(_) => Neighbours::within(f64::INFINITY),
            None => Neighbours::within(links.earshot() + 1.0),
        };
        let mut topology = Topology::new(world.nodes.clone(), links);
        if attack.kind != "flooding" {
            topology.avoid(attack.nodes.clone(), attack.start_ns..attack.stop_ns);
        }
        let ledger = Ledger::new(nodes, is_ours).with_late_copies(family == Family::Dsr);
        let queue_lengths = plan
            .radio
            .transceivers
            .iter()
            .map(|it| it.queue_length as usize);
        let camera = |span| Camera::new(span, world, queue_lengths.collect());
        let meter = |node: &Node| Meter::new(&scenario.groups[node.group].battery);
        let classes = 0..scenario.classes.len();
        Self {
            topology,
            earshot,
            meters: world.nodes.iter().map(meter).collect(),
            traffic,
            types_of_service: classes
                .map(|class| type_of_service(scenario, class))
                .collect(),
            broadcasts: Broadcasts::new(world, &attack),
            ledger: ledger.with_clock(now),
            airtime: Airtime::new(nodes),
            verdicts: Verdicts::new(&attack),
            attack,
            links: plan.links.then(|| LinkTable::new(nodes)),
            observations: plan
                .observations
                .then(|| ObservationTable::new(nodes, tally.step_ns)),
            camera: film.map(camera),
            tally,
            seed: u64::from(plan.seed) << 32 | plan.run,
            is_ours,
            should_abort,
        }
    }

    /// Whether a user's idea has failed, so that the rest need not be simulated.
    pub fn should_abort(&self) -> bool {
        self.should_abort.load(Ordering::Relaxed)
    }

    /// Only a run that is filmed asks for the time.
    fn film(&mut self, record: impl FnOnce(&mut Camera, i64)) {
        if let Some(camera) = &mut self.camera {
            record(camera, now());
        }
    }

    fn film_queue(&mut self, node: u32) {
        let packets = self.ledger.queue_length(node);
        self.film(|camera, now| camera.queue(node, packets, now));
    }

    /// Whatever a node that is off loses, it loses for that reason.
    fn cause_at(&self, node: u32, cause: Cause) -> Cause {
        if self.topology.is_alive(node) {
            cause
        } else {
            Cause::DeadNode
        }
    }
}
