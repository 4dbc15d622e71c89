//! What a movement file amounts to in a run, and where it does not fit.

use super::movements::{Excerpt, Movements, Participants};
use super::values::median;
use crate::text::{quote, some_of};
use crate::{Node, Place, Scenario, Track};
use std::path::PathBuf;

/// Faster than any vehicle that such studies are about, in metres per second.
const SUSPICIOUS_SPEED: f64 = 400.0;

#[derive(Debug)]
pub(crate) struct Survey {
    /// What stands for the files in a message.
    pub label: PathBuf,
    pub findings: Vec<String>,
    pub warnings: Vec<String>,
}

/// A node that is on at some time of the run. Its track is in the file's time, and its switches
/// are in the run's.
type Member<'a> = (&'a Track, &'a Node);

impl Survey {
    pub(super) fn of(
        movements: &Movements,
        participants: &Participants,
        excerpt: Excerpt,
        (scenario, group): (&Scenario, usize),
    ) -> Self {
        let members = participants
            .iter()
            .map(|(index, node)| (&movements.nodes[*index].track, node));
        let members: Vec<Member> = members
            .filter(|(_, node)| node.is_on_before(excerpt.duration))
            .collect();
        let mut survey = Self {
            label: movements.label.clone(),
            findings: movements.understood.clone(),
            warnings: Vec::new(),
        };
        survey.findings.push(numbering(
            movements,
            participants,
            members.len(),
            excerpt.is_alone,
        ));
        survey.warn_of_nodes_never_on(movements);
        if !members.is_empty() {
            let motion = Motion::of(&members, excerpt);
            survey.add_extent(&motion, scenario);
            if !movements.has_known_coordinates {
                survey.warn_of_degrees(&motion, scenario);
            }
            survey.warn_of_strays(movements, participants, excerpt, scenario.usual_range());
            survey.add_motion(&motion, excerpt);
            survey.add_links(&members, excerpt, scenario, group);
            survey.warn_of_departures(&members, scenario);
        }
        survey
    }

    fn add_extent(&mut self, motion: &Motion, scenario: &Scenario) {
        let (low, high) = (motion.low, motion.high);
        let [x, y, z] = [0, 1, 2].map(|axis| high[axis] - low[axis]);
        let heights = match z > 0.0 {
            true => format!("at heights from {} to {} m", round(low[2]), round(high[2])),
            false => "all at one height".to_owned(),
        };
        self.findings.push(format!(
            "They stay within {} x {} m, {heights}",
            round(x),
            round(y)
        ));
        self.warnings.extend(
            crate::layout::warning_of_heights(scenario, z).filter(|_| scenario.groups.len() == 1),
        );
    }

    fn warn_of_degrees(&mut self, motion: &Motion, scenario: &Scenario) {
        let (low, high) = (motion.low, motion.high);
        let [x, y] = [0, 1].map(|axis| high[axis] - low[axis]);
        let fits_globe = low[..2]
            .iter()
            .chain(&high[..2])
            .all(|degrees| degrees.abs() <= 180.0);
        if fits_globe && x.max(y) > 0.0 && x.max(y) < 5.0_f64.min(scenario.usual_range() / 10.0) {
            self.warnings.push(
                "the coordinates look like degrees, but are read as metres. For a table or an FCD \
                 file with the longitude in x, set mobility.coordinates = \"degrees\""
                    .to_owned(),
            );
        }
    }

    /// Names the nodes that begin far from where most do, as with a log of another flight.
    fn warn_of_strays(
        &mut self,
        movements: &Movements,
        participants: &Participants,
        excerpt: Excerpt,
        range: f64,
    ) {
        let place = |index: usize| movements.nodes[index].track.place_at(excerpt.skip);
        let places = || participants.iter().map(|it| place(it.0));
        let usual = Place::from(
            [0, 1, 2].map(|axis| median(places().map(|it| <[f64; 3]>::from(it)[axis]).collect())),
        );
        let far = (20.0 * median(places().map(|it| it.distance(usual)).collect()))
            .max(20.0 * range)
            .max(5000.0);
        let strays = participants
            .iter()
            .enumerate()
            .filter(|(_, it)| place(it.0).distance(usual) > far);
        let names = some_of(strays.map(|(number, (_, node))| {
            if node.name.is_empty() {
                number.to_string()
            } else {
                node.name.clone()
            }
        }));
        if !names.is_empty() {
            self.warnings.push(format!(
                "these nodes begin over {:.0} km from most others: {names}. Check their places",
                far / 1e3
            ));
        }
    }

    fn add_motion(&mut self, motion: &Motion, excerpt: Excerpt) {
        let (start, duration) = (excerpt.skip, excerpt.duration);
        let end = round(start + duration);
        let Some([first, last]) = motion.moves.map(|times| times.map(round)) else {
            self.findings.push("Nobody moves".to_owned());
            if motion.last_time > 0.0 {
                self.warnings.push(match start {
                    0.0 => "nobody moves, although the file has times".to_owned(),
                    _ => format!("nobody moves after the {start} s of mobility.skip"),
                });
            }
            return;
        };
        self.findings.push(format!(
            "They move from {first} to {last} s, and the run covers {start} to {end} s"
        ));
        if first >= end {
            return self.warnings.push(format!(
                "nobody moves in the run: the first move comes at {first} s, after its end. Lengthen \
                 the run, or begin it there with mobility.skip = \"{first}s\""
            ));
        }
        if last < start + 0.8 * duration {
            self.warnings.push(format!(
                "the movement ends at {last} s, and the run goes on until {end} s"
            ));
        }
        if motion.seconds > 0.0 {
            let (mean, top) = (
                round(motion.metres / motion.seconds),
                round(motion.top_speed),
            );
            self.findings.push(format!(
                "A moving node has {mean} m/s on average, and at most {top} m/s"
            ));
            if mean > SUSPICIOUS_SPEED {
                self.warnings.push(format!(
                    "nodes move at {mean} m/s on average; check the units of time and place"
                ));
            }
        }
    }

    fn add_links(
        &mut self,
        members: &[Member],
        excerpt: Excerpt,
        scenario: &Scenario,
        group: usize,
    ) {
        let range = scenario.range_between(group, group);
        let caveat = if scenario.is_in_the_open() {
            ""
        } else {
            ", buildings and shadowing aside"
        };
        let looks = if members.len() > 2000 { 3 } else { 10 };
        let mut sums = [0.0; 4];
        for look in 0..looks {
            let time = excerpt.duration * (f64::from(look) + 0.5) / f64::from(looks);
            let on = members.iter().filter(|(_, node)| node.is_on_at(time));
            let places = on.map(|(track, _)| track.place_at(excerpt.skip + time));
            let counts = count_links(places.collect(), range);
            sums = [0, 1, 2, 3].map(|index| sums[index] + counts[index] as f64);
        }
        let [nodes, links, pairs, joined] = sums;
        if pairs > 0.0 {
            self.findings.push(format!(
                "On average {} nodes are on with {} neighbours each, and a path joins {:.0} % of the pairs{caveat}",
                round(nodes / f64::from(looks)),
                round(2.0 * links / nodes),
                100.0 * joined / pairs
            ));
        }
        if pairs > 0.0 && links == 0.0 && excerpt.is_alone {
            self.warnings.push(format!(
                "no two nodes were seen within the range of {range} m of each other"
            ));
        }
    }

    fn warn_of_nodes_never_on(&mut self, movements: &Movements) {
        let is_never_on = |node: &&Node| !node.name.is_empty() && !node.is_on_before(f64::INFINITY);
        let names = some_of(
            movements
                .nodes
                .iter()
                .filter(is_never_on)
                .map(|node| &node.name),
        );
        if names.is_empty() {
            return;
        }
        self.warnings.push(format!(
            "these nodes are never on, as each is listed for one instant only: {names}. Give each \
             a row at the end too, or make them a group of their own with mobility.positions"
        ));
    }

    fn warn_of_departures(&mut self, members: &[Member], scenario: &Scenario) {
        let last = members
            .iter()
            .map(|(_, node)| node.stay()[1])
            .fold(0.0, f64::max);
        let mut stops = scenario.classes.iter().map(|it| scenario.traffic_stop(it));
        if stops.any(|stop| last < stop) {
            let (last, end) = (round(last), scenario.run.duration);
            self.warnings.push(format!(
                "all nodes have left at {last} s, and the run lasts {end} s; shorten it"
            ));
        }
    }
}

fn numbering(
    movements: &Movements,
    participants: &Participants,
    taking_part: usize,
    is_alone: bool,
) -> String {
    let mut text = format!("{} nodes", participants.len());
    if taking_part < participants.len() {
        text += &format!(
            ", {} of them off for the whole run",
            participants.len() - taking_part
        );
    }
    if participants.len() < movements.nodes.len() {
        text += &format!(
            "; {} others are not there during the run",
            movements.nodes.len() - participants.len()
        );
    }
    if participants.iter().any(|(_, node)| !node.name.is_empty()) {
        let order = movements.order;
        let ids: Vec<String> = participants
            .iter()
            .take(4)
            .map(|(_, node)| quote(&node.name))
            .collect();
        let first = if is_alone { "from 0, " } else { "" };
        let more = if participants.len() > ids.len() {
            " and so on"
        } else {
            ""
        };
        text += &format!(
            ". They are numbered {first}{order}: {}{more}",
            ids.join(", ")
        );
    }
    text
}

struct Motion {
    /// The corners of the box that holds all nodes during the run.
    low: [f64; 3],
    high: [f64; 3],
    /// In the file's time, when the first move after the run's start begins and the last one ends.
    moves: Option<[f64; 2]>,
    last_time: f64,
    /// Of all legs in the run together, rests and jumps aside.
    metres: f64,
    seconds: f64,
    top_speed: f64,
}

impl Motion {
    fn of(members: &[Member], excerpt: Excerpt) -> Self {
        let start = excerpt.skip;
        let end = start + excerpt.duration;
        let mut motion = Self {
            low: [f64::INFINITY; 3],
            high: [f64::NEG_INFINITY; 3],
            moves: None,
            last_time: 0.0,
            metres: 0.0,
            seconds: 0.0,
            top_speed: 0.0,
        };
        for (track, _) in members {
            motion.include(track.place_at(start));
            motion.include(track.place_at(end));
            motion.last_time = motion.last_time.max(track.end_time());
            for ((from, here), (until, there)) in track.places().zip(track.places().skip(1)) {
                if here == there || until <= start {
                    continue;
                }
                let [first, last] = motion.moves.unwrap_or([from, until]);
                motion.moves = Some([first.min(from), last.max(until)]);
                if until < end {
                    motion.include(there);
                }
                let seconds = until.min(end) - from.max(start);
                if seconds > 0.0 {
                    let speed = here.distance(there) / (until - from);
                    motion.metres += speed * seconds;
                    motion.seconds += seconds;
                    motion.top_speed = motion.top_speed.max(speed);
                }
            }
        }
        motion
    }

    fn include(&mut self, place: Place) {
        for (axis, value) in <[f64; 3]>::from(place).into_iter().enumerate() {
            self.low[axis] = self.low[axis].min(value);
            self.high[axis] = self.high[axis].max(value);
        }
    }
}

/// The nodes, their links, their pairs, and the pairs that a path joins.
fn count_links(mut places: Vec<Place>, range: f64) -> [usize; 4] {
    places.sort_by(|a, b| a.x.total_cmp(&b.x));
    let (mut is_reached, mut ends, mut joined) = (vec![false; places.len()], 0, 0);
    let pairs = |nodes: usize| nodes * nodes.saturating_sub(1) / 2;
    for seed in 0..places.len() {
        if std::mem::replace(&mut is_reached[seed], true) {
            continue;
        }
        let (mut open, mut size) = (vec![seed], 0);
        while let Some(node) = open.pop() {
            size += 1;
            let here = places[node];
            let near = places.partition_point(|p| p.x < here.x - range)
                ..places.partition_point(|p| p.x <= here.x + range);
            for other in
                near.filter(|&other| other != node && here.distance(places[other]) <= range)
            {
                ends += 1;
                if !std::mem::replace(&mut is_reached[other], true) {
                    open.push(other);
                }
            }
        }
        joined += pairs(size);
    }
    [places.len(), ends / 2, pairs(places.len()), joined]
}

/// To a tenth, or to a thousandth below 1.
fn round(value: f64) -> f64 {
    let steps = if value.abs() < 1.0 { 1000.0 } else { 10.0 };
    (value * steps).round() / steps + 0.0
}
