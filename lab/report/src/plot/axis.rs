//! Scales, ticks and the frame around a plot.

use super::{Limits, Measure};
use crate::draw::{Anchor, Canvas, Colour, Paint, Path, Pen, Point, font};
use crate::stats::Estimate;
use crate::text::grouped;

const TICK: f32 = 2.5;
/// From a frame to the labels of its ticks.
pub const LABEL_GAP: f32 = TICK + 2.0;
const FRAME: Pen = Pen::solid(Colour::BLACK, 0.6);
pub const GRID: Pen = Pen::solid(Colour(0xe2e2e2), 0.4);
pub const ZERO: Pen = Pen::solid(Colour(0x555555), 0.6);

/// A range of values with its ticks.
#[derive(Clone)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub logarithmic: bool,
    pub ticks: Vec<f64>,
    pub labels: Vec<String>,
}

impl Scale {
    /// Exactly from `low` to `high`, with at most `most_steps` round steps between ticks.
    pub fn linear(low: f64, high: f64, most_steps: usize) -> Self {
        Self::stepped(low, high, round_step((high - low) / most_steps as f64))
    }

    pub fn stepped(low: f64, high: f64, step: f64) -> Self {
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        let (first, last) = ((low / step - 1e-9).ceil(), (high / step + 1e-9).floor());
        let ticks: Vec<f64> = (first as i64..=last as i64)
            .map(|n| n as f64 * step)
            .collect();
        let labels = ticks.iter().map(|&tick| label(tick, decimals)).collect();
        Self {
            low,
            high,
            logarithmic: false,
            ticks,
            labels,
        }
    }

    /// Exactly from `low` to `high`, which are positive, with ticks at the powers of ten. Where
    /// those are few, round values between them get ticks too.
    pub fn logarithmic((low, high): (f64, f64)) -> Self {
        let factors: &[f64] = match high / low {
            ..5.0 => {
                return Self {
                    logarithmic: true,
                    ..Self::linear(low, high, 5)
                };
            }
            ..300.0 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let powers = low.log10().floor() as i32..=high.log10().floor() as i32;
        let ticks = powers.flat_map(|power| {
            factors.iter().map(move |factor| {
                let tick = factor * 10_f64.powi(power);
                (tick, label(tick, (-power).max(0) as usize))
            })
        });
        let (ticks, labels) = ticks
            .filter(|(tick, _)| (low..=high).contains(tick))
            .unzip();
        Self {
            low,
            high,
            logarithmic: true,
            ticks,
            labels,
        }
    }

    /// A scale with room for all `values` of `measure`.
    pub fn holding(
        measure: &Measure,
        values: impl Iterator<Item = f64>,
        most_steps: usize,
    ) -> Self {
        let (mut low, mut high) = extent(values.chain(measure.around_zero.then_some(0.0)));
        if low > 0.0 && low < 0.25 * high {
            low = 0.0;
        }
        if high - low <= 1e-9 * high.abs() {
            let spread = if high == 0.0 { 1.0 } else { 0.05 * high.abs() };
            (low, high) = measure.limits.cut((low - spread, high + spread), low);
        }
        let pad = 0.05 * (high - low);
        let mut scale = Self::linear(low - pad, high + pad, most_steps);
        // The padding keeps markers off the frame, but shows no impossible value.
        let Limits(least, most) = measure.limits;
        let possible =
            |tick: f64| (least.min(low) - pad / 1e3..=most.max(high) + pad / 1e3).contains(&tick);
        let ticks = scale.ticks.into_iter().zip(scale.labels);
        (scale.ticks, scale.labels) = ticks.filter(|&(tick, _)| possible(tick)).unzip();
        scale
    }

    /// From 0 at the low end to 1 at the high end.
    pub fn share(&self, value: f64) -> f32 {
        let map = |value: f64| if self.logarithmic { value.ln() } else { value };
        ((map(value) - map(self.low)) / (map(self.high) - map(self.low))) as f32
    }
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .find(|factor| factor * power >= least)
        .unwrap_or(10.0)
        * power
}

/// The least and the greatest value; zeros if there is none.
pub fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values
        .map(|v| (v, v))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        .unwrap_or_default()
}

pub fn label(value: f64, decimals: usize) -> String {
    grouped(value, decimals).replace('-', "−")
}

impl Limits {
    /// The possible part of an interval around `mean`.
    fn cut(self, (low, high): (f64, f64), mean: f64) -> (f64, f64) {
        (low.max(self.0.min(mean)), high.min(self.1.max(mean)))
    }

    /// What is drawn of an estimate: its interval as far as that is possible, or else its mean.
    pub fn reach(self, estimate: Estimate) -> [f64; 2] {
        let margin = estimate.margin.unwrap_or(0.0);
        self.cut(
            (estimate.mean - margin, estimate.mean + margin),
            estimate.mean,
        )
        .into()
    }

    /// Draws an estimate's interval along the line that `place` describes. A cut end has no cap.
    pub fn whisker(
        self,
        canvas: &mut Canvas,
        estimate: Estimate,
        colour: Colour,
        place: impl Fn(f64, f32) -> Point,
    ) {
        const HALF_CAP: f32 = 1.7;
        let Some(whole) = estimate.low().zip(estimate.high()) else {
            return;
        };
        let ends = self.reach(estimate);
        let caps = ends
            .into_iter()
            .filter(|&end| end == whole.0 || end == whole.1);
        let caps = caps.map(|end| Path::line([place(end, -HALF_CAP), place(end, HALF_CAP)]));
        let stem = Path::line(ends.map(|end| place(end, 0.0)));
        canvas.paint(
            caps.chain([stem]).collect(),
            Paint::Stroke(Pen::solid(colour, 0.7)),
        );
    }
}

/// The rectangle that holds the data.
#[derive(Clone, Copy)]
pub struct Frame {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Frame {
    pub fn x(&self, scale: &Scale, value: f64) -> f32 {
        self.left + scale.share(value) * (self.right - self.left)
    }

    pub fn y(&self, scale: &Scale, value: f64) -> f32 {
        self.bottom - scale.share(value) * (self.bottom - self.top)
    }

    pub fn outline(&self, canvas: &mut Canvas) {
        let path = Path::rectangle((self.left, self.top), (self.right, self.bottom));
        canvas.paint(path, Paint::Stroke(FRAME));
    }

    pub fn level_line(&self, canvas: &mut Canvas, y: f32, pen: Pen) {
        canvas.line([(self.left, y), (self.right, y)], pen);
    }

    pub fn upright_line(&self, canvas: &mut Canvas, x: f32, pen: Pen) {
        canvas.line([(x, self.top), (x, self.bottom)], pen);
    }

    pub fn left_tick(&self, canvas: &mut Canvas, y: f32, label: &str) {
        canvas.line([(self.left - TICK, y), (self.left, y)], FRAME);
        canvas.text(label, (self.left - LABEL_GAP, y), Anchor::End);
    }

    fn bottom_tick(&self, canvas: &mut Canvas, x: f32) {
        canvas.line([(x, self.bottom), (x, self.bottom + TICK)], FRAME);
    }

    /// Ticks and one line of labels, of which any that would touch its neighbour is left out.
    pub fn bottom_axis(&self, canvas: &mut Canvas, scale: &Scale) {
        let mut free_from = f32::MIN;
        for (&tick, label) in scale.ticks.iter().zip(&scale.labels) {
            let (x, half) = (self.x(scale, tick), font::width(label) / 2.0);
            self.bottom_tick(canvas, x);
            let middle = x.min(canvas.width - half - 1.0);
            if middle - half >= free_from {
                let y = self.bottom + LABEL_GAP + font::SIZE / 2.0;
                canvas.text(label, (middle, y), Anchor::Middle);
                free_from = middle + half + 3.0;
            }
        }
    }

    /// Ends the canvas with a caption that is centred below the frame, `below` points down.
    pub fn bottom_caption(&self, canvas: &mut Canvas, caption: &str, below: f32) {
        let caption = font::fitted(caption, canvas.width - 2.0 * super::MARGIN);
        let last_place = canvas.width - super::MARGIN - font::width(&caption) / 2.0;
        let x = ((self.left + self.right) / 2.0).min(last_place);
        let y = self.bottom + LABEL_GAP + below + font::LINE / 2.0 + 1.0;
        canvas.text(&caption, (x, y), Anchor::Middle);
        canvas.height = y + font::LINE / 2.0 + super::MARGIN;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(limits: Limits, values: &[f64]) -> Vec<String> {
        let measure = Measure {
            caption: String::new(),
            limits,
            around_zero: false,
        };
        Scale::holding(&measure, values.iter().copied(), 7).labels
    }

    #[test]
    fn ticks_are_round_and_possible() {
        assert_eq!(
            labels(Limits::PERCENT, &[100.0, 100.0]),
            ["95", "96", "97", "98", "99", "100"]
        );
        assert_eq!(
            labels(Limits::POSITIVE, &[0.0]),
            ["0.0", "0.2", "0.4", "0.6", "0.8", "1.0"]
        );
        assert_eq!(
            labels(Limits::POSITIVE, &[12e3, 74e3]),
            ["0", "20,000", "40,000", "60,000"]
        );
        assert_eq!(
            labels(Limits::NONE, &[-0.21, 0.2]),
            ["−0.2", "−0.1", "0.0", "0.1", "0.2"]
        );
    }
}
