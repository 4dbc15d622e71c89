//! Estimates over a number or over categories, in one panel or in a grid of them.

use super::axis::{self, Frame, GRID, LABEL_GAP, Scale, ZERO};
use super::style::{MARKER_RADIUS, Style};
use super::{MARGIN, Measure, NARROW, WIDE, legend};
use crate::draw::{Anchor, Canvas, Paint, Path, font};
use crate::stats::Estimate;
use crate::text::wrapped;

/// With more points than this a curve has a band instead of whiskers, and only some markers.
const MOST_WHISKERS: usize = 12;
const BETWEEN_PANELS: f32 = 10.0;
const SAMPLE_WIDTH: f32 = 26.0;

pub struct Chart {
    pub x_caption: String,
    /// If set, each x is an index into these names, and no line joins the points.
    pub categories: Option<Vec<String>>,
    /// Every x is positive, and gets a logarithmic scale however the values are spaced.
    pub is_logarithmic: bool,
    pub measure: Measure,
    /// The name of each series.
    pub names: Vec<String>,
    /// The number of each series' style.
    pub looks: Vec<usize>,
    /// All share their scales.
    pub panels: Vec<Panel>,
}

pub struct Panel {
    pub title: String,
    pub curves: Vec<Curve>,
}

#[derive(Clone)]
pub struct Curve {
    /// An index into [`Chart::names`] and [`Chart::looks`].
    pub series: usize,
    /// By rising x. A missing estimate breaks the line.
    pub points: Vec<(f64, Option<Estimate>)>,
}

impl Chart {
    /// `None` if there is no estimate to show.
    pub fn draw(&self) -> Option<Canvas> {
        self.estimates().next()?;
        let xs = self.xs();
        let per_panel = self.panels.iter().map(|panel| panel.curves.len()).max()?;
        let crowded = per_panel > 5 || self.categories.is_some() && per_panel * xs.len() > 24;
        let (columns, width, height) = match (self.panels.len(), crowded) {
            (1, false) => (1, NARROW, 140.0),
            (1, true) => (1, WIDE, 220.0),
            (_, true) => (2, WIDE, 170.0),
            (2 | 4, false) => (2, WIDE, 140.0),
            (3..=9, false) => (3, WIDE, 105.0),
            _ => (4, WIDE, 80.0),
        };
        let reach = self
            .estimates()
            .flat_map(|estimate| self.measure.limits.reach(estimate));
        let y_scale = Scale::holding(&self.measure, reach, if height > 100.0 { 8 } else { 6 });
        let left = MARGIN + font::LINE + 3.0 + font::widest(&y_scale.labels) + LABEL_GAP;
        let pitch = (width - MARGIN - left + BETWEEN_PANELS) / columns as f32;
        let panel_width = pitch - BETWEEN_PANELS;
        let x_axis = XAxis::new(self, &xs, panel_width);
        let titles: Vec<Vec<String>> = self
            .panels
            .iter()
            .map(|panel| lines(&panel.title, panel_width, 3))
            .collect();
        let title_height = font::LINE * titles.iter().map(Vec::len).max()? as f32;
        let row_pitch = title_height + height + LABEL_GAP + x_axis.height() + 5.0;

        let mut canvas = Canvas::new(width);
        let top = MARGIN + title_height;
        let mut whole = Frame {
            left,
            top,
            right: width - MARGIN,
            bottom: top,
        };
        for (index, (panel, title)) in self.panels.iter().zip(&titles).enumerate() {
            let left = left + pitch * (index % columns) as f32;
            let top = top + row_pitch * (index / columns) as f32;
            let frame = Frame {
                left,
                top,
                right: left + panel_width,
                bottom: top + height,
            };
            for (up, line) in title.iter().rev().enumerate() {
                let y = top - 1.0 - font::LINE * (up as f32 + 0.5);
                canvas.text(line, (left + panel_width / 2.0, y), Anchor::Middle);
            }
            for (&tick, label) in y_scale.ticks.iter().zip(&y_scale.labels) {
                let y = frame.y(&y_scale, tick);
                let is_zero = self.measure.around_zero && tick == 0.0;
                frame.level_line(&mut canvas, y, if is_zero { ZERO } else { GRID });
                frame.left_tick(
                    &mut canvas,
                    y,
                    if index % columns == 0 { label } else { "" },
                );
            }
            x_axis.draw(&mut canvas, frame);
            frame.outline(&mut canvas);
            self.draw_curves(&mut canvas, panel, frame, [&x_axis.scale, &y_scale], &xs);
            whole.bottom = frame.bottom;
        }
        let middle = (whole.top + whole.bottom) / 2.0;
        let caption = font::fitted(&self.measure.caption, 2.0 * middle);
        canvas.turned_text(
            &caption,
            (MARGIN + font::SIZE / 2.0, middle),
            Anchor::Middle,
        );
        whole.bottom_caption(&mut canvas, &self.x_caption, x_axis.height());
        self.append_legend(&mut canvas);
        Some(canvas)
    }

    fn curves(&self) -> impl Iterator<Item = &Curve> {
        self.panels.iter().flat_map(|panel| &panel.curves)
    }

    fn estimates(&self) -> impl Iterator<Item = Estimate> {
        self.curves()
            .flat_map(|curve| &curve.points)
            .filter_map(|point| point.1)
    }

    /// The distinct values of x, rising.
    fn xs(&self) -> Vec<f64> {
        let mut xs: Vec<f64> = self
            .curves()
            .flat_map(|c| &c.points)
            .map(|point| point.0)
            .collect();
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        xs
    }

    fn draw_curves(
        &self,
        canvas: &mut Canvas,
        panel: &Panel,
        frame: Frame,
        [x_scale, y_scale]: [&Scale; 2],
        xs: &[f64],
    ) {
        let (limits, count) = (self.measure.limits, panel.curves.len());
        let joined = self.categories.is_none();
        let dense = joined && xs.len() > MOST_WHISKERS;
        let gaps = xs
            .windows(2)
            .map(|pair| frame.x(x_scale, pair[1]) - frame.x(x_scale, pair[0]));
        let gap = gaps.fold(frame.right - frame.left, f32::min);
        // Curves are moved a little apart, so that their whiskers do not hide each other.
        let shift = match (joined, dense) {
            (_, true) => 0.0,
            (true, _) => (gap * 0.4).min((frame.right - frame.left) * 0.1) / count as f32,
            (false, _) => gap * 0.8 / count as f32,
        };
        let shift = shift.min(if joined { 2.4 } else { 9.0 });
        let place = |order: usize, x: f64, y: f64| {
            let offset = shift * (order as f32 - (count - 1) as f32 / 2.0);
            (frame.x(x_scale, x) + offset, frame.y(y_scale, y))
        };
        let curves = || {
            panel
                .curves
                .iter()
                .enumerate()
                .map(|(i, c)| (i, c, Style::of(self.looks[c.series])))
        };

        for (order, curve, style) in curves() {
            if dense {
                for stretch in stretches(curve, |estimate| estimate.margin.is_some()) {
                    let edge = |side: usize| {
                        stretch
                            .iter()
                            .map(move |&(x, e)| place(order, x, limits.reach(e)[side]))
                    };
                    let band = Path::polygon(edge(0).chain(edge(1).rev()));
                    canvas.paint(band, Paint::Wash(style.pen.colour));
                }
                continue;
            }
            for (x, estimate) in stretches(curve, |_| true).concat() {
                limits.whisker(canvas, estimate, style.pen.colour, |value, aside| {
                    let (x, y) = place(order, x, value);
                    (x + aside, y)
                });
            }
        }
        for (order, curve, style) in curves().filter(|_| joined) {
            for stretch in stretches(curve, |_| true) {
                canvas.line(
                    stretch.iter().map(|&(x, e)| place(order, x, e.mean)),
                    style.pen,
                );
            }
        }
        for (order, curve, style) in curves() {
            let every = if dense {
                curve.points.len().div_ceil(6).max(1)
            } else {
                1
            };
            let first = every * (2 * order + 1) / (2 * count);
            for stretch in stretches(curve, |_| true) {
                let marked = stretch
                    .iter()
                    .skip(first.min(stretch.len() / 2))
                    .step_by(every);
                for &(x, estimate) in marked {
                    style
                        .marker
                        .draw(canvas, place(order, x, estimate.mean), MARKER_RADIUS);
                }
            }
        }
    }

    fn append_legend(&self, canvas: &mut Canvas) {
        let has_data = |curve: &&Curve| curve.points.iter().any(|point| point.1.is_some());
        let mut shown: Vec<usize> = self.curves().filter(has_data).map(|c| c.series).collect();
        shown.sort_unstable();
        shown.dedup();
        let labels: Vec<String> = shown
            .iter()
            .map(|&series| self.names[series].clone())
            .collect();
        let joined = self.categories.is_none();
        let width = if joined {
            SAMPLE_WIDTH
        } else {
            2.0 * MARKER_RADIUS
        };
        legend::append(canvas, &labels, width, |canvas, entry, (x, y)| {
            let style = Style::of(self.looks[shown[entry]]);
            if joined {
                canvas.line([(x, y), (x + width, y)], style.pen);
            }
            style
                .marker
                .draw(canvas, (x + width / 2.0, y), MARKER_RADIUS);
        });
    }
}

/// The unbroken sequences of a curve's estimates that are `wanted`.
fn stretches(curve: &Curve, wanted: impl Fn(Estimate) -> bool) -> Vec<Vec<(f64, Estimate)>> {
    let pieces = curve.points.split(|point| !point.1.is_some_and(&wanted));
    pieces
        .map(|piece| piece.iter().filter_map(|&(x, e)| Some((x, e?))).collect())
        .collect()
}

/// `text` in at most `most` lines of width `room`.
fn lines(text: &str, room: f32, most: usize) -> Vec<String> {
    let mut lines = wrapped(text, |line| font::width(line) <= room);
    if lines.len() > most {
        let rest = lines.split_off(most - 1).join(" ");
        lines.push(rest);
    }
    lines.iter().map(|line| font::fitted(line, room)).collect()
}

struct XAxis {
    scale: Scale,
    labels: Labels,
}

enum Labels {
    Numbers,
    /// The lines below each category.
    Level(Vec<Vec<String>>),
    /// Names too long to stand side by side.
    Turned(Vec<String>),
}

impl XAxis {
    fn new(chart: &Chart, xs: &[f64], width: f32) -> Self {
        let Some(names) = &chart.categories else {
            return Self {
                scale: match chart.is_logarithmic {
                    true => Scale::logarithmic(axis::extent(xs.iter().copied())),
                    false => numeric_scale(xs, width),
                },
                labels: Labels::Numbers,
            };
        };
        let scale = Scale::stepped(-0.5, names.len() as f64 - 0.5, 1.0);
        let room = width / names.len() as f32 - 3.0;
        let fits = |line: &str| font::width(line) <= room;
        let broken = |name: &String| {
            // A name that is too wide may also break after a hyphen.
            let whole_words = wrapped(name, fits);
            if whole_words.iter().all(|line| fits(line)) {
                return whole_words;
            }
            wrapped(&name.replace('-', "- "), fits)
                .iter()
                .map(|line| line.replace("- ", "-"))
                .collect()
        };
        let level: Vec<Vec<String>> = names.iter().map(broken).collect();
        let labels = if level
            .iter()
            .all(|name| name.len() <= 3 && name.iter().all(|l| fits(l)))
        {
            Labels::Level(level)
        } else {
            Labels::Turned(names.iter().map(|name| font::fitted(name, 90.0)).collect())
        };
        Self { scale, labels }
    }

    /// The room that the labels need.
    fn height(&self) -> f32 {
        match &self.labels {
            Labels::Numbers => font::LINE,
            Labels::Level(names) => {
                font::LINE * names.iter().map(Vec::len).max().unwrap_or(1) as f32
            }
            Labels::Turned(names) => font::widest(names) + 2.0,
        }
    }

    fn draw(&self, canvas: &mut Canvas, frame: Frame) {
        let x = |index: usize| frame.x(&self.scale, index as f64);
        let top = frame.bottom + LABEL_GAP;
        match &self.labels {
            Labels::Numbers => return frame.bottom_axis(canvas, &self.scale),
            Labels::Level(names) => {
                for (index, name) in names.iter().enumerate() {
                    for (down, line) in name.iter().enumerate() {
                        let y = top + font::SIZE / 2.0 + font::LINE * down as f32;
                        canvas.text(line, (x(index), y), Anchor::Middle);
                    }
                }
            }
            Labels::Turned(names) => {
                let every = (font::SIZE / (x(1) - x(0))).ceil() as usize;
                for (index, name) in names.iter().enumerate().step_by(every.max(1)) {
                    canvas.turned_text(name, (x(index), top), Anchor::End);
                }
            }
        }
        for &tick in self
            .scale
            .ticks
            .iter()
            .skip(1)
            .filter(|_| x(1) - x(0) > font::SIZE)
        {
            frame.upright_line(canvas, frame.x(&self.scale, tick - 0.5), GRID);
        }
    }
}

/// A few values are their own ticks. Values that grow by factors get a logarithmic scale.
fn numeric_scale(xs: &[f64], width: f32) -> Scale {
    let (low, high) = axis::extent(xs.iter().copied());
    let logarithmic =
        low > 0.0 && high >= 20.0 * low && xs.len() > 2 && xs[xs.len() / 2] <= 0.25 * high;
    let share = if xs.len() > MOST_WHISKERS { 0.02 } else { 0.08 };
    let pad = if high > low {
        share * (high - low)
    } else {
        high.abs().max(1.0)
    };
    let mut scale = Scale::linear(
        low - pad,
        high + pad,
        (width / 28.0).clamp(5.0, 11.0) as usize,
    );
    if logarithmic {
        let factor = (high / low).powf(share);
        scale = Scale {
            low: low / factor,
            high: high * factor,
            logarithmic,
            ..scale
        };
    }
    let exact = |x: f64| {
        let decimals = x
            .to_string()
            .split_once('.')
            .map_or(0, |(_, digits)| digits.len());
        axis::label(x, decimals.min(6))
    };
    if xs.len() <= 10 || logarithmic {
        scale.ticks = xs
            .iter()
            .copied()
            .step_by(xs.len().div_ceil(MOST_WHISKERS))
            .collect();
        scale.labels = scale.ticks.iter().map(|&x| exact(x)).collect();
    }
    scale
}
