//! The choices that a user's idea may make in place of the RFC's rules.

use std::collections::BTreeSet;
use std::net::Ipv4Addr;

use super::links::Link;
use super::mpr;
use super::parameters::Settings;
use super::repositories::Repositories;
use crate::host::Neighbour;
use crate::idea::{LinkStateRule, Own, Rule, SymmetricNeighbour};
use crate::node::Node;
use crate::wire::olsr::{Cost, WILL_ALWAYS, WILL_NEVER};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Choices(Option<Rule<dyn LinkStateRule>>);

impl Choices {
    pub fn new(rule: Option<Box<dyn LinkStateRule>>) -> Self {
        Self(rule.map(Rule))
    }

    pub fn has_costs(&self) -> bool {
        self.0.as_ref().is_some_and(|rule| rule.has_costs())
    }

    pub fn willingness(&mut self, node: &Node, settings: &Settings) -> u8 {
        let chosen = self
            .0
            .as_mut()
            .and_then(|rule| rule.choose_willingness(&Own::of(node)));
        chosen.map_or(settings.willingness, |it| it.min(WILL_ALWAYS))
    }

    pub fn mprs(
        &mut self,
        node: &Node,
        settings: &Settings,
        known: &Repositories,
    ) -> BTreeSet<Ipv4Addr> {
        let near = &known.neighbourhood;
        let chosen = self.0.as_mut().and_then(|rule| {
            let willing = || near.neighbours().filter(|it| it.willingness != WILL_NEVER);
            let views: Vec<_> = willing()
                .filter_map(|it| Some(view(node, known, it.hop, known.links.get(it.hop)?)))
                .collect();
            let chosen = rule.choose_relays(&Own::of(node), &views)?;
            let mprs = willing().filter(|it| chosen.contains(&it.hop));
            Some(mprs.map(|it| it.main).collect())
        });
        chosen.unwrap_or_else(|| mpr::select(near, settings.mpr_coverage))
    }

    /// Asks for the cost of each symmetric link that is `wanted`.
    pub fn set_costs(
        &mut self,
        node: &Node,
        known: &mut Repositories,
        wanted: impl Fn(&Link) -> bool,
    ) {
        let Some(rule) = self.0.as_mut().filter(|rule| rule.has_costs()) else {
            return;
        };
        let links = known.links.iter();
        let links = links.filter(|(_, link)| link.is_symmetric(node.now) && wanted(link));
        let costs: Vec<_> = links
            .map(|(hop, link)| {
                (
                    hop,
                    rule.link_cost(&Own::of(node), &view(node, known, hop, link)),
                )
            })
            .collect();
        for (hop, cost) in costs {
            known.links.set_cost(node.now, hop, Cost::new(cost));
        }
    }
}

fn view(node: &Node, known: &Repositories, hop: Neighbour, link: &Link) -> SymmetricNeighbour {
    SymmetricNeighbour {
        link: node.observations.readings(node.now, hop),
        willingness: link.willingness(),
        reception: link.reception(),
        reverse_reception: link.reverse_reception(),
        reaches: known.neighbourhood.strictly_beyond(link.main()).collect(),
    }
}
