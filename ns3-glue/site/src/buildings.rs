//! A loss for each wall that the straight line cuts, and for each metre inside a building
//! (Sommer, Eckhoff, German and Dressler, 2011). A roof counts as a wall.

use rstar::{AABB, RTree, RTreeObject, SelectionFunction};

/// A prism that stands on the ground.
#[derive(Clone, Debug, PartialEq)]
pub struct Building {
    /// Its corners. The last is joined to the first.
    pub outline: Vec<[f64; 2]>,
    /// Without one of its own, it has that of [`Walls`].
    pub height: Option<f64>,
}

/// What all buildings have in common.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Walls {
    pub height: f64,
    pub db_per_wall: f64,
    pub db_per_metre: f64,
}

impl Walls {
    /// The losses are those that Sommer and others fitted to measurements at 5.9 GHz.
    pub const USUAL: Self = Self {
        height: 20.0,
        db_per_wall: 9.0,
        db_per_metre: 0.4,
    };
}

#[derive(Clone, Debug, Default)]
pub struct Buildings {
    tree: RTree<Building>,
}

impl PartialEq for Buildings {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Buildings {
    /// The corners must be finite.
    pub fn new(buildings: Vec<Building>) -> Self {
        let tree = RTree::bulk_load(buildings);
        Self { tree }
    }

    pub fn add(&mut self, building: Building) {
        self.tree.insert(building);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Building> {
        self.tree.iter()
    }

    pub fn count(&self) -> usize {
        self.tree.size()
    }

    /// The lowest and the highest corner of the rectangle around them all.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        let all = self.tree.root().envelope();
        (self.count() > 0).then(|| [all.lower(), all.upper()])
    }

    /// Those that may reach into the rectangle with these two corners.
    pub fn within(&self, [a, b]: [[f64; 2]; 2]) -> impl Iterator<Item = &Building> {
        self.tree
            .locate_in_envelope_intersecting(&AABB::from_corners(a, b))
    }

    pub fn contain(&self, place: [f64; 3], walls: Walls) -> bool {
        let point = AABB::from_point([place[0], place[1]]);
        let mut near = self.tree.locate_in_envelope_intersecting(&point);
        near.any(|it| place[2] < it.height.unwrap_or(walls.height) && it.covers(place))
    }

    /// In dB. It stops adding once the loss is above `enough`.
    pub fn loss(&self, a: [f64; 3], b: [f64; 3], walls: Walls, enough: f64) -> f64 {
        let line = Line::between(a, b);
        let mut total = 0.0;
        for building in self.tree.locate_with_selection_function(&line) {
            total += building.loss(&line, walls);
            if total > enough {
                break;
            }
        }
        total
    }
}

impl RTreeObject for Building {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_points(&self.outline)
    }
}

/// From `start` at 0 to `start + step` at 1.
struct Line {
    start: [f64; 3],
    step: [f64; 3],
    length: f64,
}

impl Line {
    fn between(a: [f64; 3], b: [f64; 3]) -> Self {
        let [start, end] = crate::in_order(a, b);
        Self {
            start,
            step: [0, 1, 2].map(|axis| end[axis] - start[axis]),
            length: crate::distance(start, end),
        }
    }

    /// Positive on its left, seen from above.
    fn side_of(&self, [x, y]: [f64; 2]) -> f64 {
        self.step[0] * (y - self.start[1]) - self.step[1] * (x - self.start[0])
    }

    /// The part of it that is lower than `height`.
    fn below(&self, height: f64) -> [f64; 2] {
        let (gap, rise) = (height - self.start[2], self.step[2]);
        match rise {
            0.0 => [0.0, f64::from(gap > 0.0)],
            _ if rise > 0.0 => [0.0, (gap / rise).min(1.0)],
            _ => [(gap / rise).max(0.0), 1.0],
        }
    }
}

/// Chooses the rectangles that the line touches, seen from above.
impl SelectionFunction<Building> for &Line {
    fn should_unpack_parent(&self, rectangle: &AABB<[f64; 2]>) -> bool {
        let (low, high) = (rectangle.lower(), rectangle.upper());
        let overlaps = |axis: usize| {
            let (start, end) = (self.start[axis], self.start[axis] + self.step[axis]);
            (low[axis] <= start || low[axis] <= end) && (start <= high[axis] || end <= high[axis])
        };
        let middle = [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0);
        let across =
            self.step[0].abs() * (high[1] - low[1]) + self.step[1].abs() * (high[0] - low[0]);
        overlaps(0) && overlaps(1) && 2.0 * self.side_of(middle).abs() <= across
    }
}

impl Building {
    fn loss(&self, line: &Line, walls: Walls) -> f64 {
        let [first, last] = line.below(self.height.unwrap_or(walls.height));
        let loss_over = |from: f64, to: f64| {
            let (from, to) = (from.max(first), to.min(last));
            let cut = u8::from(from > 0.0) + u8::from(to < 1.0);
            let inside = (to - from) * line.length;
            match from < to {
                true => f64::from(cut) * walls.db_per_wall + inside * walls.db_per_metre,
                false => 0.0,
            }
        };
        if first >= last {
            return 0.0;
        }
        if line.step[..2] == [0.0; 2] {
            return f64::from(self.covers(line.start)) * loss_over(0.0, 1.0);
        }
        // The endless line enters and leaves by turns. Most outlines are convex, and need no list.
        let mut crossings = self.crossings(line);
        match [crossings.next(), crossings.next(), crossings.next()] {
            [None, ..] => 0.0,
            [Some(a), Some(b), None] => loss_over(a.min(b), a.max(b)),
            early => {
                let mut all: Vec<f64> = early.into_iter().flatten().chain(crossings).collect();
                all.sort_by(f64::total_cmp);
                all.chunks_exact(2).map(|it| loss_over(it[0], it[1])).sum()
            }
        }
    }

    /// Where the endless line crosses the outline. A corner on the line counts as left of it.
    fn crossings(&self, line: &Line) -> impl Iterator<Item = f64> {
        let previous = self.outline.last().into_iter().chain(&self.outline);
        previous.zip(&self.outline).filter_map(|(&a, &b)| {
            let (side_a, side_b) = (line.side_of(a), line.side_of(b));
            ((side_a < 0.0) != (side_b < 0.0)).then(|| {
                let share = side_a / (side_a - side_b);
                let [x, y] = [0, 1].map(|i| a[i] + share * (b[i] - a[i]) - line.start[i]);
                let [dx, dy, _] = line.step;
                (x * dx + y * dy) / (dx * dx + dy * dy)
            })
        })
    }

    /// Whether a place is inside the outline, at whatever height.
    fn covers(&self, [x, y, z]: [f64; 3]) -> bool {
        let eastwards = Line::between([x, y, z], [x + 1.0, y, z]);
        self.crossings(&eastwards).filter(|&at| at > 0.0).count() % 2 == 1
    }
}
