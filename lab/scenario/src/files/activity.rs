//! SUMO's activity file: when each vehicle enters and leaves.

use super::switches::Switches;
use super::{tcl, values};
use crate::{FileError, Node, text};
use std::path::Path;

#[derive(Debug, Clone)]
pub(super) struct Activity {
    pub sha256: String,
    switches: Switches,
}

impl Activity {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let mut switches = Switches::default();
        let sha256 = text::for_each_line(path, |line, text| {
            tcl::for_each_command(text, &mut |command| {
                let (Some(time), &[node, verb @ ("start" | "stop")]) = (command.at, command.words)
                else {
                    let expected = "`$ns_ at TIME \"$g(N) start\"`, or the same with `stop`";
                    return Err(command.unknown(&["start", "stop", "at", "$ns_"], expected));
                };
                let node = values::node(node)?;
                if !switches.mentions(node) {
                    switches.push(line, node, 0.0, false);
                }
                // The exporter leaves the stop at 0 for a vehicle that it never saw leave.
                if verb == "start" || time > 0.0 {
                    switches.push(line, node, time, verb == "start");
                }
                Ok(())
            })
        })?;
        Ok(Self { sha256, switches })
    }

    pub fn apply(self, path: &Path, nodes: &mut [Node]) -> Result<(), FileError> {
        let unlisted = (0..).zip(&*nodes).find(|(number, node)| {
            !self.switches.mentions(*number) && node.is_on_before(f64::INFINITY)
        });
        if let Some((number, _)) = unlisted {
            let message = format!(
                "node {number} of the movement file never starts; export both files together"
            );
            return Err(FileError::new(path, None, message));
        }
        self.switches.apply(path, nodes)
    }
}
