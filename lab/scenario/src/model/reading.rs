//! The choices that a movement file leaves open.

use crate::keys::{choice, section};
use crate::limits::{MAX_COORDINATE, MAX_DURATION};

section! {
    /// How to read a movement file. What is unset follows from the file, or the file is refused.
    pub struct Reading {
        /// The format, if it is not to be recognised.
        format: Option<Format> = None, Optional(&Choice(Format::NAMES));
        /// The time of the file that passes before the run begins.
        skip: f64 = 0.0, Quantity(Time), limits 0 => 1e12;
        /// What each column of a table holds, such as `time`, or pairs such as `time=Frame` and `z_ft=Alt`.
        table_columns: Vec<String> = Vec::new(), Words;
        /// What a 1 in a table's column of times stands for.
        time_unit: Option<f64> = None, Optional(&Quantity(Time)), limits 1e-9 => MAX_DURATION;
        /// The decimal mark of a table.
        decimal_mark: Option<DecimalMark> = None, Optional(&Choice(DecimalMark::NAMES));
        /// Whether a table's 1/2/2024 is the first of February.
        day_first: Option<bool> = None, Optional(&Flag);
        /// What x and y of a table or an FCD file are. In degrees, x is the longitude.
        coordinates: Option<Coordinates> = None, Optional(&Choice(Coordinates::NAMES));
        /// Whether the nodes of a table, a log or an FCD file are on only from their first place to their
        /// last (`listed`), or rest before and after (`always`).
        presence: Option<Presence> = None, Optional(&Choice(Presence::NAMES));
        /// Whether logs keep their times (`clock`), or all begin at once (`start`). By default
        /// they keep them if all have dates or times of day.
        align: Option<Align> = None, Optional(&Choice(Align::NAMES));
        /// The height in a table or a log that becomes 0 m.
        ground_level: Option<f64> = None, Optional(&Quantity(Length)), limits -MAX_COORDINATE => MAX_COORDINATE;
        /// A table or a log whose nodes are faster is taken to be misread: 500 m/s by default.
        speed_limit: Option<f64> = None, Optional(&Quantity(Speed)), limits 1 => 1e9;
    }
}

choice! {
    pub enum Format {
        Ns2 = "ns2",
        BonnMotion = "bonnmotion",
        BonnMotion3d = "bonnmotion-3d",
        Table = "table",
        Fcd = "fcd",
        Gpx = "gpx",
        Nmea = "nmea",
        DisasterArea = "disaster-area",
    }
}

choice! {
    pub enum Align {
        Clock = "clock",
        Start = "start",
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
