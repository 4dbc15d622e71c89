//! The place in a row, and whether it can be trusted.

use super::columns::{Column, Columns};
use super::headings::{Role, SATELLITES, folded, has, words};
use super::layout::plain_number;
use super::numbers::Numbers;
use super::rows::Cells;
use super::units::{DDMM, DEGREES, DEGREES_E7, MILLIMETRES, Unit};
use super::writers::Writer;
use crate::Place;
use crate::files::globe;
use crate::files::recording::{Heights, Recording};
use crate::limits::MAX_COORDINATE;
use crate::model::{Coordinates, Reading};
use crate::text::quote;
use std::f64::consts::{FRAC_PI_2, PI};

/// Of all rows, only those of the highest worth are used.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Worth {
    pub has_fix: bool,
    pub in_degrees: bool,
    pub is_first_receiver: bool,
}

pub(super) struct Places<'a> {
    columns: &'a Columns<'a>,
    axes: [Role; 2],
    in_degrees: bool,
    /// Of x, y and z. That of degrees is open until a row has a fix.
    pub units: [Option<Unit>; 3],
    /// The lowest value in the column of the fix that counts as one.
    least_fix: f64,
    /// Whether the nodes really are near latitude 0, longitude 0.
    is_at_zero: bool,
    /// Whether its metres are far from 0, as those of UTM are, so that 0, 0 is no fix.
    is_on_map: bool,
    has_origin_height: bool,
}

impl<'a> Places<'a> {
    pub fn new(columns: &'a Columns<'a>, reading: &Reading) -> Self {
        let axes @ [x, y] = columns.place();
        let headed = (x == Role::Longitude).then_some(Coordinates::Degrees);
        let values = || {
            let columns_of_place = axes.iter().filter_map(|&role| columns.get(role));
            columns_of_place.flat_map(|it| columns.layout.numbers_in(it.index))
        };
        // PX4, MAVLink and ArduPilot count 1 for no fix, and 2 for one without a height.
        let needs_three = columns.get(Role::Fix).is_some_and(|column| {
            let heading = columns.heading(column.index);
            let (name, mut values) = (folded(heading), columns.layout.numbers_in(column.index));
            let is_graded = name == "status" || name.ends_with("fixtype");
            has(&words(heading), SATELLITES)
                || is_graded && (columns.writer != Writer::Unknown || values.any(|it| it >= 3.0))
        });
        let is_far = |column: Column| {
            let size = column.meaning.unit.map_or(1.0, |it| it.size);
            let values = columns
                .layout
                .numbers_in(column.index)
                .filter(|it| *it != 0.0);
            values
                .map(|it| it.abs() * size)
                .reduce(f64::min)
                .is_some_and(|it| it > 1e5)
        };
        Self {
            columns,
            axes,
            in_degrees: reading.coordinates.or(headed) == Some(Coordinates::Degrees),
            units: [x, y, Role::Z].map(|role| columns.unit(role)),
            least_fix: if needs_three { 3.0 } else { 1.0 },
            is_at_zero: values().any(|it| it != 0.0)
                && values().all(|it| it.abs() < 1.0)
                && columns.unit(x).is_none_or(|it| it == DEGREES),
            is_on_map: axes
                .iter()
                .filter_map(|&role| columns.get(role))
                .all(is_far),
            has_origin_height: false,
        }
    }

    /// `None` if the row has no place. A height that is missing is NaN.
    pub fn read(
        &mut self,
        cells: &Cells,
        numbers: &mut Numbers,
    ) -> Result<Option<(Place, Worth)>, String> {
        let [x, y] = self.axes;
        let is_absent = [x, y].map(|role| is_missing(cells.get(role)));
        if is_absent == [true; 2] || self.in_degrees && is_absent.contains(&true) {
            return Ok(None);
        }
        let mut worth = Worth {
            has_fix: self.has_fix(cells.get(Role::Fix)),
            in_degrees: self.in_degrees,
            is_first_receiver: matches!(cells.get(Role::Receiver), "" | "0" | "0.0"),
        };
        let [east, north] = match self.in_degrees {
            true => match self.degrees(cells, numbers, worth.has_fix)? {
                Some(degrees) => degrees,
                None => return Ok(None),
            },
            false => [
                self.metres(0, cells, numbers)?,
                self.metres(1, cells, numbers)?,
            ],
        };
        if self.is_on_map && !self.in_degrees && [east, north] == [0.0; 2] {
            return Ok(None);
        }
        let height = match self.columns.get(Role::Z) {
            None => 0.0,
            Some(_)
                if is_missing(cells.get(Role::Z))
                    && (self.in_degrees || self.columns.is_flight()) =>
            {
                f64::NAN
            }
            Some(column) if column.meaning.points_down == Some(true) => {
                0.0 - self.metres(2, cells, numbers)?
            }
            Some(_) => self.metres(2, cells, numbers)?,
        };
        let mut place = Place::from([east, north, height]);
        if let Some(origin) = origin(cells).filter(|_| !self.in_degrees) {
            [place.x, place.y] = globe::moved(origin, [east, north]);
            let lift = plain_number(cells.get(Role::OriginHeight)).filter(|it| it.abs() < 1e5);
            self.has_origin_height |= lift.is_some();
            place.z += lift.unwrap_or(if self.has_origin_height {
                f64::NAN
            } else {
                0.0
            });
            worth.in_degrees = true;
        }
        Ok(Some((place, worth)))
    }

    fn has_fix(&self, cell: &str) -> bool {
        let is_no = |word: &&str| cell.eq_ignore_ascii_case(word);
        match cell {
            "" => true,
            _ => match plain_number(cell) {
                Some(grade) => grade >= self.least_fix,
                None => ![
                    "false", "no", "none", "nofix", "no fix", "no_fix", "nosoln", "v",
                ]
                .iter()
                .any(is_no),
            },
        }
    }

    fn metres(&self, axis: usize, cells: &Cells, numbers: &mut Numbers) -> Result<f64, String> {
        let role = [self.axes[0], self.axes[1], Role::Z][axis];
        let (value, own) = number(cells.get(role), role, numbers)?;
        let metres = value * own.or(self.units[axis]).map_or(1.0, |it| it.size);
        if metres.abs() > MAX_COORDINATE {
            let (shown, name) = (quote(cells.get(role)), role.name());
            return Err(format!(
                "{shown} is no valid {name}; it must be within {MAX_COORDINATE} m of 0"
            ));
        }
        Ok(if self.is_west_or_south(role) {
            0.0 - metres
        } else {
            metres
        })
    }

    fn is_west_or_south(&self, role: Role) -> bool {
        self.columns
            .get(role)
            .is_some_and(|it| it.meaning.is_west_or_south)
    }

    /// `None` for the 0, 0 that a receiver reports until it has a fix.
    fn degrees(
        &mut self,
        cells: &Cells,
        numbers: &mut Numbers,
        has_fix: bool,
    ) -> Result<Option<[f64; 2]>, String> {
        let sides = [
            (Role::EastOrWest, ['E', 'W']),
            (Role::NorthOrSouth, ['N', 'S']),
        ];
        let (mut angles, mut has_sides) = ([0.0; 2], true);
        for ((angle, role), (column, letters)) in angles.iter_mut().zip(self.axes).zip(sides) {
            let cell = cells.get(role);
            let bare = cell.trim_matches(letters).trim_ascii();
            *angle = number(
                bare,
                if role == Role::X || role == Role::Y {
                    Role::Latitude
                } else {
                    role
                },
                numbers,
            )?
            .0;
            let side = if bare.len() < cell.len() {
                cell
            } else {
                cells.get(column)
            };
            has_sides &= !side.is_empty();
            let letter = side.trim_matches(|c: char| !c.is_ascii_alphabetic());
            if letter.starts_with([letters[1], letters[1].to_ascii_lowercase()])
                || side.ends_with(letters[1])
                || side.is_empty() && self.is_west_or_south(role)
            {
                *angle = -angle.abs();
            }
        }
        if angles.iter().all(|it| it.abs() < 1e-9) {
            return Ok(self.is_at_zero.then_some([0.0; 2]));
        }
        if self.units[0].is_none() || self.units[1].is_none() {
            let has_fix = has_fix && (angles[0] != angles[1] || angles[0].abs() <= 90.0);
            let unit = match self.unit_of_degrees(angles, has_sides) {
                Err(_) if !has_fix => return Ok(None),
                unit => unit?,
            };
            self.units[..2]
                .iter_mut()
                .for_each(|it| *it = it.or(Some(unit)));
        }
        let degrees = [0, 1].map(|axis| match self.units[axis] {
            Some(DDMM) => globe::from_ddmm(angles[axis]),
            Some(DEGREES_E7) => angles[axis] / 1e7,
            unit => angles[axis] * unit.map_or(1.0, |it| it.size),
        });
        // Such as -999 twice, or the 181 and 91 of ships.
        let is_marker = angles[0] == angles[1] || angles == [181.0, 91.0];
        match globe::check(degrees) {
            Err(_) if !has_fix || is_marker => Ok(None),
            checked => checked.map(|()| Some(degrees)),
        }
    }

    /// For columns that do not say, from the first place.
    fn unit_of_degrees(&self, [lon, lat]: [f64; 2], has_sides: bool) -> Result<Unit, String> {
        let size = lon.abs().max(lat.abs());
        let are_whole = lon.fract() == 0.0 && lat.fract() == 0.0;
        let advice = |unit: &str| {
            let names = ["lon", "lat"].map(|name| format!("{name}_{unit}"));
            let indices = self
                .axes
                .map(|role| self.columns.get(role).map_or(0, |it| it.index));
            self.columns
                .advice_for([1, 0].map(|axis| (names[axis].as_str(), indices[axis])))
        };
        // Made-up places have few digits.
        let could_be_radians = (0.1..FRAC_PI_2).contains(&lat.abs())
            && lon.abs() < PI
            && ((lat * 1e5).round() / 1e5 != lat);
        let is_fit = self
            .axes
            .iter()
            .filter_map(|&it| self.columns.get(it))
            .any(|it| folded(self.columns.heading(it.index)) == "positionlat");
        if let Some(unit) = self.units[0].or(self.units[1]) {
            Ok(unit)
        } else if could_be_radians {
            Err(format!(
                "{lat} and {lon} are in the Atlantic, unless they are radians. For radians set {}. For degrees set {}",
                advice("rad"),
                advice("deg")
            ))
        } else if size <= 360.0 || self.axes[0] == Role::X {
            Ok(DEGREES)
        } else if are_whole && size > 1e5 {
            let only_e7 =
                lat.abs() > 9e7 || lon.abs() > 3.6e8 || self.columns.writer != Writer::Unknown;
            match (is_fit, only_e7) {
                (true, _) => Err(format!(
                    "{lat} and {lon} seem to be the semicircles of a FIT file; set {}",
                    advice("semicircles")
                )),
                (_, true) => Ok(DEGREES_E7),
                _ => Err(format!(
                    "{lat} and {lon} could be degrees × 10⁷ or × 10⁶. For 10⁷ set {}. For 10⁶ set {}",
                    advice("e7"),
                    advice("e6")
                )),
            }
        } else if [lon, lat].iter().all(|it| it.abs() % 100.0 < 60.0)
            && lat.abs() < 9000.0
            && lon.abs() < 18_000.0
        {
            match has_sides {
                true => Ok(DDMM),
                false => Err(format!(
                    "{lat} and {lon} are no degrees. If they are degrees and minutes, as in NMEA, set {}",
                    advice("ddmm")
                )),
            }
        } else {
            Ok(DEGREES)
        }
    }

    /// Settles the unit and the direction of the heights, now that all are known.
    pub fn finish(&mut self, recording: &mut Recording, reading: &Reading) -> Result<(), String> {
        let columns = self.columns;
        recording.states_metres =
            !recording.in_degrees && (self.units[0].is_some() || reading.coordinates.is_some());
        let Some(column) = columns.get(Role::Z) else {
            return Ok(());
        };
        recording.heights = match self.has_origin_height && recording.in_degrees {
            true => Heights::AboveSea,
            false => column.meaning.heights,
        };
        recording.fill_in_heights();
        if recording.heights == Heights::Absent {
            let label = columns.label(column.index);
            recording
                .warnings
                .push(format!("{label} is empty, so no heights are read"));
        }
        let heights = || recording.samples().map(|it| it.place.z);
        let largest = heights().fold(0.0, |most: f64, it| most.max(it.abs()));
        let (are_whole, are_negative) = (
            heights().all(|it| it.fract() == 0.0),
            heights().filter(|it| *it < -2.0).count(),
        );
        let are_positive = heights().filter(|it| *it > 2.0).count();
        let label = columns.label(column.index);
        if self.units[2].is_none() && self.in_degrees && largest > 0.0 {
            self.units[2] = self.unit_of_heights(column, largest, are_whole)?;
            let size = self.units[2].map_or(1.0, |it| it.size);
            recording.samples_mut().for_each(|it| it.place.z *= size);
        }
        let is_axis = !self.in_degrees || folded(columns.heading(column.index)).contains('z');
        if is_axis && column.meaning.points_down.is_none() && are_negative > 10 * are_positive {
            recording.warnings.push(format!(
                "{label} is negative, so the nodes are below the ground. If it points down, as in \
                 PX4, set {}. If they are below, write \"up\" for \"down\"",
                columns.advice("down", column.index)
            ));
        }
        Ok(())
    }

    /// Beside degrees as whole numbers, heights are often in millimetres or centimetres.
    fn unit_of_heights(
        &self,
        column: Column,
        largest: f64,
        are_whole: bool,
    ) -> Result<Option<Unit>, String> {
        const HIGHEST_FLIGHT: f64 = 40_000.0;
        const HIGHEST_GROUND: f64 = 9000.0;
        let columns = self.columns;
        let is_scaled =
            are_whole && self.units[0] == Some(DEGREES_E7) && columns.unit(self.axes[0]).is_none();
        let is_mavlink = matches!(columns.writer, Writer::Px4 | Writer::Mavlink)
            || columns.heading(column.index) == "alt" && largest > HIGHEST_GROUND;
        if is_scaled && is_mavlink {
            Ok(Some(MILLIMETRES))
        } else if is_scaled || largest > HIGHEST_FLIGHT {
            let likely = if largest > HIGHEST_GROUND {
                "z_mm"
            } else {
                "z_m"
            };
            Err(format!(
                "{} goes up to {largest}, and could be in m, cm, mm or ft; give its unit as in {}",
                columns.label(column.index),
                columns.advice(likely, column.index)
            ))
        } else {
            Ok(None)
        }
    }
}

/// With the cell's own unit, if it has one.
fn number(cell: &str, role: Role, numbers: &mut Numbers) -> Result<(f64, Option<Unit>), String> {
    let has_suffix = !cell.ends_with(|c: char| c.is_ascii_digit());
    match has_suffix.then(|| Unit::in_cell(cell, role)).flatten() {
        Some((number, unit)) => Ok((numbers.read(number, role.name())?, Some(unit))),
        None => Ok((numbers.read(cell, role.name())?, None)),
    }
}

fn is_missing(cell: &str) -> bool {
    !cell.ends_with(|c: char| c.is_ascii_digit())
        && ["", "-", "--", "nan", "-nan", "na", "n/a", "null", "none"]
            .iter()
            .any(|it| cell.eq_ignore_ascii_case(it))
}

/// Where on Earth the row's x and y are 0, once that is known.
fn origin(cells: &Cells) -> Option<[f64; 2]> {
    let lon = plain_number(cells.get(Role::OriginLongitude))?;
    let place = [lon, plain_number(cells.get(Role::OriginLatitude))?];
    (place != [0.0; 2] && place[1].abs() < 89.0 && globe::check(place).is_ok()).then_some(place)
}
