//! Lays out numbers as charts. Nothing here knows about protocols or runs.

mod axis;
pub mod curves;
mod legend;
pub mod map;
mod names;
pub mod rows;
mod style;

pub use style::COLOUR_COUNT;

use crate::draw::{Anchor, Canvas, font};

/// Figure widths in points: one column of a two-column paper (3.5 in), and both.
const NARROW: f32 = 252.0;
const WIDE: f32 = 504.0;
/// The blank border of a figure.
const MARGIN: f32 = 4.0;

/// The values that a quantity can take. Intervals are drawn only within them.
#[derive(Clone, Copy)]
pub struct Limits(pub f64, pub f64);

impl Limits {
    pub const NONE: Self = Self(f64::NEG_INFINITY, f64::INFINITY);
    pub const POSITIVE: Self = Self(0.0, f64::INFINITY);
    pub const PERCENT: Self = Self(0.0, 100.0);
}

/// The axis along which a chart shows its estimates.
#[derive(Clone)]
pub struct Measure {
    pub caption: String,
    pub limits: Limits,
    /// The values are differences, so zero is marked.
    pub around_zero: bool,
}

/// Adds a line of text to the bottom of a figure.
pub fn append_note(canvas: &mut Canvas, note: &str) {
    let note = font::fitted(note, canvas.width - 2.0 * MARGIN);
    canvas.text(
        &note,
        (canvas.width / 2.0, canvas.height + font::SIZE / 2.0),
        Anchor::Middle,
    );
    canvas.height += font::SIZE + MARGIN;
}
