//! The choice of multipoint relays (section 8.3.1), with the redundancy of section 16.2.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::net::Ipv4Addr;

use super::neighbourhood::Neighbourhood;
use crate::host::InterfaceId;
use crate::wire::olsr::{WILL_ALWAYS, WILL_NEVER};

/// A member of the RFC's N.
struct Candidate {
    main: Ipv4Addr,
    willingness: u8,
    /// The members of N2 that it reaches. Their number is its degree D(y).
    reaches: Vec<Ipv4Addr>,
}

/// The union of the MPR sets of all interfaces.
pub(super) fn select(neighbourhood: &Neighbourhood, coverage: u32) -> BTreeSet<Ipv4Addr> {
    let mut by_interface = BTreeMap::<InterfaceId, Vec<Candidate>>::new();
    for link in neighbourhood.links() {
        let candidates = by_interface.entry(link.hop.interface).or_default();
        let is_new = candidates.last().is_none_or(|last| last.main != link.main);
        if is_new && link.willingness != WILL_NEVER {
            candidates.push(Candidate {
                main: link.main,
                willingness: link.willingness,
                reaches: neighbourhood.strictly_beyond(link.main).collect(),
            });
        }
    }
    let sets = by_interface.into_values();
    sets.flat_map(|candidates| select_among(candidates, coverage))
        .collect()
}

/// Whether `mprs` reach every strict two-hop neighbour that a willing neighbour reaches.
pub(super) fn covers(mprs: &BTreeSet<Ipv4Addr>, neighbourhood: &Neighbourhood) -> bool {
    let beyond = |main| neighbourhood.strictly_beyond(main);
    let covered: BTreeSet<_> = mprs.iter().copied().flat_map(beyond).collect();
    let others = neighbourhood.neighbours();
    others
        .filter(|it| it.willingness != WILL_NEVER && !mprs.contains(&it.main))
        .flat_map(|it| beyond(it.main))
        .all(|node| covered.contains(&node))
}

fn select_among(mut candidates: Vec<Candidate>, coverage: u32) -> Vec<Ipv4Addr> {
    let mut offers = BTreeMap::<Ipv4Addr, u32>::new();
    for &node in candidates.iter().flat_map(|it| &it.reaches) {
        *offers.entry(node).or_default() += 1;
    }
    // Steps 1 and 3: those that always relay, and those without which a node is poorly covered.
    let is_needed = |it: &mut Candidate| {
        it.willingness == WILL_ALWAYS || it.reaches.iter().any(|node| offers[node] <= coverage)
    };
    let mut chosen: Vec<_> = candidates.extract_if(.., is_needed).collect();
    let mut covers = BTreeMap::<Ipv4Addr, u32>::new();
    let mut counted = 0;
    // Step 4.
    loop {
        for &node in chosen[counted..].iter().flat_map(|it| &it.reaches) {
            *covers.entry(node).or_default() += 1;
        }
        counted = chosen.len();
        let is_open = |node: &&Ipv4Addr| covers.get(node).is_none_or(|&count| count < coverage);
        let rank = |(place, it): (usize, &Candidate)| {
            let reachability = it.reaches.iter().filter(is_open).count();
            (reachability > 0).then_some((
                it.willingness,
                reachability,
                it.reaches.len(),
                Reverse(place),
            ))
        };
        match candidates.iter().enumerate().filter_map(rank).max() {
            Some((.., Reverse(best))) => chosen.push(candidates.remove(best)),
            None => return chosen.into_iter().map(|it| it.main).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Neighbour n is the nth of `neighbours`, given as its willingness and whom it reaches.
    fn chosen(neighbours: &[(u8, &[u32])], coverage: u32) -> Vec<u32> {
        let candidate = |(main, &(willingness, reaches)): (u32, &(u8, &[u32]))| Candidate {
            main: main.into(),
            willingness,
            reaches: reaches.iter().map(|&node| node.into()).collect(),
        };
        let candidates = (0..).zip(neighbours).map(candidate).collect();
        let chosen = select_among(candidates, coverage).into_iter();
        chosen.map(u32::from).collect()
    }

    #[test]
    fn the_only_way_to_a_node_comes_before_a_wider_reach() {
        let neighbours: &[(u8, &[u32])] = &[(3, &[11, 12, 13]), (3, &[10, 11]), (3, &[12, 13, 14])];
        assert_eq!(chosen(neighbours, 1), [1, 2]);
    }

    #[test]
    fn willingness_comes_before_reachability_and_that_before_degree() {
        assert_eq!(chosen(&[(3, &[10, 11]), (6, &[10]), (6, &[11])], 1), [1, 2]);
        assert_eq!(chosen(&[(3, &[10]), (3, &[11]), (3, &[10, 11])], 1), [2]);
        assert_eq!(chosen(&[(7, &[10]), (3, &[11]), (3, &[10, 11])], 1), [0, 2]);
        assert_eq!(chosen(&[(7, &[]), (3, &[])], 1), [0]);
    }

    #[test]
    fn coverage_asks_for_as_many_relays_as_there_are() {
        let neighbours: &[(u8, &[u32])] = &[(3, &[10]), (3, &[10]), (3, &[10]), (3, &[11])];
        assert_eq!(chosen(neighbours, 2), [3, 0, 1]);
    }
}
