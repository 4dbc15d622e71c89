//! Commands that turn nodes off and on, which any ns-2 file may hold.

use super::tcl::Command;
use super::values;
use crate::{FileError, Node, Switch};
use std::collections::BTreeMap;
use std::path::Path;

#[derive(Debug, Clone, Default)]
pub(super) struct Switches {
    by_node: BTreeMap<u32, Listed>,
}

#[derive(Debug, Clone)]
struct Listed {
    first_line: u64,
    switches: Vec<Switch>,
}

impl Switches {
    /// Takes `command` if it is a switch, and says whether it was.
    pub fn read(&mut self, line: u64, command: &Command) -> Result<bool, String> {
        let (node, on) = match *command.words {
            [node, "off" | "shutdown"] | [node, "switch", "OFF" | "off"] => (node, false),
            [node, "on" | "startup"] | [node, "switch", "ON" | "on"] => (node, true),
            _ => return Ok(false),
        };
        self.push(line, values::node(node)?, command.at.unwrap_or(0.0), on);
        Ok(true)
    }

    pub fn push(&mut self, line: u64, node: u32, time: f64, on: bool) {
        let listed = self.by_node.entry(node).or_insert(Listed {
            first_line: line,
            switches: Vec::new(),
        });
        listed.switches.push(Switch { time, on });
    }

    pub fn mentions(&self, node: u32) -> bool {
        self.by_node.contains_key(&node)
    }

    /// Of several switches at one time, the last in the file decides.
    pub fn apply(self, path: &Path, nodes: &mut [Node]) -> Result<(), FileError> {
        let count = nodes.len();
        for (number, mut listed) in self.by_node {
            let Some(node) = nodes.get_mut(number as usize) else {
                return Err(super::no_such_node(path, listed.first_line, number, count));
            };
            listed.switches.sort_by(|a, b| a.time.total_cmp(&b.time));
            let mut off_since = None;
            for Switch { time, on } in listed.switches {
                if !on {
                    off_since.get_or_insert(time);
                } else if let Some(since) = off_since.take() {
                    node.switch_off(since, time);
                }
            }
            if let Some(since) = off_since {
                node.switch_off(since, f64::INFINITY);
            }
        }
        Ok(())
    }
}
