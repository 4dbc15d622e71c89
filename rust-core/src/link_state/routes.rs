//! The routing table (sections 10 and 12.6).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::net::Ipv4Addr;

use super::repositories::Repositories;
use crate::host::{Neighbour, Output, Side, Subnet};
use crate::node::{Interfaces, Node};
use crate::wire::olsr::{Cost, WILL_NEVER};

const HOST_PREFIX: u8 = 32;

/// The better route is the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Route {
    /// The sum of its links' costs.
    cost: u64,
    hops: u8,
    next_hop: Neighbour,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct RoutingTable {
    hosts: BTreeMap<Ipv4Addr, Route>,
    /// By prefix length and network address.
    networks: BTreeMap<(u8, Ipv4Addr), Route>,
}

impl RoutingTable {
    pub fn new(known: &Repositories, own: &Interfaces) -> Self {
        let is_other = |address| own.is_unicast(address) && !own.owns(address);
        let mut hosts = shortest_paths(known, is_other);
        // Step 2: a neighbour's further interface is reached over the link to it.
        for link in known.neighbourhood.links() {
            if let Some(&to_main) = hosts.get(&link.main)
                && link.hop.address != link.main
                && is_other(link.hop.address)
            {
                let direct = Route {
                    cost: link.cost.steps(),
                    hops: 1,
                    next_hop: link.hop,
                };
                let is_dearer = direct.cost > to_main.cost;
                hosts.insert(link.hop.address, if is_dearer { to_main } else { direct });
            }
        }
        // Step 4.
        for (address, main) in known.associations.interfaces() {
            if let Some(&route) = hosts.get(&main).filter(|_| is_other(address)) {
                hosts.entry(address).or_insert(route);
            }
        }
        // Section 12.6: the nearest gateway serves each network.
        let mut networks = BTreeMap::new();
        for (subnet, gateway) in known.associations.networks() {
            if let Some(&route) = hosts.get(&gateway) {
                let best = networks
                    .entry((subnet.prefix_length, subnet.address))
                    .or_insert(route);
                *best = route.min(*best);
            }
        }
        Self { hosts, networks }
    }

    /// Takes the place of the table `self`, and tells the host what differs.
    pub fn replace(&mut self, new: Self, node: &mut Node) {
        report_changes(&self.hosts, &new.hosts, |address| address, node);
        report_changes(&self.networks, &new.networks, |(_, address)| address, node);
        *self = new;
    }

    pub fn next_hop(&self, node: &Node, destination: Ipv4Addr) -> Option<Neighbour> {
        Some(self.find(node, destination)?.next_hop)
    }

    pub fn side_of(&self, node: &Node, address: Ipv4Addr) -> Side {
        match self.find(node, address) {
            Some(_) => Side::Inside,
            None => node.side_of(address),
        }
    }

    /// The longest prefix decides, and the node's own subnets take part. So a default route does
    /// not attract the packets for a node that is out of reach, or for a network at this gateway.
    fn find(&self, node: &Node, destination: Ipv4Addr) -> Option<&Route> {
        if let Some(route) = self.hosts.get(&destination) {
            return Some(route);
        }
        let mut longest_first = self.networks.iter().rev();
        let (&(length, _), route) = longest_first.find(|&(&(prefix_length, address), _)| {
            Subnet {
                address,
                prefix_length,
            }
            .contains(destination)
        })?;
        let interfaces = &node.interfaces;
        let is_longest = Some(length) >= interfaces.longest_prefix(destination)
            && Some(length) > node.outside.longest_prefix(destination);
        let is_other = interfaces.is_unicast(destination) && !interfaces.owns(destination);
        (is_longest && is_other).then_some(route)
    }

    pub fn len(&self) -> usize {
        self.hosts.len() + self.networks.len()
    }

    pub fn text(&self) -> String {
        let line = |[destination, next_hop, hops, cost]: [&str; 4]| {
            format!("{destination:<19}{next_hop:<19}{hops:<6}{cost}\n")
        };
        let hosts = self
            .hosts
            .iter()
            .map(|(&address, route)| ((HOST_PREFIX, address), route));
        let networks = self
            .networks
            .iter()
            .map(|(&network, route)| (network, route));
        let mut text = line(["Destination", "Next hop", "Hops", "Cost"]);
        for ((length, address), route) in hosts.chain(networks) {
            let destination = match length {
                HOST_PREFIX => address.to_string(),
                _ => format!("{address}/{length}"),
            };
            let cost = route.cost as f64 / Cost::HOP.steps() as f64;
            let (next_hop, hops) = (route.next_hop.to_string(), route.hops.to_string());
            text += &line([&destination, &next_hop, &hops, &format!("{cost:.3}")]);
        }
        text
    }
}

/// Dijkstra's algorithm on the graph of section 10. As in the RFC's procedure, the second link of a
/// path is from a HELLO and all later ones are from TCs. So the next hop knows the rest of the path,
/// and nodes that agree on the links form no loop, whatever those cost.
fn shortest_paths(
    known: &Repositories,
    is_other: impl Fn(Ipv4Addr) -> bool,
) -> BTreeMap<Ipv4Addr, Route> {
    let near = &known.neighbourhood;
    // Step 3.2: of equal paths, one through a willing neighbour wins, and then through a selector.
    let mut first_hops = near.links().to_vec();
    first_hops.sort_by_key(|link| {
        let is_to_main = link.hop.address == link.main;
        Reverse((link.willingness, near.is_selector(link.main), is_to_main))
    });
    let mut search = Search::default();
    for (first, link) in first_hops.iter().enumerate() {
        search.offer(link.main, (link.cost.steps(), 1, first));
    }
    for (first, link) in first_hops.iter().enumerate() {
        if link.willingness != WILL_NEVER {
            for (node, cost) in near.beyond(link.main) {
                search.offer(node, (link.cost.steps() + cost.steps(), 2, first));
            }
        }
    }
    while let Some((node, (cost, hops, first))) = search.next_nearest() {
        if (2..u8::MAX).contains(&hops) && is_other(node) {
            for (next, link) in known.topology.leaving(node) {
                search.offer(next, (cost + link.steps(), hops + 1, first));
            }
        }
    }
    let found = search.best.into_iter().filter(|&(node, _)| is_other(node));
    let route = |(node, (cost, hops, first)): (_, Path)| {
        let next_hop = first_hops[first].hop;
        (
            node,
            Route {
                cost,
                hops,
                next_hop,
            },
        )
    };
    found.map(route).collect()
}

/// Its cost, its hops, and the rank of its first link. The better path is the lesser.
type Path = (u64, u8, usize);

#[derive(Default)]
struct Search {
    best: BTreeMap<Ipv4Addr, Path>,
    open: BinaryHeap<Reverse<(Path, Ipv4Addr)>>,
}

impl Search {
    fn offer(&mut self, node: Ipv4Addr, path: Path) {
        if self.best.get(&node).is_none_or(|&best| path < best) {
            self.best.insert(node, path);
            self.open.push(Reverse((path, node)));
        }
    }

    fn next_nearest(&mut self) -> Option<(Ipv4Addr, Path)> {
        loop {
            let Reverse((path, node)) = self.open.pop()?;
            if self.best[&node] == path {
                return Some((node, path));
            }
        }
    }
}

fn report_changes<K: Ord + Copy>(
    old: &BTreeMap<K, Route>,
    new: &BTreeMap<K, Route>,
    address_of: impl Fn(K) -> Ipv4Addr,
    node: &mut Node,
) {
    let mut report = |key, route: Option<&Route>| {
        node.outputs.push(Output::RouteChanged {
            destination: address_of(key),
            next_hop: route.map(|route| route.next_hop),
            hops: route.map_or(0, |route| route.hops),
            paths: route.is_some().into(),
        });
    };
    let mut old = old.iter().peekable();
    for (&key, route) in new {
        while let Some((&gone, _)) = old.next_if(|&(&other, _)| other < key) {
            report(gone, None);
        }
        let before = old.next_if(|&(&other, _)| other == key);
        if before.is_none_or(|(_, it)| (it.next_hop, it.hops) != (route.next_hop, route.hops)) {
            report(key, Some(route));
        }
    }
    old.for_each(|(&gone, _)| report(gone, None));
}
