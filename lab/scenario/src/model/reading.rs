//! The choices that a movement file leaves open.

use crate::keys::{choice, section};
use crate::limits::MAX_DURATION;

section! {
    /// How to read a movement file. What is unset follows from the file, or the file is refused.
    pub struct Reading {
        /// The format, if it is not to be recognised.
        format: Option<Format> = None, Optional(&Choice(Format::NAMES));
        /// The time of the file that passes before the run begins.
        skip: f64 = 0.0, Quantity(Time), limits 0 => 1e12;
        /// What each column of a table holds, such as `time`, or pairs such as `time=Frame`.
        table_columns: Vec<String> = Vec::new(), Words;
        /// What a 1 in a table's column of times stands for.
        time_unit: Option<f64> = None, Optional(&Quantity(Time)), limits 1e-9 => MAX_DURATION;
        /// The decimal mark of a table.
        decimal_mark: Option<DecimalMark> = None, Optional(&Choice(DecimalMark::NAMES));
        /// Whether a table's 1/2/2024 is the first of February.
        day_first: Option<bool> = None, Optional(&Flag);
        /// What x and y of a table or an FCD file are. In degrees, x is the longitude.
        coordinates: Option<Coordinates> = None, Optional(&Choice(Coordinates::NAMES));
        /// Whether the nodes of a table or an FCD file are on only from their first place to their
        /// last (`listed`), or rest before and after (`always`).
        presence: Option<Presence> = None, Optional(&Choice(Presence::NAMES));
    }
}

choice! {
    pub enum Format {
        Ns2 = "ns2",
        BonnMotion = "bonnmotion",
        BonnMotion3d = "bonnmotion-3d",
        Table = "table",
        Fcd = "fcd",
    }
}

choice! {
    pub enum DecimalMark {
        Point = "point",
        Comma = "comma",
    }
}

choice! {
    pub enum Coordinates {
        Metres = "metres",
        Degrees = "degrees",
    }
}

choice! {
    pub enum Presence {
        Always = "always",
        Listed = "listed",
    }
}
