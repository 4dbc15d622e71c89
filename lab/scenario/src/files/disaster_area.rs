//! The native form of BonnMotion's model DisasterArea: waypoints of `time x y status`.
//!
//! Some releases write a line for each node, and others a line for each number.

use super::movements::Movements;
use super::values;
use crate::limits::{MAX_NODES, MAX_WAYPOINTS};
use crate::text::Text;
use crate::{FileError, Node, Place, Track};

/// The status at which a vehicle comes back into the area, and that at which it leaves.
const ENTERS: f64 = 1.0;
const LEAVES: f64 = 2.0;

pub(super) fn is_status(value: f64) -> bool {
    [0.0, ENTERS, LEAVES].contains(&value)
}

/// Whether the first lines of a file are of this form, and of no other.
pub(super) fn fits(rows: &[Vec<f64>]) -> bool {
    let have_status = |numbers: &[f64]| numbers.chunks_exact(4).all(|it| is_status(it[3]));
    if rows.iter().all(|row| row.len() == 1) {
        return rows.len() >= 8 && have_status(&rows.concat());
    }
    let is_node = |row: &Vec<f64>| {
        row.len() >= 8
            && row.len().is_multiple_of(4)
            && row[0] == 0.0
            && have_status(row)
            && row.iter().step_by(4).is_sorted()
    };
    let is_flat = |row: &Vec<f64>| row.len().is_multiple_of(3) && row.iter().step_by(3).is_sorted();
    rows.iter().all(is_node) && !rows.iter().all(is_flat)
}

pub(super) fn read(text: &mut Text) -> Result<Movements, FileError> {
    let mut reader = Reader::default();
    text.for_each_line(|_, line| {
        let data = line.split_once('#').map_or(line, |it| it.0);
        reader.begins_node |= data.split_ascii_whitespace().nth(1).is_some();
        data.split_ascii_whitespace()
            .try_for_each(|it| reader.word(it))
    })?;
    if !reader.waypoint.is_empty() {
        return Err(text.error("the file ends inside a waypoint of `time x y status`".to_owned()));
    }
    reader.come_back(f64::INFINITY);
    Ok(Movements {
        nodes: reader.nodes,
        understood: vec![
            "BonnMotion's DisasterArea, with `time x y status`. A node is off from status 2 to status 1".to_owned(),
        ],
        ..Movements::default()
    })
}

#[derive(Default)]
struct Reader {
    nodes: Vec<Node>,
    begins_node: bool,
    /// The numbers so far of the next one.
    waypoint: Vec<f64>,
    count: usize,
    /// When the last node left, if it is away.
    left: Option<f64>,
}

impl Reader {
    fn word(&mut self, word: &str) -> Result<(), String> {
        self.waypoint.push(match self.waypoint.len() {
            0 => values::time(word)?,
            1 | 2 => values::coordinate(word)?,
            _ => values::number(word, "status", 0.0..=LEAVES)?,
        });
        let [time, x, y, status] = self.waypoint[..] else {
            return Ok(());
        };
        self.waypoint.clear();
        let place = Place::from([x, y, 0.0]);
        let goes_back = self
            .nodes
            .last()
            .is_none_or(|it| time < it.track.end_time());
        if std::mem::take(&mut self.begins_node) || goes_back {
            self.come_back(f64::INFINITY);
            self.nodes.push(Node::new(Track::starting_in(place)));
        }
        let last = self.nodes.len() - 1;
        self.nodes[last].track.push_place(time, place);
        if status == LEAVES {
            self.left.get_or_insert(time);
        } else if status == ENTERS {
            self.come_back(time);
        }
        self.count += 1;
        if self.count > MAX_WAYPOINTS || self.nodes.len() > MAX_NODES as usize {
            return Err(format!(
                "this is past the limit of {MAX_NODES} nodes or {MAX_WAYPOINTS} waypoints"
            ));
        }
        Ok(())
    }

    fn come_back(&mut self, time: f64) {
        if let Some((left, node)) = self.left.take().zip(self.nodes.last_mut()) {
            node.switch_off(left, time);
        }
    }
}
