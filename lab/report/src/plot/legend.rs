//! The key below a chart.

use super::MARGIN;
use crate::draw::{Anchor, Canvas, Point, font};

const GAP: f32 = 4.0;
const BETWEEN_COLUMNS: f32 = 10.0;
const ROW: f32 = 11.0;

/// Adds a centred legend to the bottom of `canvas`. `sample` draws the sample of an entry, which
/// is `sample_width` wide, from the middle of its left edge.
pub fn append(
    canvas: &mut Canvas,
    labels: &[String],
    sample_width: f32,
    sample: impl Fn(&mut Canvas, usize, Point),
) {
    let room = canvas.width - 2.0 * MARGIN;
    let labels: Vec<String> = labels
        .iter()
        .map(|label| font::fitted(label, room - sample_width - GAP))
        .collect();
    let column_width = |column: &[String]| sample_width + GAP + font::widest(column);
    let width = |rows: usize| {
        labels
            .chunks(rows)
            .map(|column| column_width(column) + BETWEEN_COLUMNS)
            .sum::<f32>()
            - BETWEEN_COLUMNS
    };
    let rows = (1..labels.len())
        .find(|&rows| width(rows) <= room)
        .unwrap_or(labels.len().max(1));
    let mut x = (canvas.width - width(rows)) / 2.0;
    for (number, column) in labels.chunks(rows).enumerate() {
        for (row, label) in column.iter().enumerate() {
            let y = canvas.height + ROW * (row as f32 + 0.5);
            sample(canvas, number * rows + row, (x, y));
            canvas.text(label, (x + sample_width + GAP, y), Anchor::Start);
        }
        x += column_width(column) + BETWEEN_COLUMNS;
    }
    canvas.height += ROW * rows as f32 + MARGIN;
}
