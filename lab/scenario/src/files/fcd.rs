//! SUMO's floating car data as XML.

use super::recording::Recording;
use super::steps::Steps;
use super::values;
use super::xml::{self, Item};
use crate::model::{Coordinates, Reading};
use crate::text::{Text, quote};
use crate::{FileError, Place};
use quick_xml::events::BytesStart;

pub(super) fn read(text: &mut Text, reading: &Reading) -> Result<Recording, FileError> {
    let mut reader = Reader::default();
    let is_closed = xml::for_each(text, |depth, item| match item {
        Item::Start(element) => reader.element(element, depth, reading),
        // SUMO lists its options in a comment, or under --write-metadata in an element.
        Item::Comment(comment) => {
            reader.says_degrees |= comment.contains("<fcd-output.geo value=\"true\"");
            Ok(())
        }
        Item::End | Item::Text(_) => Ok(()),
    })?;
    if !is_closed {
        return Err(text.error(
            "the file ends before `</fcd-export>`, as when SUMO is stopped; run it again, or close \
             the last whole time step by hand"
                .to_owned(),
        ));
    }
    Ok(reader.steps.finish(reading))
}

#[derive(Default)]
struct Reader {
    steps: Steps,
    says_degrees: bool,
    in_metadata: bool,
}

impl Reader {
    fn element(
        &mut self,
        element: &BytesStart,
        depth: usize,
        reading: &Reading,
    ) -> Result<(), String> {
        match (depth, element.local_name().as_ref()) {
            (0, "fcd-export") => {}
            (0, root) => return Err(xml::other_root(root, "fcd-export")),
            (1, "metadata") => self.in_metadata = true,
            (1, "timestep") => {
                if self.steps.now().is_none() {
                    let said = self.says_degrees.then_some(Coordinates::Degrees);
                    self.steps.samples.in_degrees =
                        reading.coordinates.or(said) == Some(Coordinates::Degrees);
                }
                self.in_metadata = false;
                self.begin_step(element)?;
            }
            (2.., "fcd-output.geo") if self.in_metadata => {
                let [value] = xml::attributes(element, ["value"])?;
                self.says_degrees |= value.is_some_and(|it| it == "true");
            }
            (2.., _) if self.in_metadata => {}
            (2, kind @ ("vehicle" | "person")) => self.add(element, kind)?,
            (2.., "container") | (3.., _) => {}
            (_, name) => {
                return Err(format!(
                    "{} does not belong here; FCD has `timestep` elements that hold `vehicle` elements",
                    quote(name)
                ));
            }
        }
        Ok(())
    }

    fn begin_step(&mut self, element: &BytesStart) -> Result<(), String> {
        let [time] = xml::attributes(element, ["time"])?;
        let time = seconds(time.ok_or("this `timestep` has no `time`")?.trim_ascii())?;
        if let Some(last) = self.steps.now().filter(|last| time < *last) {
            return Err(format!("the time goes back from {last} to {time}"));
        }
        self.steps.begin(time);
        Ok(())
    }

    fn add(&mut self, element: &BytesStart, kind: &str) -> Result<(), String> {
        let [Some(id), Some(x), Some(y), z] = xml::attributes(element, ["id", "x", "y", "z"])?
        else {
            return Err(format!(
                "this `{kind}` lacks its `id`, `x` or `y`; leave them in SUMO's --fcd-output.attributes"
            ));
        };
        let read = |value: &str| values::coordinate(value.trim_ascii());
        let place = [read(&x)?, read(&y)?, read(z.as_deref().unwrap_or("0"))?];
        self.steps.add(&id, kind == "person", Place::from(place))
    }
}

/// Seconds, or `[days:]hours:minutes:seconds` under SUMO's --human-readable-time.
pub(super) fn seconds(word: &str) -> Result<f64, String> {
    if !matches!(word.matches(':').count(), 2 | 3) {
        return values::time(word);
    }
    let parts = word.rsplit(':').zip([1.0, 60.0, 3600.0, 86_400.0]);
    parts
        .map(|(part, unit)| Ok(values::time(part)? * unit))
        .sum()
}
