//! Brings recordings onto one clock, and checks that they belong together. This serves both the
//! logs of a group and the groups of a study.

use super::recording::{Clock, Counts, DAY, Heights, Recording, rounded};
use crate::model::{Presence, Reading};
use crate::text::quote;

/// Whether the study leaves it open that its nodes are there at different times.
pub(super) fn is_open(reading: &Reading) -> bool {
    reading.align.is_none() && reading.presence != Some(Presence::Listed)
}

/// Delays each so that all count from the earliest start, and returns the clock that they then have.
pub(super) fn share_clock(recordings: &mut [&mut Recording]) -> Clock {
    let clocks = || recordings.iter().map(|it| it.clock);
    let dated = clocks().find(|it| it.counts == Counts::Calendar);
    let reference = dated.or(clocks().next()).unwrap_or_default();
    // A time of day is of the day that brings it nearest to the others.
    let start = |clock: Clock| match clock.counts {
        Counts::TimeOfDay => clock.start + ((reference.start - clock.start) / DAY).round() * DAY,
        _ => clock.start,
    };
    let shared = Clock {
        start: clocks().map(start).fold(f64::INFINITY, f64::min),
        ..reference
    };
    for recording in recordings {
        let delay = rounded(start(recording.clock) - shared.start, 1e6);
        if delay > 0.0 {
            recording.trails.iter_mut().for_each(|it| it.delay(delay));
        }
        recording.clock = shared;
    }
    shared
}

/// Has each trail begin at time 0.
pub(super) fn start_together(recording: &mut Recording) {
    for trail in &mut recording.trails {
        trail.delay(-trail.span()[0]);
    }
}

/// Refuses flights of different hours or days. Returns a warning if some merely follow each other.
pub(super) fn check_overlap(spans: &[(&str, [f64; 2])]) -> Result<Option<String>, String> {
    let mut spans = spans.to_vec();
    spans.sort_by(|a, b| a.1[0].total_cmp(&b.1[0]));
    let longest = spans
        .iter()
        .map(|it| it.1[1] - it.1[0])
        .fold(60.0, f64::max);
    let (mut latest, mut warning) = (spans[0], None);
    for &(name, [first, last]) in &spans[1..] {
        let gap = first - latest.1[1];
        let doubt = || {
            format!(
                "by their clocks, {} begins {gap:.0} s after {} has ended. To move them at the same time, \
             set mobility.align = \"start\". To keep the clocks, set it to \"clock\"",
                quote(name),
                quote(latest.0)
            )
        };
        if gap > longest {
            return Err(doubt());
        } else if gap > 0.0 {
            warning.get_or_insert_with(doubt);
        }
        if last > latest.1[1] {
            latest = (name, [first, last]);
        }
    }
    Ok(warning)
}

/// Refuses heights above the place of take-off beside heights that begin far higher.
pub(super) fn check_heights<'a>(
    named: impl Iterator<Item = (&'a str, &'a Recording)>,
) -> Result<(), String> {
    let with_heights = named.filter(|it| it.1.heights != Heights::Absent);
    let (relative, others): (Vec<_>, Vec<_>) =
        with_heights.partition(|it| it.1.heights == Heights::AboveStart);
    let lowest = |all: &[(&'a str, &Recording)]| {
        all.iter()
            .map(|it| (it.0, it.1.lowest()))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    };
    match lowest(&relative).zip(lowest(&others)) {
        Some(((one, low), (other, high))) if (high - low).abs() > 30.0 => Err(format!(
            "the heights of {} count from its take-off, and those of {} begin at {high:.0} m. Give \
             each kind a group of its own, and the second mobility.ground_level = \"{high:.0}m\"",
            quote(one),
            quote(other)
        )),
        _ => Ok(()),
    }
}
