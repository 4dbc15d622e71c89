//! A path costs the sum of its relays' costs, and hops settle ties: Yoshimachi and Manabe,
//! equation 3.

use super::{Advert, Node, Scoring};
use crate::table::Score;
use crate::wire::Extensions;

/// Costs travel as whole numbers, so that sums are exact and never infinite.
const STEPS_PER_UNIT: f64 = 1024.0;

pub(crate) struct PathCost {
    /// What the node charges for relaying. Negative values and NaN count as zero.
    pub of_node: fn(&Node) -> f64,
    /// Requests add up the costs as well as replies.
    pub in_requests: bool,
}

impl Scoring for PathCost {
    fn describe(&self, advert: &Advert, node: &Node, extensions: &mut Extensions) {
        let counts = self.in_requests || !advert.in_request;
        let own = match advert.relayed {
            Some(_) if counts => ((self.of_node)(node) * STEPS_PER_UNIT).round() as u32,
            _ => 0,
        };
        let sum = advert.rank.cost.saturating_add(own);
        extensions.cost = (counts || sum > 0).then_some(sum);
    }

    fn read(&self, extensions: &Extensions, _node: &Node) -> Score {
        Score {
            cost: extensions.cost.unwrap_or(0),
            trail: None,
        }
    }
}
