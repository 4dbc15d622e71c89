//! Buildings, nodes, links and flows on a map with equal scales.

use manet_scenario::snapshot::Snapshot;

use super::axis::{self, Frame, LABEL_GAP, Scale};
use super::names::{self, Name};
use super::style::{Marker, Shape, Style};
use super::{MARGIN, NARROW, WIDE, legend};
use crate::draw::{Anchor, Canvas, Colour, Paint, Path, Pen, Point, font};

const LINK: Pen = Pen::solid(Colour(0xb8b8b8), 0.4);
const ONE_WAY_LINK: Pen = Pen {
    colour: Colour(0x009e73),
    width: 0.4,
    dash: &[1.0, 1.0],
};
const BUILDING: Marker = Marker {
    shape: Shape::Square,
    hollow: false,
    colour: Colour(0xe6dcc8),
};
const FLOW: Pen = Pen {
    colour: Colour(0xd55e00),
    width: 0.7,
    dash: &[3.0, 2.0],
};
const NODE: Marker = Marker {
    shape: Shape::Circle,
    hollow: false,
    colour: Colour(0x444444),
};
const SOURCE: Marker = Marker {
    shape: Shape::Up,
    hollow: false,
    colour: Colour(0xd55e00),
};
const DESTINATION: Marker = Marker {
    shape: Shape::Square,
    hollow: true,
    colour: Colour(0x0072b2),
};
const MOST_HEIGHT: f32 = 300.0;
/// A group of up to this many nodes has larger markers, and always its names.
const SMALL_GROUP: usize = 8;
/// More names than these would hide the network.
const MOST_NAMES: usize = 25;

/// Draws `network` with only these of its `flows`. `upwards` is the caption of the second coordinate.
pub fn draw(network: &Snapshot, upwards: &str, flows: &[(usize, usize)]) -> Canvas {
    let nodes = &network.positions_m;
    let [xs, ys] = [0, 1].map(|axis| {
        let corners = [0.0, network.area_m[axis]]
            .into_iter()
            .filter(|_| network.area_m[axis] > 0.0);
        axis::extent(nodes.iter().map(|node| node[axis]).chain(corners))
    });
    let longer = (xs.1 - xs.0).max(ys.1 - ys.0).max(1.0);
    let [xs, ys] = [xs, ys].map(|(low, high)| {
        // A line of nodes still gets a strip of some breadth.
        let pad = (0.025 * longer).max((0.12 * longer - (high - low)) / 2.0);
        (low - pad, high + pad)
    });
    let (across, up) = (xs.1 - xs.0, ys.1 - ys.0);
    let groups = groups(network);
    let named = named(network, &groups);
    let width = if across > 1.6 * up || nodes.len() > 100 || named.len() > SMALL_GROUP {
        WIDE
    } else {
        NARROW
    };
    let step = axis::round_step(longer / if across > 1.6 * up { 16.0 } else { 6.0 });
    let [x_scale, y_scale] = [xs, ys].map(|(low, high)| Scale::stepped(low, high, step));
    let margin = MARGIN + font::LINE + 3.0 + font::widest(&y_scale.labels) + LABEL_GAP;
    let room = width - margin - MARGIN;
    let points_per_m = (f64::from(room) / across).min(f64::from(MOST_HEIGHT) / up);
    let [frame_width, height] = [across, up].map(|metres| (metres * points_per_m) as f32);
    let indent = (room - frame_width) / 2.0;
    let left = margin + indent;
    let frame = Frame {
        left,
        top: MARGIN,
        right: left + frame_width,
        bottom: MARGIN + height,
    };

    let mut canvas = Canvas::new(width);
    let point = |[x, y]: [f64; 2]| (frame.x(&x_scale, x), frame.y(&y_scale, y));
    let buildings = network.buildings.iter().flatten();
    let buildings = buildings.map(|it| clipped(it.corners_m.clone(), [xs, ys]));
    let buildings: Vec<_> = buildings.filter(|corners| corners.len() > 2).collect();
    let outlines = buildings
        .iter()
        .map(|it| Path::polygon(it.iter().copied().map(point)));
    canvas.paint(outlines.collect(), Paint::Fill(BUILDING.colour));

    let places: Vec<Point> = nodes.iter().copied().map(point).collect();
    let [links, one_way_links] = [true, false].map(|is_two_way| {
        let links = network
            .links
            .iter()
            .flatten()
            .filter(|link| link.2 == is_two_way);
        links.map(|&(from, to, _)| (from, to)).collect::<Vec<_>>()
    });
    for (pairs, pen, head) in [
        (&links[..], LINK, None),
        (&one_way_links, ONE_WAY_LINK, Some(0.6)),
        (flows, FLOW, (!groups.is_empty()).then_some(1.0)),
    ] {
        let ends = pairs.iter().map(|&(from, to)| [places[from], places[to]]);
        ends.clone().for_each(|ends| canvas.line(ends, pen));
        let heads = ends.filter_map(|ends| Some(arrowhead(ends, head?)));
        canvas.paint(heads.collect(), Paint::Fill(pen.colour));
    }
    let name = |&(node, is_needed): &(usize, bool)| Name {
        text: &network.names[node],
        at: places[node],
        is_needed,
    };
    names::write(
        &mut canvas,
        frame,
        &places,
        &named.iter().map(name).collect::<Vec<_>>(),
    );
    let radius = if nodes.len() > 300 { 0.9 } else { 1.8 };
    let mut entries = Vec::new();
    if groups.is_empty() {
        let dots = places.iter().map(|&at| Path::circle(at, radius));
        canvas.paint(dots.collect(), Paint::Fill(NODE.colour));
        entries.push(("Node", Some((NODE, 1.5)), None));
        flows
            .iter()
            .for_each(|&(_, to)| DESTINATION.draw(&mut canvas, places[to], 3.0));
        flows
            .iter()
            .for_each(|&(from, _)| SOURCE.draw(&mut canvas, places[from], 2.2));
    }
    entries.extend(
        groups
            .iter()
            .map(|group| (group.name, Some((group.marker, 2.4)), None)),
    );
    // Small groups come last, so that nothing covers them.
    for (is_small, radius) in [(false, radius), (true, 3.0)] {
        for group in groups.iter().filter(|group| group.is_small() == is_small) {
            for &node in &group.nodes {
                group.marker.draw(&mut canvas, places[node], radius);
            }
        }
    }

    frame.outline(&mut canvas);
    for (&tick, label) in y_scale.ticks.iter().zip(&y_scale.labels) {
        frame.left_tick(&mut canvas, frame.y(&y_scale, tick), label);
    }
    let caption_at = (indent + MARGIN + font::SIZE / 2.0, MARGIN + height / 2.0);
    canvas.turned_text(upwards, caption_at, Anchor::Middle);
    frame.bottom_axis(&mut canvas, &x_scale);
    frame.bottom_caption(&mut canvas, "x (m)", font::LINE);

    if !buildings.is_empty() {
        entries.push(("Building", Some((BUILDING, 3.5)), None));
    }
    if !links.is_empty() {
        entries.push(("Link", None, Some(LINK)));
    }
    if !one_way_links.is_empty() {
        entries.push(("One-way link", None, Some(ONE_WAY_LINK)));
    }
    if !flows.is_empty() {
        if groups.is_empty() {
            entries.push(("Source", Some((SOURCE, 2.4)), None));
            entries.push(("Destination", Some((DESTINATION, 2.4)), None));
        }
        entries.push(("Flow", None, Some(FLOW)));
    }
    let labels: Vec<String> = entries.iter().map(|entry| entry.0.to_owned()).collect();
    legend::append(&mut canvas, &labels, 8.0, |canvas, entry, (x, y)| {
        let (_, marker, pen) = entries[entry];
        marker.inspect(|&(marker, radius)| marker.draw(canvas, (x + 5.0, y), radius));
        pen.inspect(|&pen| canvas.line([(x, y), (x + 8.0, y)], pen));
    });
    canvas
}

struct Group<'a> {
    name: &'a str,
    marker: Marker,
    nodes: Vec<usize>,
}

impl Group<'_> {
    fn is_small(&self) -> bool {
        self.nodes.len() <= SMALL_GROUP
    }
}

/// In the order of their first nodes.
fn groups(network: &Snapshot) -> Vec<Group<'_>> {
    let mut groups: Vec<Group> = Vec::new();
    for (node, name) in network.groups.iter().enumerate() {
        match groups.iter_mut().find(|group| group.name == name) {
            Some(group) => group.nodes.push(node),
            None => groups.push(Group {
                name,
                marker: group_marker(groups.len()),
                nodes: vec![node],
            }),
        }
    }
    groups
}

/// The second style is left out, because it has the colour of the flows.
fn group_marker(group: usize) -> Marker {
    Style::of(group + usize::from(group > 0)).marker
}

/// The nodes whose names to write, each with whether it is of a small group. Those come first.
fn named(network: &Snapshot, groups: &[Group]) -> Vec<(usize, bool)> {
    let is_of_small_group = |node| {
        groups
            .iter()
            .any(|g| g.is_small() && g.nodes.contains(&node))
    };
    let nodes = (0..network.names.len()).filter(|&node| !network.names[node].is_empty());
    let mut named: Vec<_> = nodes.map(|node| (node, is_of_small_group(node))).collect();
    if named.len() > MOST_NAMES {
        named.retain(|&(_, is_needed)| is_needed);
    }
    named.sort_by_key(|&(_, is_needed)| !is_needed);
    named
}

/// The part of a polygon within the limits of both axes (Sutherland and Hodgman, 1974).
fn clipped(mut corners: Vec<[f64; 2]>, limits: [(f64, f64); 2]) -> Vec<[f64; 2]> {
    for (axis, (low, high)) in limits.into_iter().enumerate() {
        for (limit, inwards) in [(low, 1.0), (high, -1.0)] {
            let depth = |corner: [f64; 2]| inwards * (corner[axis] - limit);
            let mut kept = Vec::new();
            for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                kept.extend((depth(a) >= 0.0).then_some(a));
                if (depth(a) >= 0.0) != (depth(b) >= 0.0) {
                    let share = depth(a) / (depth(a) - depth(b));
                    kept.push([0, 1].map(|it| a[it] + share * (b[it] - a[it])));
                }
            }
            corners = kept;
        }
    }
    corners
}

/// Shows a line's direction halfway along it.
fn arrowhead([from, to]: [Point; 2], size: f32) -> Path {
    let (sin, cos) = (to.1 - from.1).atan2(to.0 - from.0).sin_cos();
    let (x, y) = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
    let corners =
        [(2.5, 0.0), (-2.5, 1.5), (-2.5, -1.5)].map(|(ahead, aside)| (size * ahead, size * aside));
    Path::polygon(
        corners
            .map(|(ahead, aside)| (x + ahead * cos - aside * sin, y + ahead * sin + aside * cos)),
    )
}
