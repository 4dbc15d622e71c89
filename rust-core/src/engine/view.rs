//! The router's state, as hosts and people see it.

use std::fmt::Write;
use std::net::Ipv4Addr;

use tracing::debug;

use super::Router;
use crate::host::{InterfaceId, Neighbour, Output, PathView, RouteView};
use crate::table::{Path, Route};
use crate::time::Time;

impl Router {
    /// The number of valid paths over all destinations, those to neighbours included.
    pub fn valid_paths(&self, now: Time) -> usize {
        self.state.table.valid_paths(now)
    }

    /// The first hop of the best valid path, through `bound_to` if that is given.
    pub fn next_hop(
        &self,
        now: Time,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Neighbour> {
        let paths = self.state.table.get(destination)?.paths().iter();
        let mut hops = paths
            .filter(|path| path.expires > now)
            .map(|path| path.next_hop);
        hops.find(|hop| bound_to.is_none_or(|id| id == hop.interface))
    }

    /// The route table in the order of addresses, with the invalid routes not yet deleted.
    #[doc(hidden)]
    pub fn routes(&self, now: Time) -> Vec<RouteView> {
        let remembered = self
            .state
            .table
            .iter()
            .filter(|(_, route)| route.is_remembered(now));
        remembered
            .map(|(destination, route)| view(now, destination, route))
            .collect()
    }

    /// The route table as text, a line for each path.
    pub fn table_text(&self, now: Time) -> String {
        let mut text = String::new();
        let mut line = |cells: [&str; 8]| {
            let [
                destination,
                next_hop,
                interface,
                last_hop,
                hops,
                sequence,
                expires,
                state,
            ] = cells;
            // Writing to a string cannot fail.
            let _ = writeln!(
                text,
                "{destination:<16}{next_hop:<16}{interface:<10}{last_hop:<16}{hops:<5}{sequence:<11}{expires:<10}{state}"
            );
        };
        line([
            "Destination",
            "Gateway",
            "Interface",
            "LastHop",
            "Hops",
            "Sequence",
            "Expires",
            "State",
        ]);
        for route in self.routes(now) {
            let destination = route.destination.to_string();
            let sequence = or_dash(route.sequence);
            if route.paths.is_empty() {
                line([&destination, "-", "-", "-", "-", &sequence, "-", "DOWN"]);
            }
            for path in route.paths {
                line([
                    &destination,
                    &path.next_hop.address.to_string(),
                    &path.next_hop.interface.to_string(),
                    &or_dash(path.last_hop),
                    &path.hops.to_string(),
                    &sequence,
                    &format!("{:.2}s", path.expires.since(now).as_secs_f64()),
                    if path.superseded { "OLD" } else { "UP" },
                ]);
            }
        }
        text
    }

    /// The number of entries in all tables and caches, to check that state does not grow.
    #[doc(hidden)]
    pub fn state_size(&self) -> usize {
        let state = &self.state;
        let caches = state.requests.len()
            + state.replies.len()
            + state.failures.len()
            + state.guests.len()
            + state.delivered.len();
        let packets = state.held.len() + state.kept.len() + state.delayed.len();
        state.table.iter().count() + state.links.len() + state.discoveries.len() + caches + packets
    }

    pub(super) fn report_route(&mut self, destination: Ipv4Addr) {
        let Some(route) = self.state.table.get_mut(destination) else {
            return;
        };
        let summary = route
            .paths()
            .first()
            .map(|best| (best.next_hop, best.hops, route.paths().len()));
        if std::mem::replace(&mut route.reported, summary) == summary {
            return;
        }
        let (next_hop, hops, paths) = summary.map_or((None, 0, 0), |(next_hop, hops, paths)| {
            (Some(next_hop), hops, paths)
        });
        match next_hop {
            Some(next_hop) => {
                debug!("route to {destination}: {hops} hops through {next_hop}, {paths} paths")
            }
            None => debug!("route to {destination}: invalid"),
        }
        self.emit(Output::RouteChanged {
            destination,
            next_hop,
            hops,
            paths,
        });
    }
}

fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}

fn view(now: Time, destination: Ipv4Addr, route: &Route) -> RouteView {
    let lives = |path: &&Path| path.expires > now;
    let show = |path: &Path, superseded| PathView {
        next_hop: path.next_hop,
        last_hop: path.last_hop,
        hops: path.hops,
        expires: path.expires,
        superseded,
    };
    let mut paths: Vec<_> = route
        .paths()
        .iter()
        .filter(lives)
        .map(|path| show(path, false))
        .collect();
    if !paths.is_empty() {
        paths.extend(
            route
                .superseded()
                .iter()
                .filter(lives)
                .map(|path| show(path, true)),
        );
    }
    RouteView {
        destination,
        sequence: route.seq().map(|seq| seq.0),
        paths,
        precursors: route.precursors.clone(),
    }
}
