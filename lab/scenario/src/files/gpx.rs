//! GPX: tracks of points with times, or waypoints at rest.

use super::recording::{Counts, Heights, NO_FIX, Recording};
use super::samples::Samples;
use super::xml::{self, Item};
use super::{globe, table, values};
use crate::text::{Text, quote};
use crate::{FileError, Place};
use quick_xml::events::BytesStart;

/// The tracks of a log are parts of one node's way. Else each is a node.
pub(super) fn read(text: &mut Text, is_log: bool) -> Result<Recording, FileError> {
    let mut reader = Reader {
        is_log,
        ..Reader::default()
    };
    let is_closed = xml::for_each(text, |depth, item| reader.item(depth, item))?;
    let Reader {
        tracks,
        waypoints,
        points,
        ..
    } = reader;
    let (has_tracks, marks) = (points > 0, waypoints.trails.len());
    let mut recording = if has_tracks { tracks } else { waypoints }.finish();
    if !has_tracks && (marks == 0 || is_log && marks > 1) {
        return Err(text.refusal("this GPX file has no track; export the recorded track, and not the route or its waypoints".to_owned()));
    }
    recording.in_degrees = true;
    recording.heights = Heights::AboveSea;
    recording.understood.push(match has_tracks {
        true => "A GPX file, with the lat, lon, ele and time of its track points".to_owned(),
        false => "A GPX file without tracks, whose waypoints are nodes at rest".to_owned(),
    });
    if has_tracks {
        recording
            .left_out
            .add("that are waypoints beside the tracks", marks);
        recording.is_one_track = recording.trails.len() == 1;
        recording.leave_out_unset_clocks(1.0);
        recording.count_from_first(Counts::Calendar, 1.0);
    }
    if !is_closed {
        recording
            .warnings
            .push("the file ends before `</gpx>`, and is read up to there".to_owned());
    }
    recording.fill_in_heights();
    Ok(recording)
}

#[derive(Default)]
struct Reader {
    is_log: bool,
    tracks: Samples,
    waypoints: Samples,
    /// How many track points there are, also without a time or a fix.
    points: usize,
    track_count: usize,
    /// Of the track that is being read.
    name: String,
    in_track: bool,
    point: Option<Point>,
    /// The element whose text is being collected, and that text.
    field: Option<(Field, String)>,
}

struct Point {
    depth: usize,
    place: Place,
    time: Option<f64>,
    has_fix: bool,
}

#[derive(Clone, Copy)]
enum Field {
    Name,
    Height,
    Time,
    Fix,
}

impl Reader {
    fn item(&mut self, depth: usize, item: Item) -> Result<(), String> {
        match item {
            Item::Start(element) => return self.element(element, depth),
            Item::Text(text) => self.field.iter_mut().for_each(|it| it.1 += text),
            Item::End => match self.field.take() {
                Some((field, text)) => self.set(field, text.trim_ascii())?,
                None => {
                    if let Some(point) = self.point.take_if(|it| it.depth == depth) {
                        self.add(&point)?;
                    }
                }
            },
            Item::Comment(_) => {}
        }
        Ok(())
    }

    fn element(&mut self, element: &BytesStart, depth: usize) -> Result<(), String> {
        let in_point = self.point.as_ref().is_some_and(|it| it.depth + 1 == depth);
        let mut collect = |field| self.field = Some((field, String::new()));
        match (depth, element.local_name().as_ref()) {
            (0, "gpx") => {}
            (0, root) => return Err(xml::other_root(root, "gpx")),
            (1, name) => {
                self.in_track = name == "trk";
                self.track_count += usize::from(self.in_track);
                self.name.clear();
                self.point = (name == "wpt")
                    .then(|| Point::of(element, depth))
                    .transpose()?;
            }
            (2 | 3, "trkpt") if self.in_track => self.point = Some(Point::of(element, depth)?),
            (2, "name") => collect(Field::Name),
            (_, "ele") if in_point => collect(Field::Height),
            (_, "time") if in_point => collect(Field::Time),
            (_, "fix") if in_point => collect(Field::Fix),
            _ => {}
        }
        Ok(())
    }

    fn set(&mut self, field: Field, text: &str) -> Result<(), String> {
        match (field, &mut self.point) {
            (Field::Name, _) => text.clone_into(&mut self.name),
            (_, _) if text.is_empty() => {}
            (Field::Height, Some(point)) => point.place.z = values::coordinate(text)?,
            (Field::Time, Some(point)) => {
                let invalid = || {
                    format!(
                        "{} is no valid time; write 2024-02-01T10:30:00Z",
                        quote(text)
                    )
                };
                point.time = Some(table::read_instant(text).ok_or_else(invalid)?);
            }
            (Field::Fix, Some(point)) => point.has_fix = text != "none",
            (_, None) => {}
        }
        Ok(())
    }

    fn add(&mut self, point: &Point) -> Result<(), String> {
        if !self.in_track {
            let known = self.waypoints.trails.len();
            let mut trail = self.waypoints.find(&self.id(known))?;
            if trail < known {
                trail = self.waypoints.find(&format!("{} {known}", self.name))?;
            }
            return self.waypoints.add(trail, 0.0, point.place);
        }
        self.points += 1;
        match point.time {
            _ if !point.has_fix || [point.place.x, point.place.y] == [0.0; 2] => {
                self.tracks.leave_out(NO_FIX, 1)
            }
            Some(time) => {
                let id = if self.is_log {
                    String::new()
                } else {
                    self.id(self.track_count - 1)
                };
                let trail = self.tracks.find(&id)?;
                self.tracks.add(trail, time, point.place)?;
            }
            None => self.tracks.leave_out("without a time", 1),
        }
        Ok(())
    }

    fn id(&self, number: usize) -> String {
        match self.name.is_empty() {
            true => number.to_string(),
            false => self.name.clone(),
        }
    }
}

impl Point {
    fn of(element: &BytesStart, depth: usize) -> Result<Self, String> {
        let [Some(lon), Some(lat)] = xml::attributes(element, ["lon", "lat"])? else {
            return Err("this point lacks its `lat` or `lon`".to_owned());
        };
        let [x, y] = [
            values::coordinate(lon.trim_ascii())?,
            values::coordinate(lat.trim_ascii())?,
        ];
        globe::check([x, y]).map_err(|_| format!("{x} and {y} are no longitude and latitude"))?;
        Ok(Self {
            depth,
            place: Place::from([x, y, f64::NAN]),
            time: None,
            has_fix: true,
        })
    }
}
