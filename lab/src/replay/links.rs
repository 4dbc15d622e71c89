//! When links come and go, where they are not discs that the page can work out by itself.

use super::show::ticks;
use manet_scenario::World;
use manet_scenario::link::{Link, LinkModel};
use std::collections::BTreeMap;

const STEPS_PER_SECOND: f64 = 10.0;
/// A large network is looked at less often, so that about this many pairs are tried in all.
const MOST_PAIRS: f64 = 1e7;
const FEWEST_STEPS: f64 = 20.0;
/// As `LINK` in `page/film.js`.
const NONE: i64 = 0;
const ONE_WAY: i64 = 1;
const TWO_WAY: i64 = 2;

/// The seconds from one look at the links to the next.
pub fn step(world: &World, [from, until]: [f64; 2]) -> f64 {
    let pairs = f64::from(world.node_count()).powi(2) / 2.0;
    let steps = (MOST_PAIRS / pairs).max(FEWEST_STEPS);
    ((until - from) / steps * STEPS_PER_SECOND).ceil() / STEPS_PER_SECOND
}

/// The time, the sender, the receiver and the new kind of each link that has changed. There are
/// none if all links are discs.
pub fn changes(
    model: &LinkModel,
    world: &World,
    [from, until]: [f64; 2],
    step: f64,
) -> Vec<[i64; 4]> {
    if model.disc().is_some() {
        return Vec::new();
    }
    let (mut changes, mut before) = (Vec::new(), BTreeMap::new());
    let times = (0..).map(|number| from + f64::from(number) * step);
    for time in times.take_while(|&time| time <= until) {
        let by_pair = |it: Link| ((it.from.min(it.to), it.from.max(it.to)), it);
        let now: BTreeMap<_, _> = model
            .links_among(world.present_at(time))
            .map(by_pair)
            .collect();
        let change = |link: &Link, kind| [ticks(time), link.from.into(), link.to.into(), kind];
        let gone = before.iter().filter(|(pair, _)| !now.contains_key(*pair));
        changes.extend(gone.map(|(_, link)| change(link, NONE)));
        let new = now
            .iter()
            .filter(|&(pair, link)| before.get(pair) != Some(link));
        changes.extend(
            new.map(|(_, link)| change(link, if link.is_two_way { TWO_WAY } else { ONE_WAY })),
        );
        before = now;
    }
    changes
}
