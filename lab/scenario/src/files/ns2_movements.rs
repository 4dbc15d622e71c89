//! ns-2's movement commands, as setdest, BonnMotion, SUMO and scripts write them.

use super::switches::Switches;
use super::tcl::{self, Command};
use super::values::{self, Plane};
use crate::failures::switch_off;
use crate::limits::MAX_SPEED;
use crate::{FileError, Node, Position, Track};
use std::path::Path;

const VOCABULARY: &[&str] = &["setdest", "set", "X_", "Y_", "Z_", "at", "$ns_", "switch"];
const EXPECTED: &str =
    "`$node_(N) set X_ METRES` or `$ns_ at TIME \"$node_(N) setdest X Y SPEED\"`";

pub(super) struct Reader {
    horizon: f64,
    plane: Plane,
    /// By node number; `None` for a number that has not come up.
    scripts: Vec<Option<Script>>,
    switches: Switches,
}

/// What a file says about one node.
#[derive(Default)]
struct Script {
    first_line: u64,
    start: [Option<f64>; 2],
    first_move: Option<(f64, Position)>,
    steps: Vec<(f64, Step)>,
}

enum Step {
    Move { target: Position, speed: f64 },
    Jump { axis: usize, value: f64 },
}

impl Reader {
    pub fn new(horizon: f64) -> Self {
        Self {
            horizon,
            plane: Plane::default(),
            scripts: Vec::new(),
            switches: Switches::default(),
        }
    }

    pub fn read_line(&mut self, line: u64, text: &str) -> Result<(), String> {
        tcl::for_each_command(text, &mut |command| self.read_command(line, &command))
    }

    fn read_command(&mut self, line: u64, command: &Command) -> Result<(), String> {
        let (node, step) = match *command.words {
            [node, "setdest", x, y, speed] => (node, Step::read_move(x, y, speed)?),
            [node, "setdest", x, y, z, speed] => {
                self.plane.check(z)?;
                (node, Step::read_move(x, y, speed)?)
            }
            [node, "set", name @ ("X_" | "Y_"), value] => {
                let (axis, value) = (usize::from(name == "Y_"), values::coordinate(value)?);
                (node, Step::Jump { axis, value })
            }
            [node, "set", "Z_", z] => {
                self.script(line, node)?;
                return self.plane.check(z);
            }
            _ if self.switches.read(line, command)? => return Ok(()),
            [node, "start" | "stop"] if node.starts_with("$g(") => {
                return Err("this is an activity file; give it as mobility.activity_file".into());
            }
            ["set", _, object] if object.contains("Agent/") || object.contains("connection") => {
                return Err("this describes traffic; move it to a traffic.file".into());
            }
            _ => return Err(command.unknown(VOCABULARY, EXPECTED)),
        };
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
    pub fn has_late_entries(&self) -> bool {
        self.scripts.iter().flatten().any(|script| {
            let in_place = |to: Position| script.start == [Some(to.x), Some(to.y)];
            script
                .first_move
                .is_some_and(|(time, to)| time > 0.0 && in_place(to))
        })
    }

    pub fn finish(self, path: &Path) -> Result<Vec<Node>, FileError> {
        let mut nodes = Vec::new();
        let mut skipped = None;
        for (number, script) in self.scripts.into_iter().enumerate() {
            let Some(script) = script else {
                skipped = skipped.or((number > 0).then_some(number));
                continue;
            };
            let (None, [Some(x), Some(y)]) = (skipped, script.start) else {
                let node = skipped.unwrap_or(number);
                let message = format!(
                    "node {node} has no position; number the nodes without gaps, and give each \
                     `$node_({node}) set X_ METRES` and the same for `Y_`"
                );
                return Err(FileError::new(path, Some(script.first_line), message));
            };
            if nodes.len() < number {
                // The file counts from 1. Its numbers must stay, as traffic files use them too.
                nodes.push(Node::new(Track::starting_at(Position { x, y })));
                switch_off(&mut nodes[0], 0.0, f64::INFINITY);
            }
            nodes.push(Node::new(script.into_track(Position { x, y })));
        }
        self.switches.apply(path, &mut nodes)?;
        Ok(nodes)
    }
}

impl Step {
    fn read_move(x: &str, y: &str, speed: &str) -> Result<Self, String> {
        let (x, y) = (values::coordinate(x)?, values::coordinate(y)?);
        Ok(Step::Move {
            target: Position { x, y },
            speed: values::number(speed, "speed", 0.0..=MAX_SPEED)?,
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
    fn into_track(mut self, start: Position) -> Track {
        self.steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut track = Track::starting_at(start);
        for (time, step) in self.steps {
            track.stop_at(time);
            let here = track.end().position();
            track.push(time, here);
            match step {
                Step::Move { speed: 0.0, .. } => {}
                Step::Move { target, speed } => track.travel(target, speed),
                Step::Jump { axis: 0, value } => track.push(time, Position { x: value, ..here }),
                Step::Jump { value, .. } => track.push(time, Position { y: value, ..here }),
            }
        }
        track
    }
}
