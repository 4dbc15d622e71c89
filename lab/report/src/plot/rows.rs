//! Charts with one named row per series, so that any number of names stays readable.

use super::axis::{Frame, GRID, LABEL_GAP, Scale, ZERO};
use super::style::{self, MARKER_RADIUS, Style};
use super::{MARGIN, Measure, NARROW, legend};
use crate::draw::{Anchor, Canvas, Colour, Paint, Path, font};
use crate::stats::Estimate;

const ROW_HEIGHT: f32 = 15.0;
/// Beyond this many, single observations only blacken the row.
const MOST_DOTS: usize = 100;

pub struct Row {
    /// Picks the style.
    pub series: usize,
    pub name: String,
    pub estimate: Option<Estimate>,
    /// For [`dots`], the observations; for [`bars`], the parts of the mean.
    pub values: Vec<f64>,
}

/// Each row's mean and interval, above its observations. `None` if there is no estimate.
pub fn dots(measure: &Measure, rows: &[Row]) -> Option<Canvas> {
    let shown = |row: &Row| {
        if row.values.len() > MOST_DOTS {
            Vec::new()
        } else {
            row.values.clone()
        }
    };
    let sheet = Sheet::new(measure, rows, rows.iter().flat_map(shown))?;
    Some(sheet.draw(|canvas, row, estimate, y| {
        let dot = |value| Path::circle((sheet.x(value), y + 4.6), 0.75);
        canvas.paint(
            shown(row).into_iter().map(dot).collect(),
            Paint::Fill(Colour(0x8c8c8c)),
        );
        let marker = Style::of(row.series).marker;
        sheet.whisker(canvas, estimate, marker.colour, y);
        marker.draw(canvas, (sheet.x(estimate.mean), y), MARKER_RADIUS);
    }))
}

/// Each row's mean as a stack of `parts`, given by look and name, with the interval of their sum.
/// The scale also holds the estimates of `siblings`, so that several charts can share it.
pub fn bars(
    measure: &Measure,
    rows: &[Row],
    parts: &[(usize, String)],
    siblings: impl Iterator<Item = Estimate>,
) -> Option<Canvas> {
    let reach = siblings.flat_map(|it| measure.limits.reach(it));
    let sheet = Sheet::new(measure, rows, reach.chain([0.0]))?;
    let mut canvas = sheet.draw(|canvas, row, estimate, y| {
        let mut sum = 0.0;
        for (&value, (look, _)) in row.values.iter().zip(parts).filter(|part| *part.0 > 0.0) {
            style::patch(
                canvas,
                *look,
                (sheet.x(sum), y - 5.5),
                (sheet.x(sum + value), y + 2.5),
            );
            sum += value;
        }
        sheet.whisker(canvas, estimate, Colour::BLACK, y + 4.8);
    });
    let names: Vec<String> = parts.iter().map(|part| part.1.clone()).collect();
    legend::append(&mut canvas, &names, 14.0, |canvas, entry, (x, y)| {
        style::patch(canvas, parts[entry].0, (x, y - 4.0), (x + 14.0, y + 4.0));
    });
    Some(canvas)
}

/// The layout that both charts share.
struct Sheet<'a> {
    measure: &'a Measure,
    rows: &'a [Row],
    names: Vec<String>,
    frame: Frame,
    scale: Scale,
}

impl<'a> Sheet<'a> {
    fn new(
        measure: &'a Measure,
        rows: &'a [Row],
        extra: impl Iterator<Item = f64>,
    ) -> Option<Self> {
        let estimates = || rows.iter().filter_map(|row| row.estimate);
        estimates().next()?;
        let names: Vec<String> = rows
            .iter()
            .map(|row| font::fitted(&row.name, 170.0))
            .collect();
        let left = MARGIN + font::widest(&names) + LABEL_GAP;
        let right = (NARROW - MARGIN).max(left + 140.0);
        let bottom = MARGIN + ROW_HEIGHT * rows.len() as f32 + 6.0;
        let values: Vec<f64> = estimates()
            .flat_map(|e| measure.limits.reach(e))
            .chain(extra)
            .collect();
        let scale = |steps| Scale::holding(measure, values.iter().copied(), steps);
        let has_room = |scale: &Scale| match scale.ticks[..] {
            [a, b, ..] => {
                (scale.share(b) - scale.share(a)) * (right - left)
                    > font::widest(&scale.labels) + 7.0
            }
            _ => true,
        };
        let scale = [8, 6]
            .into_iter()
            .map(scale)
            .find(has_room)
            .unwrap_or_else(|| scale(5));
        Some(Self {
            measure,
            rows,
            names,
            frame: Frame {
                left,
                top: MARGIN,
                right,
                bottom,
            },
            scale,
        })
    }

    fn x(&self, value: f64) -> f32 {
        self.frame.x(&self.scale, value)
    }

    fn whisker(&self, canvas: &mut Canvas, estimate: Estimate, colour: Colour, y: f32) {
        let place = |value, aside| (self.x(value), y + aside);
        self.measure.limits.whisker(canvas, estimate, colour, place);
    }

    fn draw(&self, content: impl Fn(&mut Canvas, &Row, Estimate, f32)) -> Canvas {
        let frame = self.frame;
        let mut canvas = Canvas::new(frame.right + MARGIN);
        for &tick in &self.scale.ticks {
            let is_zero = self.measure.around_zero && tick == 0.0;
            frame.upright_line(&mut canvas, self.x(tick), if is_zero { ZERO } else { GRID });
        }
        for (index, (row, name)) in self.rows.iter().zip(&self.names).enumerate() {
            let y = frame.top + 2.0 + ROW_HEIGHT * (index as f32 + 0.5);
            frame.left_tick(&mut canvas, y, name);
            match row.estimate {
                Some(estimate) => content(&mut canvas, row, estimate, y),
                None => canvas.text("no data", (frame.left + LABEL_GAP, y), Anchor::Start),
            }
        }
        frame.outline(&mut canvas);
        frame.bottom_axis(&mut canvas, &self.scale);
        frame.bottom_caption(&mut canvas, &self.measure.caption, font::LINE);
        canvas
    }
}
