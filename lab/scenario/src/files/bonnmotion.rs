//! BonnMotion's native form: a line for each node, of time, x, y triples.

use super::values::{self, Plane};
use crate::limits::{MAX_NODES, MAX_WAYPOINTS};
use crate::{Node, Position, Track};

pub(super) struct Reader {
    horizon: f64,
    /// With a `#3D` header, each waypoint has a height too.
    plane: Option<Plane>,
    waypoints: usize,
    nodes: Vec<Node>,
}

impl Reader {
    pub fn new(horizon: f64, has_heights: bool) -> Self {
        Self {
            horizon,
            plane: has_heights.then(Plane::default),
            waypoints: 0,
            nodes: Vec::new(),
        }
    }

    pub fn read_line(&mut self, text: &str) -> Result<(), String> {
        let text = text.split_once('#').map_or(text, |(data, _comment)| data);
        let mut words = text.split_ascii_whitespace();
        let mut track: Option<Track> = None;
        let mut latest = 0.0;
        while let Some(time) = words.next() {
            let time = values::time(time)?;
            let position = self.position(&mut words)?;
            if time < latest {
                return Err(format!(
                    "the time goes back from {latest} to {time}; a line must hold one node's \
                     `time x y` in order of time (or `time x y z` under a first line `#3D`)"
                ));
            }
            let track = track.get_or_insert_with(|| Track::starting_at(position));
            if latest <= self.horizon {
                track.push(time, position);
            }
            latest = time;
            self.waypoints += 1;
        }
        self.nodes.extend(track.map(Node::new));
        if self.nodes.len() > MAX_NODES as usize {
            return Err(format!(
                "each line is a node, and the limit is {MAX_NODES} nodes"
            ));
        }
        if self.waypoints > MAX_WAYPOINTS {
            return Err(format!(
                "this is past the limit of {MAX_WAYPOINTS} waypoints"
            ));
        }
        Ok(())
    }

    fn position<'a>(
        &mut self,
        words: &mut impl Iterator<Item = &'a str>,
    ) -> Result<Position, String> {
        let mut next = || {
            words.next().ok_or(
                "the line ends inside a waypoint; each is `time x y` (or `time x y z` under a \
                 first line `#3D`)",
            )
        };
        let (x, y) = (values::coordinate(next()?)?, values::coordinate(next()?)?);
        if let Some(plane) = &mut self.plane {
            plane.check(next()?)?;
        }
        Ok(Position { x, y })
    }

    pub fn finish(self) -> Vec<Node> {
        self.nodes
    }
}
