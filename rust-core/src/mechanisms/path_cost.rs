//! A path costs the sum of its relays' costs, and hops settle ties: Yoshimachi and Manabe,
//! equation 3.

use crate::aodv::NodeView;
use crate::aodv::mechanisms::{Advert, Scoring};
use crate::aodv::table::{COST_STEPS_PER_UNIT, Score};
use crate::wire::Extensions;

pub(crate) struct PathCost {
    /// What the node charges for relaying. Negative values and NaN count as zero.
    pub of_node: fn(&NodeView) -> f64,
}

impl Scoring for PathCost {
    fn describe(&self, advert: &Advert, node: &NodeView, extensions: &mut Extensions) {
        let own = match advert.relayed {
            Some(_) => ((self.of_node)(node) * COST_STEPS_PER_UNIT).round() as u32,
            None => 0,
        };
        extensions.cost = Some(advert.rank.cost.saturating_add(own));
    }

    fn read(&self, extensions: &Extensions, _node: &NodeView) -> Score {
        Score {
            cost: extensions.cost.unwrap_or(0),
            trail: None,
        }
    }
}
