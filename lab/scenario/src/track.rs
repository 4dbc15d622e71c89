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

    pub fn at_height(self, z: f64) -> Place {
        let Position { x, y } = self;
        Place { x, y, z }
    }
}

/// A place in space, in metres. `z` is the height.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "Vec<f64>", into = "Vec<f64>")]
pub struct Place {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Place {
    pub fn distance(self, other: Place) -> f64 {
        let (dx, dy, dz) = (other.x - self.x, other.y - self.y, other.z - self.z);
        (dx * dx + dy * dy + dz * dz).sqrt()
    }

    /// The place on the ground below.
    pub fn position(self) -> Position {
        let Place { x, y, .. } = self;
        Position { x, y }
    }

    /// The place at `share` (0 to 1) of the way to `other`.
    pub(crate) fn towards(self, other: Place, share: f64) -> Place {
        Place {
            x: self.x + (other.x - self.x) * share,
            y: self.y + (other.y - self.y) * share,
            z: self.z + (other.z - self.z) * share,
        }
    }
}

impl From<[f64; 3]> for Place {
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { x, y, z }
    }
}

/// A place on the ground is written without its height.
impl From<Place> for Vec<f64> {
    fn from(Place { x, y, z }: Place) -> Self {
        if z == 0.0 { vec![x, y] } else { vec![x, y, z] }
    }
}

impl TryFrom<Vec<f64>> for Place {
    type Error = &'static str;

    fn try_from(coordinates: Vec<f64>) -> Result<Self, Self::Error> {
        match coordinates[..] {
            [x, y] => Ok(Self { x, y, z: 0.0 }),
            [x, y, z] => Ok(Self { x, y, z }),
            _ => Err("two or three numbers"),
        }
    }
}

impl From<Place> for [f64; 3] {
    fn from(Place { x, y, z }: Place) -> Self {
        [x, y, z]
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
    /// Of the waypoints, without the zeros at the end. So a flat track pays nothing.
    heights: Vec<f64>,
}

impl Track {
    /// A track that stays at `position`, on the ground, until it is extended.
    pub fn starting_at(position: Position) -> Self {
        Self::starting_in(position.at_height(0.0))
    }

    /// A track that stays at `place` until it is extended.
    pub fn starting_in(place: Place) -> Self {
        let (waypoints, heights) = (Vec::new(), Vec::new());
        let mut track = Self { waypoints, heights };
        track.append(0.0, place);
        track
    }

    /// Moves on from the last waypoint, at its height, to reach `position` at `time`.
    ///
    /// # Panics
    /// If `time` is before the last waypoint's.
    pub fn push(&mut self, time: f64, position: Position) {
        self.push_place(time, position.at_height(self.end_place().z));
    }

    /// Moves on from the last waypoint to reach `place` at `time`.
    ///
    /// # Panics
    /// If `time` is before the last waypoint's.
    pub fn push_place(&mut self, time: f64, place: Place) {
        assert!(time >= self.end_time(), "a track cannot go back in time");
        // Of several jumps at one instant only the last shows, and at time 0 none does.
        let hidden = match self.waypoints[..] {
            [only] => only.time == time,
            [.., before, _] => before.time == time,
            [] => false,
        };
        if hidden {
            self.truncate(self.waypoints.len() - 1);
        }
        if self.waypoints.is_empty() || (self.end_time(), self.end_place()) != (time, place) {
            self.append(time, place);
        }
    }

    /// Never empty.
    pub fn waypoints(&self) -> &[Waypoint] {
        &self.waypoints
    }

    /// The time and the place of each waypoint.
    pub fn places(&self) -> impl Iterator<Item = (f64, Place)> + Clone + '_ {
        (0..self.waypoints.len()).map(|index| (self.waypoints[index].time, self.place(index)))
    }

    /// Whether its height is 0 throughout.
    pub fn is_flat(&self) -> bool {
        self.heights.is_empty()
    }

    pub fn position_at(&self, time: f64) -> Position {
        self.place_at(time).position()
    }

    pub fn place_at(&self, time: f64) -> Place {
        let next = self.reached_by(time);
        let Some(to) = self.waypoints.get(next) else {
            return self.end_place();
        };
        let start = self.waypoints[next - 1].time;
        let share = (time - start).max(0.0) / (to.time - start);
        self.place(next - 1).towards(self.place(next), share)
    }

    /// Metres per second along x and y.
    pub fn velocity_at(&self, time: f64) -> [f64; 2] {
        let [x, y, _] = self.velocity_in_space_at(time);
        [x, y]
    }

    /// Metres per second along x, y and z.
    pub fn velocity_in_space_at(&self, time: f64) -> [f64; 3] {
        let next = self.reached_by(time);
        let Some(end) = self.waypoints.get(next) else {
            return [0.0; 3];
        };
        let (from, to) = (self.place(next - 1), self.place(next));
        let seconds = end.time - self.waypoints[next - 1].time;
        [to.x - from.x, to.y - from.y, to.z - from.z].map(|metres| metres / seconds)
    }

    pub(crate) fn end_time(&self) -> f64 {
        self.waypoints[self.waypoints.len() - 1].time
    }

    pub(crate) fn end_place(&self) -> Place {
        self.place(self.waypoints.len() - 1)
    }

    /// Goes on to `target` at `speed`. A speed of zero takes longer than any run.
    pub(crate) fn travel(&mut self, target: Place, speed: f64) {
        let seconds = self.end_place().distance(target) / speed.max(f64::EPSILON);
        self.push_place(self.end_time() + seconds, target);
    }

    /// Stays where the track ends until `time`.
    pub(crate) fn rest_until(&mut self, time: f64) {
        self.push_place(time, self.end_place());
    }

    /// Drops all movement after `time`.
    pub(crate) fn stop_at(&mut self, time: f64) {
        if time < self.end_time() {
            let place = self.place_at(time);
            self.truncate(self.reached_by(time));
            self.push_place(time, place);
        }
    }

    /// The movement from `start` on, which becomes time 0, for `duration`.
    pub(crate) fn part(&self, start: f64, duration: f64) -> Track {
        let mut part = Track::starting_in(self.place_at(start));
        for index in self.reached_by(start)..self.waypoints.len() {
            part.push_place(self.waypoints[index].time - start, self.place(index));
            if part.end_time() > duration {
                break;
            }
        }
        part.stop_at(duration);
        part
    }

    /// Makes room for that many more waypoints, and no others.
    pub(crate) fn reserve(&mut self, count: usize) {
        self.waypoints.reserve_exact(count);
        if !self.is_flat() {
            self.heights.reserve_exact(count);
        }
    }

    /// The same movement, with `origin` in place of the origin.
    pub(crate) fn moved_to(&self, origin: Place) -> Track {
        let (waypoints, heights) = (Vec::new(), Vec::new());
        let mut moved = Self { waypoints, heights };
        for (time, Place { x, y, z }) in self.places() {
            moved.append(time, [x + origin.x, y + origin.y, z + origin.z].into());
        }
        moved
    }

    /// Puts the whole track on the ground.
    pub(crate) fn flatten(&mut self) {
        self.heights = Vec::new();
    }

    fn place(&self, index: usize) -> Place {
        let height = self.heights.get(index).copied().unwrap_or(0.0);
        self.waypoints[index].position().at_height(height)
    }

    fn append(&mut self, time: f64, Place { x, y, z }: Place) {
        if z != 0.0 {
            self.heights.resize(self.waypoints.len(), 0.0);
            self.heights.push(z);
        }
        self.waypoints.push(Waypoint { time, x, y });
    }

    fn truncate(&mut self, count: usize) {
        self.waypoints.truncate(count);
        self.heights.truncate(count);
        while self.heights.pop_if(|height| *height == 0.0).is_some() {}
    }

    fn reached_by(&self, time: f64) -> usize {
        self.waypoints.partition_point(|w| w.time <= time).max(1)
    }
}
