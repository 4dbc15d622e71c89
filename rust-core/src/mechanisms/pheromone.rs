//! The next hop is the one that an ant would most likely take: Qiu, Tang and Wang (2025).

use std::cmp::Ordering;
use std::time::Duration;

use super::runner_up::RunnerUp;
use super::{Advert, Mechanisms, Node, Pacing, Scoring, disjoint};
use crate::config::common::MAX_JITTER;
use crate::config::{Config, Kind, Parameter, Value};
use crate::finite::Finite;
use crate::metrics::pheromone::{blend, log_weight, probability};
use crate::table::{Path, Score, Trail};
use crate::wire::{Extensions, Scent};

pub(crate) static PARAMETERS: &[&Parameter] = &[&ALPHA, &BETA, &RHO, &REPLY_DELAY];

const EXPONENT: Kind = Kind::Real {
    min: 0.0,
    max: 100.0,
};

static ALPHA: Parameter = Parameter::new(
    "Alpha",
    EXPONENT,
    Value::Real(2.0),
    "Exponent of the pheromone in equation 6",
);
static BETA: Parameter = Parameter::new(
    "Beta",
    EXPONENT,
    Value::Real(1.0),
    "Exponent of 1 / distance in equation 6",
);
static RHO: Parameter = Parameter::new(
    "Rho",
    Kind::SHARE,
    Value::Real(0.3),
    "Weight of a relay's own pheromone against the one that it passes on",
);
static REPLY_DELAY: Parameter = Parameter::derived(
    "ReplyDelay",
    Kind::DELAY,
    "3 x MaxJitter",
    |c| Value::Span(3 * c.span(&MAX_JITTER)),
    "Wait before the destination answers, in which the flood shows the relays their neighbours",
);

/// The pheromone that a node lays, given how many hops the message will have made.
pub(crate) type Deposit = fn(&Node, u32) -> f64;

/// The ant machinery on top of AOMDV's search.
pub(crate) fn mechanisms(config: &Config, deposit: Deposit) -> Mechanisms {
    let weights = Weights {
        alpha: config.real(&ALPHA),
        beta: config.real(&BETA),
    };
    Mechanisms {
        pacing: Box::new(LateReply(config.span(&REPLY_DELAY))),
        scoring: Box::new(Pheromone {
            deposit,
            weights,
            rho: config.real(&RHO),
        }),
        recovery: Box::new(RunnerUp::new(config, weights)),
        ..disjoint::mechanisms(config)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Weights {
    alpha: f64,
    beta: f64,
}

impl Weights {
    /// The logarithm of equation 6's numerator; `None` when the next hop is the destination,
    /// which is no relay to be weighed and always wins.
    pub fn of(self, path: &Path) -> Option<f64> {
        let trail = path.score.trail.unwrap_or_default();
        (path.hops > 1).then(|| {
            log_weight(
                trail.pheromone.get(),
                trail.distance.get(),
                self.alpha,
                self.beta,
            )
        })
    }
}

struct Pheromone {
    deposit: Deposit,
    weights: Weights,
    rho: f64,
}

impl Scoring for Pheromone {
    fn describe(&self, advert: &Advert, node: &Node, extensions: &mut Extensions) {
        let hops = advert.relayed.map_or(0, |(path, _)| path.hops);
        let mut pheromone = (self.deposit)(node, u32::from(hops) + 1);
        let mut chance = 1.0;
        if let Some((path, route)) = advert.relayed
            && let Some(weight) = self.weights.of(path)
        {
            let carried = path.score.trail.unwrap_or_default().pheromone.get();
            pheromone = blend(carried, pheromone, self.rho);
            chance = probability(
                weight,
                route
                    .paths()
                    .iter()
                    .filter_map(|other| self.weights.of(other)),
            );
        }
        extensions.scent = Some(Scent {
            pheromone: Finite::new(pheromone),
            probability: Finite::new(chance),
            position: node.position.map(Finite::new),
        });
    }

    fn read(&self, extensions: &Extensions, node: &Node) -> Score {
        let trail = extensions.scent.map(|scent| {
            let offsets = scent
                .position
                .iter()
                .zip(node.position)
                .map(|(there, here)| there.get() - here);
            Trail {
                pheromone: scent.pheromone,
                distance: Finite::new(offsets.fold(0.0, f64::hypot)),
            }
        });
        Score { cost: 0, trail }
    }

    fn compare(&self, a: &Path, b: &Path) -> Ordering {
        let weight = |path| self.weights.of(path).unwrap_or(f64::MAX);
        weight(b).total_cmp(&weight(a))
    }
}

struct LateReply(Duration);

impl Pacing for LateReply {
    fn before_reply(&self) -> Duration {
        self.0
    }
}
