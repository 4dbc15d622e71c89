//! The route table, as hosts and people see it.

use std::net::Ipv4Addr;

use super::table::{Path, Route, Table};
use crate::host::{PathView, RouteView};
use crate::time::Time;

const COLUMNS: [(&str, usize); 8] = [
    ("Destination", 16),
    ("Gateway", 16),
    ("Interface", 10),
    ("LastHop", 16),
    ("Hops", 5),
    ("Sequence", 11),
    ("Expires", 10),
    ("State", 0),
];

pub(super) fn routes(table: &Table, now: Time) -> Vec<RouteView> {
    let remembered = table.iter().filter(|(_, route)| route.is_remembered(now));
    remembered
        .map(|(destination, route)| view(now, destination, route))
        .collect()
}

pub(super) fn text(table: &Table, now: Time) -> String {
    let mut text = line(COLUMNS.map(|(title, _)| title));
    for route in routes(table, now) {
        let (destination, sequence) = (route.destination.to_string(), or_dash(route.sequence));
        if route.paths.is_empty() {
            text += &line([&destination, "-", "-", "-", "-", &sequence, "-", "DOWN"]);
        }
        for path in route.paths {
            text += &line([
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

fn line(cells: [&str; 8]) -> String {
    let cells = cells.into_iter().zip(COLUMNS);
    let padded = cells.map(|(cell, (_, width))| format!("{cell:<width$}"));
    padded.collect::<String>() + "\n"
}

fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}

fn view(now: Time, destination: Ipv4Addr, route: &Route) -> RouteView {
    let show = |paths: &[Path], superseded| -> Vec<_> {
        let alive = paths.iter().filter(|path| path.expires > now);
        let views = alive.map(|path| PathView {
            next_hop: path.next_hop,
            last_hop: path.last_hop,
            hops: path.hops,
            expires: path.expires,
            superseded,
        });
        views.collect()
    };
    let mut paths = show(route.paths(), false);
    if !paths.is_empty() {
        paths.extend(show(route.superseded(), true));
    }
    RouteView {
        destination,
        sequence: route.seq().map(|seq| seq.0),
        paths,
        precursors: route.precursors().to_vec(),
    }
}
