//! Reads the movement of all groups, and lays it out on one plane and one clock.

use super::globe::Plane;
use super::movements::{Content, Movements, Request};
use super::recording::{Counts, Heights, Recording};
use super::{InputFile, alignment, logs, paths, values};
use crate::model::{Align, MovementFile, Reading};
use crate::text::quote;
use crate::{FileError, Scenario};
use std::path::PathBuf;

/// The movement files of a scenario.
#[derive(Debug)]
pub(super) struct Frame {
    /// By group.
    pub movements: Vec<Option<Movements>>,
    /// If any is in degrees.
    pub plane: Option<Plane>,
}

/// A group that moves as a recording says.
struct Recorded<'a> {
    number: usize,
    name: &'a str,
    reading: &'a Reading,
    label: PathBuf,
    files: Vec<InputFile>,
    recording: Recording,
}

impl Frame {
    /// All that it depends on.
    pub fn key(scenario: &Scenario) -> String {
        let files = scenario.groups.iter().map(|group| {
            let mut file = group.mobility.file()?.clone();
            // Only logs are cut to the run as they are read.
            let part =
                (!file.files.is_empty()).then_some((file.reading.skip, scenario.run.duration));
            file.reading.skip = 0.0;
            Some((&group.name, file, part))
        });
        format!(
            "{:?}",
            (files.collect::<Vec<_>>(), scenario.buildings.is_some())
        )
    }

    /// Movement after the run may be left out if it is `for_one_run`.
    pub fn read(scenario: &Scenario, for_one_run: bool) -> Result<Self, FileError> {
        let (mut movements, mut recorded) = (Vec::new(), Vec::new());
        for (number, group) in scenario.groups.iter().enumerate() {
            movements.push(None);
            let Some(file) = group.mobility.file() else {
                continue;
            };
            let (duration, reading) = (scenario.run.duration, &file.reading);
            let request = Request {
                reading,
                duration,
                horizon: if for_one_run {
                    reading.skip + duration
                } else {
                    f64::INFINITY
                },
                node: None,
            };
            match read_group(file, request)? {
                (Content::Tracks(tracks), label, files) => {
                    movements[number] = Some(Movements {
                        label,
                        files,
                        ..tracks
                    });
                }
                (Content::Recording(recording), label, files) => {
                    let mut group = Recorded {
                        number,
                        name: &group.name,
                        reading,
                        label,
                        files,
                        recording,
                    };
                    group.prepare()?;
                    recorded.push(group);
                }
            }
        }
        share_clocks(&mut recorded)?;
        let others = recorded
            .iter()
            .filter(|it| it.reading.ground_level.is_none());
        alignment::check_heights(others.map(|it| (it.name, &it.recording)))
            .map_err(|it| recorded[0].refusal(it))?;
        let plane = project(&mut recorded)?;
        let in_degrees = recorded.iter().filter(|it| it.recording.in_degrees).count();
        for mut group in recorded {
            let is_mixed = in_degrees < scenario.groups.len();
            if group.recording.in_degrees && (is_mixed || scenario.buildings.is_some()) {
                group.warn_of_ground(is_mixed);
            }
            let nodes = group.recording.into_movements(group.reading.presence);
            movements[group.number] = Some(Movements {
                label: group.label,
                files: group.files,
                ..nodes
            });
        }
        Ok(Self { movements, plane })
    }
}

fn read_group(
    file: &MovementFile,
    request: Request,
) -> Result<(Content, PathBuf, Vec<InputFile>), FileError> {
    match &file.file {
        Some(path) => {
            let (content, sha256) = Content::read(path, request)?;
            Ok((content, path.clone(), vec![InputFile::new(path, &sha256)]))
        }
        None => {
            let paths = paths::expanded(&file.files);
            let (recording, files) = logs::read(&paths, request)?;
            Ok((Content::Recording(recording), logs::label(&paths), files))
        }
    }
}

impl Recorded<'_> {
    fn refusal(&self, message: String) -> FileError {
        FileError::new(&self.label, None, message)
    }

    /// All that does not depend on the other groups.
    fn prepare(&mut self) -> Result<(), FileError> {
        if self.recording.looks_like_degrees() {
            return Err(self.refusal(
                "x and y span less than a metre, and look like degrees. If x is the longitude and y \
                 the latitude, set mobility.coordinates = \"degrees\"; else set it to \"metres\""
                    .to_owned(),
            ));
        }
        let recording = &mut self.recording;
        if recording.left_out.total() > 0 {
            recording.understood.push(format!(
                "Rows that are left out: {}",
                recording.left_out.list()
            ));
        }
        if let Some(ground) = self.reading.ground_level {
            if recording.heights == Heights::Absent {
                recording.warnings.push(
                    "mobility.ground_level has no effect, as there are no heights".to_owned(),
                );
            } else {
                recording.samples_mut().for_each(|it| it.place.z -= ground);
                recording
                    .understood
                    .push(format!("A height of {ground} m becomes 0 m"));
            }
        }
        match (self.reading.align, recording.clock.counts) {
            _ if recording.is_of_logs => {}
            (_, Counts::Nothing) | (None | Some(Align::Clock), Counts::RunTime) => {}
            (Some(Align::Start), _) => {
                alignment::start_together(recording);
                recording
                    .understood
                    .push("The nodes are all started together, each at its first place".to_owned());
            }
            _ => recording
                .understood
                .push("The earliest time becomes 0 s".to_owned()),
        }
        Ok(())
    }

    /// Groups in metres, and buildings, stand on a ground at 0 m.
    fn warn_of_ground(&mut self, beside_metres: bool) {
        let Recording { heights, .. } = self.recording;
        let (lowest, warnings) = (self.recording.lowest(), &mut self.recording.warnings);
        if beside_metres {
            warnings.push(format!(
                "the places of {} are in degrees, so those of the groups in metres count east and \
                 north from their middle, which `manet plan` shows",
                self.name
            ));
        }
        if lowest.abs() > 10.0
            && self.reading.ground_level.is_none()
            && heights != Heights::AboveStart
        {
            warnings.push(format!(
                "the lowest height is {lowest:.0} m, but buildings and groups in metres count theirs \
                 from a ground at 0 m. If that height is the ground, set mobility.ground_level = \
                 \"{lowest:.0}m\", and else \"0m\""
            ));
        }
    }
}

/// Groups with dates share a clock, and so do the others that the study aligns by theirs.
fn share_clocks(groups: &mut [Recorded]) -> Result<(), FileError> {
    let is_dated = |it: &Recorded| {
        it.recording.clock.counts.is_shared() && it.reading.align != Some(Align::Start)
    };
    let is_counted = |it: &Recorded| {
        let counts = it.recording.clock.counts;
        !counts.is_shared() && counts != Counts::Nothing && it.reading.align == Some(Align::Clock)
    };
    for belongs in [&is_dated as &dyn Fn(&Recorded) -> bool, &is_counted] {
        let mut members: Vec<&mut Recorded> = groups.iter_mut().filter(|it| belongs(it)).collect();
        if members.len() < 2 {
            continue;
        }
        let mut recordings: Vec<_> = members.iter_mut().map(|it| &mut it.recording).collect();
        alignment::share_clock(&mut recordings);
        let spans: Vec<_> = members
            .iter()
            .map(|it| (it.name, it.recording.span()))
            .collect();
        if members.iter().all(|it| alignment::is_open(it.reading)) {
            let warning = alignment::check_overlap(&spans).map_err(|it| members[0].refusal(it))?;
            members[0].recording.warnings.extend(warning);
        }
        for (group, (_, [first, _])) in members.iter_mut().zip(spans) {
            group.recording.understood.push(format!(
                "On the clock that it shares with other groups, all that is {first:.1} s later"
            ));
        }
    }
    Ok(())
}

/// Turns all degrees into metres on one plane.
fn project(groups: &mut [Recorded]) -> Result<Option<Plane>, FileError> {
    /// Metres from the middle, beyond which the plane is wrong by a thousandth and by a hundredth.
    const EXACT: f64 = 280e3;
    const USABLE: f64 = 900e3;
    let mut groups: Vec<&mut Recorded> = groups
        .iter_mut()
        .filter(|it| it.recording.in_degrees && !it.recording.trails.is_empty())
        .collect();
    if groups.is_empty() {
        return Ok(None);
    }
    let places = || {
        groups
            .iter()
            .flat_map(|it| it.recording.samples())
            .map(|it| [it.place.x, it.place.y])
    };
    let plane = Plane::under(places());
    let reach = plane.reach(places());
    if reach > USABLE {
        return Err(too_far_apart(&groups));
    }
    let [lon, lat] = plane.centre;
    for Recorded { recording, .. } in &mut groups {
        for sample in recording.samples_mut() {
            [sample.place.x, sample.place.y] = plane.project([sample.place.x, sample.place.y]);
        }
        recording.understood.push(format!(
            "Degrees become metres east and north of latitude {lat:.5}, longitude {lon:.5}"
        ));
    }
    if reach > EXACT {
        groups[0].recording.warnings.push(format!(
            "places lie up to {:.0} km from their middle, where distances on the plane are wrong by \
             up to 1 %",
            reach / 1e3
        ));
    }
    Ok(Some(plane))
}

/// Names the place that is farthest from the usual one.
fn too_far_apart(groups: &[&mut Recorded]) -> FileError {
    let trails = || {
        groups
            .iter()
            .flat_map(|group| group.recording.trails.iter().map(move |it| (group, it)))
    };
    let usual = |axis: usize| {
        let middles =
            trails().map(|(_, it)| <[f64; 3]>::from(it.samples[it.samples.len() / 2].place)[axis]);
        values::median(middles.collect())
    };
    let [lon, lat] = [usual(0), usual(1)];
    let places = trails()
        .flat_map(|(group, trail)| trail.samples.iter().map(move |it| (group, trail, it.place)));
    let apart = |place: crate::Place| (place.x - lon).abs() + (place.y - lat).abs();
    let farthest = places.max_by(|a, b| apart(a.2).total_cmp(&apart(b.2)));
    let (group, trail, place) = farthest.expect("a trail has a sample");
    group.refusal(format!(
        "{} is at latitude {:.4}, longitude {:.4}, and others at {lat:.4}, {lon:.4}: too far apart \
         for one plane. Leave it out, or check its columns. {}",
        quote(&trail.id),
        place.y,
        place.x,
        group.recording.if_not_degrees()
    ))
}
