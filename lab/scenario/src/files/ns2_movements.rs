//! ns-2's movement commands, as setdest, BonnMotion, SUMO and scripts write them.

use super::disaster_area::is_status;
use super::movements::{Movements, Request};
use super::switches::Switches;
use super::tcl::{self, Command};
use super::values;
use crate::limits::MAX_SPEED;
use crate::text::Text;
use crate::{FileError, Node, Place, Position, Track};
use std::path::Path;

const VOCABULARY: &[&str] = &["setdest", "set", "X_", "Y_", "Z_", "at", "$ns_", "switch"];
const EXPECTED: &str =
    "`$node_(N) set X_ METRES` or `$ns_ at TIME \"$node_(N) setdest X Y SPEED\"`";

const DISASTER_AREA: &str = "this seems to be the export of BonnMotion's DisasterArea, which writes \
    `setdest X Y SPEED STATUS` at the time of arrival; give its native `.movements` file instead. If \
    the moves are `X Y Z SPEED`, set mobility.format = \"ns2\"";

/// Files place a node by a move so quick that it takes less than this many seconds.
const INSTANT: f64 = 1e-3;

pub(super) fn read(text: &mut Text, request: Request) -> Result<Movements, FileError> {
    let mut reader = Reader {
        horizon: request.horizon,
        may_have_status: request.reading.format.is_none(),
        has_idle_move: false,
        scripts: Vec::new(),
        switches: Switches::default(),
    };
    text.for_each_line(|line, text| {
        tcl::for_each_command(text, &mut |command| reader.read_command(line, &command))
    })?;
    if reader.may_have_status && reader.has_idle_move {
        return Err(text.refusal(DISASTER_AREA.to_owned()));
    }
    Ok(Movements {
        has_late_entries: reader.has_late_entries(),
        nodes: reader.finish(text.path())?,
        understood: vec!["ns-2's movement commands".to_owned()],
        ..Movements::default()
    })
}

struct Reader {
    horizon: f64,
    /// Whether all moves so far have a fourth number that could be a status, and no node a height.
    may_have_status: bool,
    /// Whether one of them would climb at a speed of 0.
    has_idle_move: bool,
    /// By node number; `None` for a number that has not come up.
    scripts: Vec<Option<Script>>,
    switches: Switches,
}

/// What a file says about one node.
#[derive(Default)]
struct Script {
    first_line: u64,
    start: [Option<f64>; 3],
    first_move: Option<(f64, Position)>,
    steps: Vec<(f64, Step)>,
}

enum Step {
    /// Without a height, the node keeps its own.
    Move {
        target: Position,
        height: Option<f64>,
        speed: f64,
    },
    Jump {
        axis: usize,
        value: f64,
    },
}

impl Reader {
    fn read_command(&mut self, line: u64, command: &Command) -> Result<(), String> {
        let (node, step) = match *command.words {
            [node, "setdest", x, y, speed] => (node, Step::read_move(x, y, None, speed)?),
            [node, "setdest", x, y, z, speed] => (node, Step::read_move(x, y, Some(z), speed)?),
            [node, "set", name @ ("X_" | "Y_" | "Z_"), value] => {
                let axis = usize::from(name.as_bytes()[0] - b'X');
                let value = values::coordinate(value)?;
                (node, Step::Jump { axis, value })
            }
            _ if self.switches.read(line, command)? => return Ok(()),
            [node, "start" | "stop"] if node.starts_with("$g(") => {
                return Err("this is an activity file; give it as mobility.activity_file".into());
            }
            ["set", "RoutingAgent", _] => return Err(DISASTER_AREA.into()),
            ["set", _, object] if object.contains("Agent/") || object.contains("connection") => {
                return Err("this describes traffic; move it to a traffic.file".into());
            }
            _ => return Err(command.unknown(VOCABULARY, EXPECTED)),
        };
        match step {
            Step::Move { height, speed, .. } => {
                self.may_have_status &= height.is_some_and(|it| it >= 0.0) && is_status(speed);
                self.has_idle_move |= speed == 0.0 && height != Some(0.0);
            }
            Step::Jump { axis, .. } => self.may_have_status &= axis < 2,
        }
        let horizon = self.horizon;
        self.script(line, node)?.add(command.at, step, horizon);
        Ok(())
    }

    fn script(&mut self, line: u64, node: &str) -> Result<&mut Script, String> {
        let node = values::node(node)? as usize;
        if node >= self.scripts.len() {
            self.scripts.resize_with(node + 1, || None);
        }
        Ok(self.scripts[node].get_or_insert_with(|| Script {
            first_line: line,
            ..Script::default()
        }))
    }

    /// SUMO's exporter announces a vehicle that enters late by a move to where it already is.
    fn has_late_entries(&self) -> bool {
        self.scripts.iter().flatten().any(|script| {
            let in_place = |to: Position| script.start[..2] == [Some(to.x), Some(to.y)];
            script
                .first_move
                .is_some_and(|(time, to)| time > 0.0 && in_place(to))
        })
    }

    /// Numbers that the file leaves out stay, as traffic files use them too. Those nodes are off.
    fn finish(self, path: &Path) -> Result<Vec<Node>, FileError> {
        let mut nodes = Vec::new();
        for (number, script) in self.scripts.into_iter().enumerate() {
            let Some(script) = script else { continue };
            let [Some(x), Some(y), z] = script.start else {
                let message = format!(
                    "node {number} has no position; give it `$node_({number}) set X_ METRES` and \
                     the same for `Y_`"
                );
                return Err(FileError::new(path, Some(script.first_line), message));
            };
            let start = Place::from([x, y, z.unwrap_or(0.0)]);
            nodes.resize(number, Node::absent(Track::starting_in(start)));
            nodes.push(Node::new(script.into_track(start)));
        }
        self.switches.apply(path, &mut nodes)?;
        Ok(nodes)
    }
}

impl Step {
    fn read_move(x: &str, y: &str, z: Option<&str>, speed: &str) -> Result<Self, String> {
        let (x, y) = (values::coordinate(x)?, values::coordinate(y)?);
        Ok(Step::Move {
            target: Position { x, y },
            height: z.map(values::coordinate).transpose()?,
            speed: values::number(speed, "speed", 0.0..=1e18)?,
        })
    }
}

impl Script {
    fn add(&mut self, at: Option<f64>, step: Step, horizon: f64) {
        let time = at.unwrap_or(0.0);
        match step {
            // Commands without a time run before the simulation, wherever they stand.
            Step::Jump { axis, value } if at.is_none() => {
                self.start[axis] = Some(value);
                return;
            }
            Step::Jump { axis, value } if time == 0.0 => {
                self.start[axis].get_or_insert(value);
            }
            Step::Jump { .. } => {}
            Step::Move { target, .. } => {
                self.first_move.get_or_insert((time, target));
            }
        }
        if time <= horizon {
            self.steps.push((time, step));
        }
    }

    /// Each step ends the move before it, arrived or not. Steps at one time keep the file's order.
    fn into_track(mut self, start: Place) -> Track {
        self.steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut track = Track::starting_in(start);
        for (time, step) in self.steps {
            if matches!(step, Step::Jump { axis: 2, value } if value == track.place_at(time).z) {
                continue;
            }
            track.stop_at(time);
            track.rest_until(time);
            let here = track.end_place();
            match step {
                Step::Move { speed: 0.0, .. } => {}
                Step::Move {
                    target,
                    height,
                    speed,
                } => {
                    let target = target.at_height(height.unwrap_or(here.z));
                    match speed > MAX_SPEED && here.distance(target) < speed * INSTANT {
                        true => track.push_place(time, target),
                        false => track.travel(target, speed),
                    }
                }
                Step::Jump { axis, value } => {
                    let mut place: [f64; 3] = here.into();
                    place[axis] = value;
                    track.push_place(time, place.into());
                }
            }
        }
        track
    }
}
