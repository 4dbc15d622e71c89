//! The pheromone of a request steers its reply, and data follows the likeliest reply: Qiu, Tang
//! and Wang (2025), section 3.2.

use std::cmp::Ordering;
use std::time::Duration;

use super::disjoint;
use crate::aodv::NodeView;
use crate::aodv::mechanisms::{Advert, Flood, Mechanisms, Numbering, Scoring};
use crate::aodv::table::{Multipath, Path, Route, Score, Trail};
use crate::config::{Kind, Parameter, Value, Values};
use crate::finite::Finite;
use crate::host::Neighbour;
use crate::metrics::pheromone::{blend, log_weight, probability_ratio};
use crate::node::parameters::MAX_JITTER;
use crate::wire::{Extensions, MessageKind, Scent};

pub(crate) static PARAMETERS: &[&Parameter] =
    &[&ALPHA, &BETA, &RHO, &REPLY_DELAY, &RUNNER_UP_SHARE];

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
    "Weight of a relay's own pheromone against the one in a reply that it passes on",
);
static REPLY_DELAY: Parameter = Parameter::derived(
    "ReplyDelay",
    Kind::DELAY,
    "3 x MaxJitter",
    |c| Value::Span(3 * c.span(&MAX_JITTER)),
    "Wait before the destination answers, in which it gathers the copies of the request",
);
static RUNNER_UP_SHARE: Parameter = Parameter::new(
    "RunnerUpShare",
    Kind::SHARE,
    Value::Real(0.5),
    "Share of the broken path's probability that the runner-up needs to take over",
);

/// The pheromone that a node lays, given how many hops the message will have made.
pub(crate) type Deposit = fn(&NodeView, u32) -> f64;

/// The candidates are the neighbours that AOMDV's rule against loops allows.
pub(crate) fn mechanisms(config: &Values, deposit: Deposit) -> Mechanisms {
    let weights = Weights {
        alpha: config.real(&ALPHA),
        beta: config.real(&BETA),
    };
    Mechanisms {
        flood: Box::new(GatherCopies(disjoint::numbering(config))),
        multipath: Some(Multipath {
            last_hops_differ: false,
            ..disjoint::limits(config)
        }),
        scoring: Box::new(Pheromone {
            deposit,
            weights,
            rho: config.real(&RHO),
            reply_delay: config.span(&REPLY_DELAY),
            runner_up_share: config.real(&RUNNER_UP_SHARE),
        }),
        ..Mechanisms::default()
    }
}

#[derive(Clone, Copy)]
struct Weights {
    alpha: f64,
    beta: f64,
}

impl Weights {
    /// The logarithm of equation 6's numerator; `None` when the next hop is the destination,
    /// which is no relay to be weighed and always wins.
    fn of(self, path: &Path) -> Option<f64> {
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
    reply_delay: Duration,
    runner_up_share: f64,
}

impl Scoring for Pheromone {
    fn describe(&self, advert: &Advert, node: &NodeView, extensions: &mut Extensions) {
        let hops = advert.relayed.map_or(0, |(path, _)| path.hops);
        let mut pheromone = (self.deposit)(node, u32::from(hops) + 1);
        let mut chance = 1.0;
        // A request carries its last relay's pheromone alone; a reply adds to what it has.
        if let Some((path, MessageKind::Reply)) = advert.relayed
            && let Some(trail) = path.score.trail
        {
            chance = trail.probability.get();
            if path.hops > 1 {
                pheromone = blend(trail.pheromone.get(), pheromone, self.rho);
            }
        }
        extensions.scent = Some(Scent {
            pheromone: Finite::new(pheromone),
            probability: Finite::new(chance),
            position: node.position().map(Finite::new),
        });
    }

    fn read(&self, extensions: &Extensions, node: &NodeView) -> Score {
        let trail = extensions.scent.map(|scent| {
            let offsets = scent
                .position
                .iter()
                .zip(node.position())
                .map(|(there, here)| there.get() - here);
            Trail {
                pheromone: scent.pheromone,
                probability: scent.probability,
                distance: Finite::new(offsets.fold(0.0, f64::hypot)),
            }
        });
        Score { cost: 0, trail }
    }

    fn compare(&self, a: &Path, b: &Path) -> Ordering {
        let merit = |path: &Path| match self.weights.of(path) {
            Some(weight) => (
                path.score.trail.unwrap_or_default().probability.get(),
                weight,
            ),
            None => (f64::MAX, f64::MAX),
        };
        let (a, b) = (merit(a), merit(b));
        b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1))
    }

    fn steering_delay(&self) -> Option<Duration> {
        Some(self.reply_delay)
    }

    fn takes_spare(&self, lost: &Path, spare: &Path) -> bool {
        match (self.weights.of(lost), self.weights.of(spare)) {
            (Some(lost), Some(spare)) => probability_ratio(spare, lost) >= self.runner_up_share,
            _ => true,
        }
    }

    fn announces_spare(&self) -> bool {
        true
    }

    fn weigh_reverse_path(&self, back: Neighbour, reverse: &Route, extensions: &mut Extensions) {
        let weights = reverse
            .paths()
            .iter()
            .filter_map(|way| self.weights.of(way));
        let taken = reverse.path_via(back).and_then(|way| self.weights.of(way));
        if let Some((taken, best)) = taken.zip(weights.reduce(f64::max))
            && let Some(scent) = &mut extensions.scent
        {
            scent.probability =
                Finite::new(scent.probability.get() * probability_ratio(taken, best));
        }
    }
}

/// Every copy may add a candidate. The first makes a relay pass the request on, and the
/// destination prepare its replies.
struct GatherCopies(Numbering);

impl Flood for GatherCopies {
    fn learns_from_every_copy(&self) -> bool {
        true
    }

    fn numbering(&self) -> Numbering {
        self.0
    }
}
