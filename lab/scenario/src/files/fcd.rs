//! SUMO's floating car data: time steps, each with the vehicles and persons that are under way.

use super::movements::Movements;
use super::samples::Samples;
use super::values;
use crate::model::{Coordinates, Presence, Reading};
use crate::text::{Text, quote};
use crate::{FileError, Place};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

pub(super) fn read(text: &mut Text, reading: &Reading) -> Result<Movements, FileError> {
    let mut steps = Steps::default();
    let mut xml = quick_xml::Reader::from_reader(&mut *text);
    let (mut buffer, mut depth) = (Vec::new(), 0);
    let outcome = loop {
        buffer.clear();
        let read = match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(element)) => {
                depth += 1;
                steps.element(&element, depth - 1, reading)
            }
            Ok(Event::Empty(element)) => steps.element(&element, depth, reading),
            Ok(Event::End(_)) => {
                depth -= 1;
                Ok(())
            }
            // SUMO lists its options in a comment.
            Ok(Event::Comment(comment)) => {
                steps.says_degrees |= comment.contains("<fcd-output.geo value=\"true\"");
                Ok(())
            }
            Ok(Event::Eof) if depth == 0 => break Ok(()),
            Ok(Event::Eof) => Err(
                "the file ends before `</fcd-export>`, as when SUMO is stopped; \
                                   run it again, or close the last whole time step by hand"
                    .to_owned(),
            ),
            Ok(_) => Ok(()),
            Err(error) => Err(format!(
                "this XML is damaged: {}",
                quote(&error.to_string())
            )),
        };
        if read.is_err() {
            break read;
        }
    };
    outcome.map_err(|message| text.error(message))?;
    Ok(steps.finish(reading))
}

#[derive(Default)]
struct Steps {
    samples: Samples,
    says_degrees: bool,
    /// Of each step so far.
    times: Vec<f64>,
    /// The indices of the last two steps that list anybody. SUMO can write empty ones in between.
    last_filled: [Option<usize>; 2],
    /// For each trail, the last step that lists it.
    last_seen: Vec<usize>,
    persons: usize,
}

impl Steps {
    fn element(
        &mut self,
        element: &BytesStart,
        depth: usize,
        reading: &Reading,
    ) -> Result<(), String> {
        match (depth, element.local_name().as_ref()) {
            (0, "fcd-export") => {
                let said = self.says_degrees.then_some(Coordinates::Degrees);
                self.samples.in_degrees =
                    reading.coordinates.or(said) == Some(Coordinates::Degrees);
                Ok(())
            }
            (0, root) => Err(other_xml(root)),
            (1, "timestep") => self.begin_step(element),
            (2, kind @ ("vehicle" | "person")) if !self.times.is_empty() => self.add(element, kind),
            (2.., "container") | (3.., _) => Ok(()),
            (_, name) => Err(format!(
                "{} does not belong here; FCD has `timestep` elements that hold `vehicle` elements",
                quote(name)
            )),
        }
    }

    fn begin_step(&mut self, element: &BytesStart) -> Result<(), String> {
        let time = element.try_get_attribute("time").ok().flatten();
        let time = seconds(
            time.ok_or("this `timestep` has no `time`")?
                .value
                .trim_ascii(),
        )?;
        match self.times.last() {
            Some(&last) if time < last => Err(format!("the time goes back from {last} to {time}")),
            Some(&last) if time == last => Ok(()),
            _ => {
                self.times.push(time);
                Ok(())
            }
        }
    }

    fn add(&mut self, element: &BytesStart, kind: &str) -> Result<(), String> {
        let (mut id, mut place) = (None, [None, None, Some(0.0)]);
        for attribute in element.attributes().with_checks(false) {
            let damaged = |error: String| format!("this XML is damaged: {}", quote(&error));
            let attribute = attribute.map_err(|error| damaged(error.to_string()))?;
            match attribute.key.0 {
                "id" => {
                    let name = attribute.normalized_value(XmlVersion::Implicit1_0);
                    id = Some(name.map_err(|error| damaged(error.to_string()))?);
                }
                axis @ ("x" | "y" | "z") => {
                    let metres = values::coordinate(attribute.value.trim_ascii())?;
                    place[usize::from(axis.as_bytes()[0] - b'x')] = Some(metres);
                }
                _ => {}
            }
        }
        let (Some(id), [Some(x), Some(y), Some(z)]) = (id, place) else {
            return Err(format!(
                "this `{kind}` lacks its `id`, `x` or `y`; leave them in SUMO's --fcd-output.attributes"
            ));
        };
        let trail = match kind {
            "person" => self.samples.find(&format!("person {id}"))?,
            _ => self.samples.find(&id)?,
        };
        self.persons += usize::from(kind == "person" && trail == self.last_seen.len());
        self.sighted(trail, Place { x, y, z })
    }

    fn sighted(&mut self, trail: usize, place: Place) -> Result<(), String> {
        let step = self.times.len() - 1;
        if self.last_filled[1] != Some(step) {
            self.last_filled = [self.last_filled[1], Some(step)];
        }
        let now = self.times[step];
        match self.last_seen.get(trail) {
            None => self.last_seen.push(step),
            Some(&seen) if seen == step => {
                let id = quote(&self.samples.trails[trail].id);
                return Err(format!("{id} occurs twice in the time step of {now} s"));
            }
            Some(&seen) if Some(seen) != self.last_filled[0] => {
                let returning = &mut self.samples.trails[trail];
                returning.absences.push([self.times[seen + 1], now]);
                let left_from = returning.samples[returning.samples.len() - 1].place;
                self.samples.add(trail, now, left_from)?;
            }
            Some(_) => {}
        }
        self.last_seen[trail] = step;
        self.samples.add(trail, now, place)
    }

    /// Whoever is in the file's last step stays.
    fn finish(mut self, reading: &Reading) -> Movements {
        for (trail, seen) in self.samples.trails.iter_mut().zip(self.last_seen) {
            let left = self.times.get(seen + 1);
            trail
                .absences
                .extend(left.map(|&time| [time, f64::INFINITY]));
        }
        let (persons, all) = (self.persons, self.samples.trails.len());
        let what = match persons {
            0 => format!("SUMO's FCD, with {all} vehicles"),
            _ => format!(
                "SUMO's FCD, with {all} vehicles and persons, of which {persons} walk or ride"
            ),
        };
        self.samples
            .finish(reading.presence != Some(Presence::Always), vec![what])
    }
}

/// Seconds, or `[days:]hours:minutes:seconds` under SUMO's --human-readable-time.
fn seconds(word: &str) -> Result<f64, String> {
    if !matches!(word.matches(':').count(), 2 | 3) {
        return values::time(word);
    }
    let parts = word.rsplit(':').zip([1.0, 60.0, 3600.0, 86_400.0]);
    parts
        .map(|(part, unit)| Ok(values::time(part)? * unit))
        .sum()
}

fn other_xml(root: &str) -> String {
    let what = match root {
        "routes" | "net" | "configuration" | "sumoConfiguration" | "additional" => {
            "this seems to be an input of SUMO; give the file that `sumo --fcd-output FILE` writes"
        }
        "netstate" | "tripinfos" | "summary" | "emission-export" | "full-export" => {
            "this seems to be another output of SUMO; give the file of `sumo --fcd-output FILE`"
        }
        "gpx" | "kml" => {
            "this seems to be a GPS track; convert it to a table of time, id, lat and lon"
        }
        "anim" => "this seems to be a trace of NetAnim; convert it to a table of time, id, x and y",
        _ if !root.starts_with(char::is_alphabetic) => "this XML is damaged",
        _ => "this is XML, but not SUMO's FCD; convert it to a table of time, id, x and y",
    };
    format!("{what} (its root is {}, not `fcd-export`)", quote(root))
}
