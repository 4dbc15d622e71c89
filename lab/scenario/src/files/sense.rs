//! Checks that a recording shows something that can happen, before it is used.

use super::movements::Request;
use super::recording::{Counts, Recording, Sample, Trail, rounded};
use crate::Place;
use crate::limits::MAX_DURATION;
use crate::text::quote;

/// Metres per second, unless the study says otherwise: twice as fast as an airliner.
const USUAL_SPEED_LIMIT: f64 = 500.0;
const METRES_PER_DEGREE: f64 = 111_200.0;

/// Distances that are good to a percent, which is enough here.
#[derive(Clone, Copy)]
struct Ruler {
    /// The metres in a degree of longitude, if places are in degrees.
    eastwards: Option<f64>,
}

impl Ruler {
    fn of(recording: &Recording, trail: &Trail) -> Self {
        let latitude = trail.samples[trail.samples.len() / 2].place.y;
        let eastwards = || METRES_PER_DEGREE * libm::cos(latitude.to_radians());
        Self {
            eastwards: recording.in_degrees.then(eastwards),
        }
    }

    /// Heights are left aside, as they are far noisier.
    fn between(self, from: Place, to: Place) -> f64 {
        let (mut east, mut north) = ((to.x - from.x).abs(), to.y - from.y);
        if let Some(eastwards) = self.eastwards {
            (east, north) = (
                east.min((360.0 - east).abs()) * eastwards,
                north * METRES_PER_DEGREE,
            );
        }
        (east * east + north * north).sqrt()
    }
}

/// The legs from row to row, of all trails that move.
#[derive(Default)]
struct Legs {
    count: usize,
    seconds: f64,
    moving: usize,
    metres: f64,
    moving_seconds: f64,
    /// Those at a slow walk or faster.
    brisk: usize,
    /// Of those above the speed limit.
    fast_metres: f64,
    fast_seconds: f64,
    /// Those that take no time.
    jumps: usize,
    /// Turns that no vehicle could make.
    zigzags: usize,
}

impl Legs {
    fn add(&mut self, trail: &Trail, ruler: Ruler, limit: f64) {
        let first = trail.samples[0].place;
        if trail.samples.iter().all(|it| it.place == first) {
            return;
        }
        let mut before: Option<(Sample, f64)> = None;
        for pair in trail.samples.windows(2) {
            let (metres, seconds) = (
                ruler.between(pair[0].place, pair[1].place),
                pair[1].time - pair[0].time,
            );
            self.count += 1;
            self.seconds += seconds;
            self.jumps += usize::from(seconds == 0.0 && pair[0].place != pair[1].place);
            if metres > 0.0 && seconds > 0.0 {
                self.moving += 1;
                self.metres += metres;
                self.moving_seconds += seconds;
                self.brisk += usize::from(metres >= 0.4 * seconds);
                if metres > limit * seconds {
                    self.fast_metres += metres;
                    self.fast_seconds += seconds;
                }
            }
            if let Some((earlier, there)) = before.filter(|it| it.1 + metres > 20.0) {
                let detour = there + metres - ruler.between(earlier.place, pair[1].place);
                let seconds = pair[1].time - earlier.time;
                self.zigzags += usize::from(detour > (10.0 * seconds * seconds).max(20.0));
            }
            before = Some((pair[0], metres));
        }
    }
}

/// Nodes that creep, which is doubtful unless the run is about as long as the file.
#[derive(Debug)]
pub(super) struct Slowness {
    /// Seconds of the longest run for which the file is refused.
    longest_run: f64,
    message: String,
}

impl Slowness {
    pub fn check(&self, duration: f64) -> Result<(), String> {
        match duration > self.longest_run {
            true => Ok(()),
            false => Err(self.message.clone()),
        }
    }
}

impl Recording {
    /// Leaves out single wild places, and refuses a reading that makes no sense.
    pub fn check_sense(&mut self, request: Request) -> Result<(), String> {
        if self.trails.is_empty() && self.left_out.total() > 0 {
            return Err(format!(
                "no row can be used: there are {}",
                self.left_out.list()
            ));
        }
        if request.node.is_some() {
            self.spread_over_seconds();
        }
        let stated = request.reading.speed_limit;
        let limit = stated.unwrap_or(USUAL_SPEED_LIMIT);
        let mut legs = self.legs(limit);
        self.check_fast(&legs, limit)?;
        if self.has_steps {
            return Ok(());
        }
        if stated.is_none() && legs.zigzags >= 3 && legs.zigzags * 5 >= legs.count {
            return Err(format!(
                "{} of its rows make a node jump to and fro, as when several nodes share an id, or \
                 the clock starts again after a reboot. Name the right columns in \
                 mobility.table_columns, or split the file. If nodes do move so, set \
                 mobility.speed_limit = \"{limit}m/s\"",
                legs.zigzags
            ));
        }
        if self.leave_out_wild_places(limit)? {
            legs = self.legs(limit);
        }
        if !self.looks_like_degrees() {
            self.slowness = self.slowness(&legs, request);
        }
        if legs.jumps > 0 {
            self.warnings.push(format!(
                "some rows ({} in all) give a node a second place at the same time, and it jumps there; \
                 check the columns of id and time, and that the times have not lost digits",
                legs.jumps
            ));
        }
        let (used, unused) = (self.count(), self.left_out.total());
        if unused > 2 * used {
            self.warnings.push(format!(
                "only {used} rows are used; left out are {}",
                self.left_out.list()
            ));
        }
        Ok(())
    }

    fn legs(&self, limit: f64) -> Legs {
        let mut legs = Legs::default();
        for trail in &self.trails {
            legs.add(trail, Ruler::of(self, trail), limit);
        }
        legs
    }

    fn check_fast(&self, legs: &Legs, limit: f64) -> Result<(), String> {
        if legs.fast_seconds <= 0.2 * legs.seconds {
            return Ok(());
        }
        let speed = legs.fast_metres / legs.fast_seconds;
        let check = if self.has_steps {
            ""
        } else {
            "Check mobility.time_unit, and that no two nodes share an id. "
        };
        let cause = match (self.has_steps, self.in_degrees) {
            (_, true) => self.if_not_degrees(),
            (true, false) => "Check that x and y are metres",
            (false, false) => {
                "Give x and y their unit as in mobility.table_columns = [\"x_cm=HEADING\", \"y_cm=HEADING\"]"
            }
        };
        Err(format!(
            "read in this way, nodes move at {speed:.0} m/s. {check}{cause}. If they are so fast, raise \
             mobility.speed_limit from {limit} m/s"
        ))
    }

    /// The advice for degrees that make no sense.
    pub fn if_not_degrees(&self) -> &'static str {
        match self.has_steps {
            true => {
                "SUMO writes metres if its network has no projection: set mobility.coordinates = \"metres\""
            }
            false => "If x and y are no degrees, set mobility.coordinates = \"metres\"",
        }
    }

    /// Times in a smaller unit than was assumed make a file last long, and its nodes creep.
    fn slowness(&self, legs: &Legs, request: Request) -> Option<Slowness> {
        let unit = self.assumed_time_unit.filter(|_| legs.moving > 0)?;
        let [first, last] = self.span();
        let (speed, step) = (
            legs.metres / legs.moving_seconds,
            legs.seconds / legs.count as f64,
        );
        let shortest_step = if self.clock.counts == Counts::Calendar {
            1000.0
        } else {
            2.0
        };
        let times_the_run = if speed < 0.05 { 10.0 } else { 50.0 };
        if legs.brisk * 100 > legs.moving || step < shortest_step {
            return None;
        }
        // The unit that comes nearest to a drone's 5 m/s.
        let misfit = |size: f64| libm::log(speed * unit / size / 5.0).abs();
        let smaller = [(1e-3, "1ms"), (1e-6, "1us"), (1e-9, "1ns")].into_iter();
        let (size, name) = smaller
            .min_by(|a, b| misfit(a.0).total_cmp(&misfit(b.0)))
            .unwrap_or_default();
        // Such times are taken as they stand, but a log begins at its first row anyway.
        let begins = rounded((self.clock.start + first) * size / unit, 1e6);
        let is_late = (1.0..=MAX_DURATION).contains(&begins)
            && request.node.is_none()
            && request.reading.skip == 0.0;
        let start = match is_late && request.reading.align.is_none() {
            true => format!(" and mobility.skip = \"{begins}s\""),
            false => String::new(),
        };
        let message = format!(
            "if a time of 1 is {unit} s, the file lasts {:.0} s and its nodes move at {speed:.1e} m/s. \
             With mobility.time_unit = \"{name}\"{start} it lasts {:.1} s, at {:.1} m/s. Set that, or \
             else \"{unit}s\"",
            last - first,
            (last - first) * size / unit,
            speed * unit / size
        );
        Some(Slowness {
            longest_run: (last - first) / times_the_run,
            message,
        })
    }

    /// Whether its metres span less than a step, far from 0, where degrees would be a town.
    pub fn looks_like_degrees(&self) -> bool {
        let Some(first) = self.samples().next().map(|it| it.place) else {
            return false;
        };
        let is_near = |it: &Sample| {
            (it.place.x - first.x)
                .abs()
                .max((it.place.y - first.y).abs())
                < 0.5
        };
        !self.in_degrees
            && !self.states_metres
            && (2.0..=180.0).contains(&first.x.abs().max(first.y.abs()))
            && self.samples().all(is_near)
            && self
                .samples()
                .any(|it| it.place.position() != first.position())
    }

    /// Leaves out short runs of rows that a node could not have reached. Says if there were any.
    fn leave_out_wild_places(&mut self, limit: f64) -> Result<bool, String> {
        // A simulation in metres may well move a node across its area at once.
        const FAR: f64 = 10_000.0;
        let least = if self.in_degrees { 0.0 } else { FAR };
        let (before, mut leap) = (self.count(), None);
        for index in 0..self.trails.len() {
            let ruler = Ruler::of(self, &self.trails[index]);
            // Nothing climbs nearly as fast as it can fly.
            let length = |a: &Sample, b: &Sample| {
                ruler
                    .between(a.place, b.place)
                    .max(5.0 * (a.place.z - b.place.z).abs())
            };
            let is_leap = |a: &Sample, b: &Sample| {
                length(a, b) > (limit * (b.time - a.time).abs().max(1.0)).max(least)
            };
            let trail = &mut self.trails[index];
            trail.keep_reachable(is_leap);
            let found = trail.samples.windows(2).find(|it| is_leap(&it[0], &it[1]));
            let metres = |[a, b]: [Place; 2]| ruler.between(a, b).max((a.z - b.z).abs());
            leap = leap.or(found.map(|it| (index, it[1].time, metres([it[0].place, it[1].place]))));
        }
        let wild = before - self.count();
        if wild > 0 {
            self.left_out.add("far from all their neighbours", wild);
            self.warnings.push(format!(
                "rows that a node could not reach within the {limit} m/s of mobility.speed_limit, or \
                 a fifth of that upwards, are left out ({wild} in all)"
            ));
        }
        if let Some((index, time, metres)) = leap {
            let who = if self.trails.len() > 1 {
                quote(&self.trails[index].id)
            } else {
                "the node".to_owned()
            };
            let doubt = format!(
                "at {time} s, {who} leaps by {metres:.0} m and stays there; check its rows"
            );
            if metres > FAR {
                return Err(format!(
                    "{doubt}. If they are right, set mobility.speed_limit = \"{:.0}m/s\"",
                    (10.0 * metres).min(1e9)
                ));
            }
            self.warnings.push(doubt);
        }
        Ok(wild > 0)
    }
}

impl Trail {
    /// Splits it at its leaps, and goes both ways from the longest piece.
    fn keep_reachable(&mut self, is_leap: impl Fn(&Sample, &Sample) -> bool) {
        let pieces: Vec<&[Sample]> = self.samples.chunk_by(|a, b| !is_leap(a, b)).collect();
        let Some(main) = (0..pieces.len())
            .max_by_key(|&it| pieces[it].len())
            .filter(|_| pieces.len() > 1)
        else {
            return;
        };
        let is_short = |piece: &[Sample]| {
            piece.len() <= (self.samples.len() / 10).max(1) && piece.len() < pieces[main].len()
        };
        let mut is_kept = vec![true; pieces.len()];
        let mut kept = main;
        for next in main + 1..pieces.len() {
            is_kept[next] = !is_short(pieces[next])
                || !is_leap(&pieces[kept][pieces[kept].len() - 1], &pieces[next][0]);
            kept = if is_kept[next] { next } else { kept };
        }
        kept = main;
        for next in (0..main).rev() {
            is_kept[next] = !is_short(pieces[next])
                || !is_leap(&pieces[next][pieces[next].len() - 1], &pieces[kept][0]);
            kept = if is_kept[next] { next } else { kept };
        }
        let kept = pieces.into_iter().zip(is_kept).filter(|it| it.1);
        self.samples = kept.flat_map(|it| it.0).copied().collect();
    }
}
