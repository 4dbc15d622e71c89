//! Where one node is at any time.

/// A place in the plane, in metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Position {
    pub x: f64,
    pub y: f64,
}

impl Position {
    pub fn distance(self, other: Position) -> f64 {
        // Unlike `hypot`, a square root is rounded the same way on every platform.
        let (dx, dy) = (other.x - self.x, other.y - self.y);
        (dx * dx + dy * dy).sqrt()
    }

    /// The place at `share` (0 to 1) of the way to `other`.
    pub(crate) fn towards(self, other: Position, share: f64) -> Position {
        Position {
            x: self.x + (other.x - self.x) * share,
            y: self.y + (other.y - self.y) * share,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Waypoint {
    pub time: f64,
    pub x: f64,
    pub y: f64,
}

impl Waypoint {
    pub fn position(self) -> Position {
        Position {
            x: self.x,
            y: self.y,
        }
    }
}

/// Straight, even movement from waypoint to waypoint, and rest after the last.
///
/// The first waypoint is at time 0 and times never fall. Two waypoints at one time are a jump,
/// and at that instant the node is at the second.
#[derive(Debug, Clone, PartialEq)]
pub struct Track {
    waypoints: Vec<Waypoint>,
}

impl Track {
    /// A track that stays at `position` until it is extended.
    pub fn starting_at(Position { x, y }: Position) -> Self {
        Self {
            waypoints: vec![Waypoint { time: 0.0, x, y }],
        }
    }

    /// Moves on from the last waypoint to reach `position` at `time`.
    ///
    /// # Panics
    /// If `time` is before the last waypoint's.
    pub fn push(&mut self, time: f64, Position { x, y }: Position) {
        assert!(time >= self.end().time, "a track cannot go back in time");
        let waypoint = Waypoint { time, x, y };
        // Of several jumps at one instant only the last shows, and at time 0 none does.
        let hidden = match self.waypoints[..] {
            [only] => only.time == time,
            [.., before, _] => before.time == time,
            [] => false,
        };
        if hidden {
            self.waypoints.pop();
        }
        if self.waypoints.last() != Some(&waypoint) {
            self.waypoints.push(waypoint);
        }
    }

    /// Never empty.
    pub fn waypoints(&self) -> &[Waypoint] {
        &self.waypoints
    }

    pub fn position_at(&self, time: f64) -> Position {
        match self.leg_at(time) {
            (from, Some(to)) => {
                let share = (time - from.time).max(0.0) / (to.time - from.time);
                from.position().towards(to.position(), share)
            }
            (last, None) => last.position(),
        }
    }

    /// Metres per second along x and y.
    pub fn velocity_at(&self, time: f64) -> [f64; 2] {
        match self.leg_at(time) {
            (from, Some(to)) => [to.x - from.x, to.y - from.y].map(|d| d / (to.time - from.time)),
            (_, None) => [0.0, 0.0],
        }
    }

    pub(crate) fn end(&self) -> Waypoint {
        self.waypoints[self.waypoints.len() - 1]
    }

    /// Goes on to `target` at `speed`. A speed of zero takes longer than any run.
    pub(crate) fn travel(&mut self, target: Position, speed: f64) {
        let from = self.end();
        let seconds = from.position().distance(target) / speed.max(f64::EPSILON);
        self.push(from.time + seconds, target);
    }

    /// Drops all movement after `time`.
    pub(crate) fn stop_at(&mut self, time: f64) {
        if time < self.end().time {
            let position = self.position_at(time);
            self.waypoints.truncate(self.reached_by(time));
            self.push(time, position);
        }
    }

    fn leg_at(&self, time: f64) -> (Waypoint, Option<Waypoint>) {
        let reached = self.reached_by(time);
        let next = self.waypoints.get(reached).copied();
        (self.waypoints[reached - 1], next)
    }

    fn reached_by(&self, time: f64) -> usize {
        self.waypoints.partition_point(|w| w.time <= time).max(1)
    }
}
