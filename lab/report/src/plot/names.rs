//! Names beside the nodes of a map.

use super::axis::Frame;
use crate::draw::{Anchor, Canvas, Colour, Paint, Path, Point, font};

/// From the middle of a node to its name.
const GAP: f32 = 5.0;
/// How far a node's marker reaches.
const REACH: f32 = 2.5;
const MOST_WIDTH: f32 = 80.0;

pub struct Name<'a> {
    pub text: &'a str,
    pub at: Point,
    /// It is written even if it finds no free place.
    pub is_needed: bool,
}

/// Writes each name inside `frame`, on a side where it covers no earlier name and none of `nodes`.
pub fn write(canvas: &mut Canvas, frame: Frame, nodes: &[Point], names: &[Name]) {
    let mut taken: Vec<Frame> = Vec::new();
    for name in names {
        let text = font::fitted(name.text, MOST_WIDTH);
        let ((x, y), width) = (name.at, font::width(&text));
        let (above, level, below) = (y - GAP - font::SIZE, y - font::SIZE / 2.0, y + GAP);
        let centred = (x - width / 2.0)
            .min(frame.right - width - 1.0)
            .max(frame.left + 1.0);
        let corners = [
            (x + GAP, level),
            (x - GAP - width, level),
            (centred, above),
            (centred, below),
        ];
        let places = corners.map(|(left, top)| Frame {
            left,
            top,
            right: left + width,
            bottom: top + font::SIZE,
        });
        // The worst fault comes first.
        let faults = |place: &Frame| {
            let covers = |&&(x, y): &&Point| {
                overlap(
                    place,
                    &Frame {
                        left: x - REACH,
                        top: y - REACH,
                        right: x + REACH,
                        bottom: y + REACH,
                    },
                )
            };
            [
                usize::from(!holds(&frame, place)),
                taken.iter().filter(|other| overlap(place, other)).count(),
                nodes.iter().filter(covers).count(),
            ]
        };
        let best = places.into_iter().min_by_key(faults);
        let Some(place) = best.filter(|place| name.is_needed || faults(place) == [0; 3]) else {
            continue;
        };
        let ground = Path::rectangle((place.left, place.top), (place.right, place.bottom));
        canvas.paint(ground, Paint::Fill(Colour::WHITE));
        canvas.text(
            &text,
            (place.left, place.top + font::SIZE / 2.0),
            Anchor::Start,
        );
        taken.push(place);
    }
}

fn overlap(a: &Frame, b: &Frame) -> bool {
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
}

fn holds(outer: &Frame, inner: &Frame) -> bool {
    outer.left <= inner.left
        && inner.right <= outer.right
        && outer.top <= inner.top
        && inner.bottom <= outer.bottom
}
