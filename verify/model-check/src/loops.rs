//! What counts as a loop.

use std::net::Ipv4Addr;

use manet_core::{PathView, RouteView};

use crate::node::number_of;

/// Whether the tables, one for each node, hold a loop through `node`.
pub fn has_loop_through(node: usize, tables: &[&[RouteView]]) -> bool {
    tables[node].iter().any(|route| {
        let graph = Graph {
            tables,
            destination: route.destination,
        };
        let mut labels = route.paths.iter().filter_map(|path| path.last_hop);
        graph.has_cycle_from(node, 0) || labels.any(|label| graph.copy_circles(node, label))
    })
}

/// All paths towards one destination.
struct Graph<'a> {
    tables: &'a [&'a [RouteView]],
    destination: Ipv4Addr,
}

impl Graph<'_> {
    /// Best first, and superseded ones last.
    fn paths(&self, node: usize) -> &[PathView] {
        let mut routes = self.tables[node].iter();
        let route = routes.find(|route| route.destination == self.destination);
        route.map_or(&[], |route| &route.paths)
    }

    /// Any current path may be taken, as any may become the best. `visited` has a bit for each node.
    fn has_cycle_from(&self, node: usize, visited: u8) -> bool {
        let mut current = self.paths(node).iter().filter(|path| !path.superseded);
        visited & 1 << node != 0
            || current.any(|path| {
                self.has_cycle_from(number_of(path.next_hop.address), visited | 1 << node)
            })
    }

    /// A labelled copy also takes superseded paths, and changes to the best where its own is gone.
    fn copy_circles(&self, node: usize, label: Ipv4Addr) -> bool {
        let hop = |&(node, label): &(usize, Option<Ipv4Addr>)| {
            let paths = self.paths(node);
            let own = paths.iter().find(|path| path.last_hop == label);
            let path = own.or(paths.first())?;
            Some((number_of(path.next_hop.address), path.last_hop))
        };
        // Labels name nodes, so a longer walk has been at some node twice with the same label.
        let longest = self.tables.len().pow(2);
        let mut walk = std::iter::successors(Some((node, Some(label))), hop);
        walk.nth(longest).is_some()
    }
}

#[cfg(test)]
mod tests {
    use manet_core::Time;

    use super::*;
    use crate::node::{address, neighbour};

    /// For each of nodes 0 to 2, its paths to node 3 as next hop, label and whether superseded.
    fn loops(paths: [&[(usize, usize, bool)]; 3]) -> bool {
        let path = |&(next_hop, label, superseded): &_| PathView {
            next_hop: neighbour(next_hop),
            last_hop: Some(address(label)),
            hops: 2,
            expires: Time::ZERO,
            superseded,
        };
        let [a, b, c] = paths.map(|paths| RouteView {
            destination: address(3),
            sequence: None,
            paths: paths.iter().map(path).collect(),
            precursors: Vec::new(),
        });
        has_loop_through(0, &[&[a], &[b], &[c], &[]])
    }

    const DIRECT: (usize, usize, bool) = (3, 2, false);

    #[test]
    fn paths_that_meet_are_no_loop() {
        let both = [(1, 1, false), (2, 2, false)];
        assert!(!loops([&both, &[(2, 2, false)], &[DIRECT]]));
    }

    #[test]
    fn a_loop_among_spare_paths_counts() {
        let (first, second) = (
            [(3, 0, false), (1, 1, false)],
            [(3, 1, false), (0, 0, false)],
        );
        assert!(loops([&first, &second, &[]]));
    }

    #[test]
    fn a_superseded_path_counts_only_if_a_copy_would_circle_on_it() {
        let first = [(2, 2, false), (1, 1, true)];
        assert!(!loops([&first, &[(0, 2, false)], &[DIRECT]]));
        assert!(loops([&first, &[(0, 1, false)], &[DIRECT]]));
    }
}
