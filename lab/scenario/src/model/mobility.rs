//! The ways in which a group moves.

use super::Reading;
use crate::Place;
use crate::keys::{section, variants};
use crate::limits::{MAX_COORDINATE, MAX_DURATION, MAX_NODES, MAX_RANGE, MAX_SPEED, MIN_TIME};
use std::path::PathBuf;

variants! {
    /// How the nodes move. `positions` chooses `static`, and `file` or `files` chooses `file`.
    pub enum Mobility by model: Choice(Mobility::NAMES); {
        RandomWaypoint(RandomWaypoint) = "random-waypoint",
        Static(Static) = "static",
        Grid(Grid) = "grid",
        GaussMarkov(GaussMarkov) = "gauss-markov",
        Rpgm(Rpgm) = "rpgm",
        Manhattan(Manhattan) = "manhattan",
        File(MovementFile) = "file",
    }
}

impl Mobility {
    /// Whether it places the nodes in their group's area.
    pub fn uses_area(&self) -> bool {
        match self {
            Self::Static(at) => at.positions.is_empty(),
            Self::File(_) => false,
            _ => true,
        }
    }

    pub(super) fn uses_height(&self) -> bool {
        self.uses_area() && !matches!(self, Self::Grid(_) | Self::Manhattan(_))
    }

    /// Whether each run draws other places.
    pub fn is_random(&self) -> bool {
        self.uses_area() && !matches!(self, Self::Grid(_))
    }

    pub fn file(&self) -> Option<&MovementFile> {
        match self {
            Self::File(file) => Some(file),
            _ => None,
        }
    }
}

section! {
    /// Straight legs, each at a speed of its own, with a pause after it.
    pub struct Legs {
        /// The speed of each leg.
        speed: [f64; 2] = [1.0, 20.0], Range(Speed), limits 0 => MAX_SPEED;
        /// The rest after each leg.
        pause: [f64; 2] = [0.0, 0.0], Range(Time), limits 0 => MAX_DURATION;
        /// Start in the stationary distribution, so that the mean speed does not decay.
        steady_state: bool = true, Flag;
    }
}

section! {
    pub struct RandomWaypoint {
        [include legs: Legs]
        /// Pause after moving for this long, and not at each waypoint.
        move_time: Option<f64> = None, Optional(&Quantity(Time)), limits MIN_TIME => MAX_DURATION;
    }
}

section! {
    pub struct Static {
        /// `[x, y]` or `[x, y, z]` of each node, in metres. Without them the places are random.
        positions: Vec<Place> = Vec::new(), Positions, limits -MAX_COORDINATE => MAX_COORDINATE;
    }
}

section! {
    /// At rest in rows, with the first node in the area's corner.
    pub struct Grid {
        /// Nodes in a row. By default the cells are as square as the area allows.
        columns: Option<u32> = None, Optional(&Count), limits 1 => MAX_NODES;
        /// The distance between neighbours. By default the grid spans the area.
        spacing: Option<f64> = None, Optional(&Quantity(Length)), limits 0.01 => MAX_RANGE;
    }
}

section! {
    /// Liang and Haas (1999).
    pub struct GaussMarkov {
        /// The bounds of the speed.
        speed: [f64; 2] = [1.0, 20.0], Range(Speed), limits 0 => MAX_SPEED;
        /// The memory of speed and direction, from 0 (none) to 1 (straight lines).
        alpha: f64 = 0.85, Real, limits 0 => 1;
        /// The time between changes of speed and direction.
        time_step: f64 = 1.0, Quantity(Time), limits MIN_TIME => MAX_DURATION;
    }
}

section! {
    /// Reference point group mobility (Hong, Gerla, Pei and Chiang, 1999).
    pub struct Rpgm {
        [include centre: RandomWaypoint]
        /// How many nodes follow one centre.
        group_size: u32 = 5, Count, limits 1 => MAX_NODES;
        /// How far a node may be from its centre.
        group_radius: f64 = 50.0, Quantity(Length), limits 1 => MAX_RANGE;
        /// The speed of a node around its centre.
        member_speed: f64 = 1.0, Quantity(Speed), limits 0 => MAX_SPEED;
    }
}

section! {
    /// A grid of streets (Bai, Sadagopan and Helmy, 2003).
    pub struct Manhattan {
        [include legs: Legs]
        /// About the distance between parallel streets.
        block_length: f64 = 200.0, Quantity(Length), limits 1 => MAX_COORDINATE;
        /// The share of crossings at which a node turns.
        turn_share: f64 = 0.5, Share, limits 0 => 1;
    }
}

section! {
    pub struct MovementFile {
        [include reading: Reading]
        /// The movement file. `{run}` in its path stands for the run's number.
        file: Option<PathBuf> = None, Optional(&Path);
        /// One log for each node: a list of files, a pattern such as `logs/*.csv`, or a folder.
        files: Vec<PathBuf> = Vec::new(), Paths;
        /// SUMO's record of when each vehicle of an ns-2 file is there.
        activity_file: Option<PathBuf> = None, Optional(&Path);
    }
}

impl MovementFile {
    /// Its file, or the entries of `files`.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.file.iter().chain(&self.files)
    }
}
