//! A user's [`OnDemandRule`] gives links their costs, and decides whom to relay for and to trust.

use crate::aodv::table::{COST_STEPS_PER_UNIT, Path};
use crate::aodv::{Extension, HeardRequest, Options, View};
use crate::config::Values;
use crate::host::{LinkReadings, Neighbour};
use crate::idea::{OnDemandRule, Rule, Search};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct UserRule(Rule<dyn OnDemandRule>);

pub(crate) fn wrap(rule: Box<dyn OnDemandRule>) -> Box<dyn Extension> {
    Box::new(UserRule(Rule(rule)))
}

impl Extension for UserRule {
    fn configure(&mut self, _: &Values, options: &mut Options) -> bool {
        options.prices_links = true;
        true
    }

    fn link_cost(&mut self, view: View, from: Neighbour) -> u32 {
        let link = view.links().readings(view.now(), from);
        (self.0.link_cost(&view.own(), &link) * COST_STEPS_PER_UNIT).round() as u32
    }

    fn declines_request(&mut self, view: View, copy: &HeardRequest, reverse: &Path) -> bool {
        let search = Search {
            source: copy.request.originator,
            destination: copy.request.destination,
            hops: reverse.hops,
            cost: f64::from(reverse.score.cost) / COST_STEPS_PER_UNIT,
        };
        let link = view.links().readings(view.now(), copy.from);
        !self.0.relays_request(&view.own(), &link, &search)
    }

    fn trusts(&mut self, view: View, link: &LinkReadings) -> Option<bool> {
        self.0.trusts(&view.own(), link)
    }
}
