//! The true connectivity: which nodes a path joins, and the shortest such path.

use std::collections::BTreeMap;
use std::ops::Range;

use manet_scenario::link::{End, LinkModel};
use manet_scenario::{Node, Place};

use crate::neighbours::Neighbours;

/// How long the oracle may follow a tree whose links still hold before it looks for a shorter one.
const TREE_LIFETIME_NS: i64 = 100_000_000;

/// The link model, for the nodes that are alive. A unicast path needs links that work both ways.
pub(crate) struct Topology {
    nodes: Vec<Node>,
    links: LinkModel,
    alive: Vec<bool>,
    candidates: Neighbours,
    /// By destination.
    trees: BTreeMap<u32, Tree>,
    /// The oracle's paths have no relay among these nodes, from the one time until the other.
    avoided: (Vec<u32>, Range<i64>),
}

/// Shortest paths to one node, from those no further away than the node that asked.
struct Tree {
    built_ns: i64,
    next_hop: Vec<Option<u32>>,
}

impl Topology {
    pub fn new(nodes: Vec<Node>, links: LinkModel) -> Self {
        Self {
            alive: vec![true; nodes.len()],
            nodes,
            candidates: Neighbours::within(links.longest_link()),
            links,
            trees: BTreeMap::new(),
            avoided: (Vec::new(), 0..0),
        }
    }

    pub fn avoid(&mut self, nodes: Vec<u32>, during: Range<i64>) {
        self.avoided = (nodes, during);
    }

    fn avoided_at(&self, now: i64) -> &[u32] {
        let (nodes, during) = &self.avoided;
        if during.contains(&now) { nodes } else { &[] }
    }

    pub fn is_link(&self, from: u32, to: u32, now: i64) -> bool {
        let [a, b] = [from, to].map(|node| (node, self.position(node, now)));
        self.is_alive(from) && self.is_alive(to) && self.links.joins(a, b)
    }

    pub fn links(&self) -> &LinkModel {
        &self.links
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn position(&self, node: u32, now: i64) -> Place {
        let track = &self.nodes[node as usize].track;
        track.place_at(crate::seconds(now))
    }

    pub fn is_alive(&self, node: u32) -> bool {
        self.alive[node as usize]
    }

    pub fn set_alive(&mut self, node: u32, alive: bool) {
        self.alive[node as usize] = alive;
    }

    /// The hops of a shortest path, attackers or not; `None` without one.
    pub fn distance(&mut self, from: u32, to: u32, now: i64) -> Option<u16> {
        let next_hop = self.search(Some(from), to, now, Vec::new(), LinkModel::joins);
        let path = std::iter::successors(next_hop[from as usize], |&hop| next_hop[hop as usize]);
        let hops = u16::try_from(path.count()).unwrap_or(u16::MAX);
        // The oracle takes this tree over, unless the one that it has still holds.
        let is_usable = self.avoided_at(now).is_empty() && self.is_alive(from) && self.is_alive(to);
        if is_usable && !self.known_path_holds(from, to, now) {
            self.keep_tree(to, next_hop, now);
        }
        (hops > 0).then_some(hops)
    }

    /// The first hop of a shortest path.
    pub fn next_hop(&mut self, from: u32, to: u32, now: i64) -> Option<u32> {
        match self.trees.get(&to) {
            Some(tree)
                if now - tree.built_ns < TREE_LIFETIME_NS
                    && self.known_path_holds(from, to, now) =>
            {
                tree.next_hop[from as usize]
            }
            _ if !self.is_alive(from) || !self.is_alive(to) => None,
            _ => {
                let avoided = self.avoided_at(now).to_vec();
                let next_hop = self.search(Some(from), to, now, avoided, LinkModel::joins);
                let first = next_hop[from as usize];
                self.keep_tree(to, next_hop, now);
                first
            }
        }
    }

    fn known_path_holds(&self, from: u32, to: u32, now: i64) -> bool {
        let Some(tree) = self.trees.get(&to) else {
            return false;
        };
        let mut node = from;
        while let Some(next) = tree.next_hop[node as usize] {
            if !self.is_link(node, next, now) || self.avoided_at(now).contains(&next) {
                return false;
            }
            node = next;
        }
        node == to
    }

    fn keep_tree(&mut self, to: u32, next_hop: Vec<Option<u32>>, built_ns: i64) {
        self.trees.insert(to, Tree { built_ns, next_hop });
    }

    /// The nodes that hear `node`, alive or not, in ascending order.
    pub fn hearers(&mut self, node: u32, now: i64) -> Vec<u32> {
        let mut near = self.candidates.at(&self.nodes, now)[node as usize].clone();
        let end = |node| (node, self.position(node, now));
        let sender = end(node);
        near.retain(|&other| self.links.reaches(sender, end(other)));
        near
    }

    /// By node, whether a flood from `node` can reach it, for which one-way links will do.
    pub fn flooded_from(&mut self, node: u32, now: i64) -> Vec<bool> {
        let next_hop = self.search(None, node, now, Vec::new(), LinkModel::reaches);
        next_hop.iter().map(Option::is_some).collect()
    }

    /// Searches breadth first from `to`, until it meets any `from`, and gives each node's next hop.
    fn search(
        &mut self,
        from: Option<u32>,
        to: u32,
        now: i64,
        avoided: Vec<u32>,
        leads: impl Fn(&LinkModel, End, End) -> bool,
    ) -> Vec<Option<u32>> {
        let mut next_hop = vec![None; self.nodes.len()];
        if from.is_some_and(|from| !self.is_alive(from)) || !self.is_alive(to) {
            return next_hop;
        }
        let time = crate::seconds(now);
        let candidates = self.candidates.at(&self.nodes, now);
        let mut places = vec![None; self.nodes.len()];
        let mut place = |node: usize| {
            *places[node].get_or_insert_with(|| self.nodes[node].track.place_at(time))
        };
        let mut closed: Vec<bool> = self.alive.iter().map(|alive| !alive).collect();
        for node in avoided
            .into_iter()
            .filter(|&node| Some(node) != from)
            .chain([to])
        {
            closed[node as usize] = true;
        }
        let mut frontier = std::collections::VecDeque::from([to]);
        while let Some(node) = frontier
            .pop_front()
            .filter(|_| from.is_none_or(|from| !closed[from as usize]))
        {
            let here = (node, place(node as usize));
            for &other in &candidates[node as usize] {
                let index = other as usize;
                if !closed[index] && leads(&self.links, here, (other, place(index))) {
                    closed[index] = true;
                    next_hop[index] = Some(node);
                    frontier.push_back(other);
                }
            }
        }
        next_hop
    }
}

#[cfg(test)]
mod tests {
    use manet_scenario::Scenario;

    use super::*;

    /// Hop counts between all pairs, by Floyd and Warshall.
    fn all_hops(topology: &Topology, now: i64) -> Vec<Vec<u32>> {
        let count = topology.nodes.len();
        let link = |a: u32, b: u32| {
            let distance = topology
                .position(a, now)
                .distance(topology.position(b, now));
            match topology.is_alive(a) && topology.is_alive(b) && distance <= 200.0 {
                true => u32::from(a != b),
                false => 1000,
            }
        };
        let row = |a| (0..count as u32).map(|b| link(a, b)).collect();
        let mut hops: Vec<Vec<u32>> = (0..count as u32).map(row).collect();
        for via in 0..count {
            for a in 0..count {
                for b in 0..count {
                    hops[a][b] = hops[a][b].min(hops[a][via] + hops[via][b]);
                }
            }
        }
        hops
    }

    #[test]
    fn answers_agree_with_a_search_of_all_pairs() {
        let mut scenario = Scenario::default();
        scenario.groups[0].nodes.count = Some(20);
        scenario.radio.usual.range = Some(200.0);
        let world = scenario.world(1).unwrap();
        let links = LinkModel::new(&scenario, &world);
        let mut topology = Topology::new(world.nodes, links);
        let mut seen = [0; 2];
        for step in 0..40 {
            let now = i64::from(step) * 700_000_000;
            topology.set_alive(step / 2, step % 2 == 1);
            let hops = all_hops(&topology, now);
            for (a, b) in (0..20).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let shortest = hops[a as usize][b as usize];
                let distance = topology.distance(a, b, now).map(u32::from);
                assert_eq!(distance, Some(shortest).filter(|&hops| hops < 1000));
                let next = topology.next_hop(a, b, now);
                let via_next = next.map(|next| 1 + hops[next as usize][b as usize]);
                assert_eq!(via_next, Some(shortest).filter(|&hops| hops < 1000));
                seen[usize::from(next.is_some())] += 1;
            }
        }
        assert!(seen.iter().all(|&pairs| pairs > 100), "{seen:?}");
    }
}
