//! Goes through an XML file, and tells what its root says it is.

use crate::FileError;
use crate::text::{Text, quote};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::borrow::Cow;
use std::fmt::Display;

/// What stands at some depth of the file. The root is at depth 0.
pub(super) enum Item<'a> {
    Start(&'a BytesStart<'a>),
    End,
    Text(&'a str),
    Comment(&'a str),
}

/// Returns whether the root is closed.
pub(super) fn for_each(
    text: &mut Text,
    mut visit: impl FnMut(usize, Item) -> Result<(), String>,
) -> Result<bool, FileError> {
    let mut xml = quick_xml::Reader::from_reader(&mut *text);
    xml.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth) = (Vec::new(), 0);
    let outcome = loop {
        buffer.clear();
        let read = match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(element)) => {
                depth += 1;
                visit(depth - 1, Item::Start(&element))
            }
            Ok(Event::End(_)) => {
                depth -= 1;
                visit(depth, Item::End)
            }
            Ok(Event::Text(text)) => visit(depth, Item::Text(&text)),
            Ok(Event::CData(text)) => visit(depth, Item::Text(&text)),
            Ok(Event::Comment(text)) => visit(depth, Item::Comment(&text)),
            Ok(Event::Eof) => break Ok(depth == 0),
            Ok(_) => Ok(()),
            Err(error) => Err(damaged(error)),
        };
        if let Err(message) = read {
            break Err(message);
        }
    };
    outcome.map_err(|message| text.error(message))
}

/// The values of the attributes `names`.
pub(super) fn attributes<'a, const N: usize>(
    element: &'a BytesStart,
    names: [&str; N],
) -> Result<[Option<Cow<'a, str>>; N], String> {
    let mut values = [const { None }; N];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(damaged)?;
        if let Some(index) = names.iter().position(|name| *name == attribute.key.0) {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            values[index] = Some(value.map_err(damaged)?);
        }
    }
    Ok(values)
}

fn damaged(error: impl Display) -> String {
    format!("this XML is damaged: {}", quote(&error.to_string()))
}

/// The name of the first element in `lines`.
pub(super) fn root(lines: &[String]) -> Option<String> {
    let text = lines[..lines.len().min(1000)].join("\n");
    let mut xml = quick_xml::Reader::from_str(&text);
    loop {
        match xml.read_event().ok()? {
            Event::Start(it) | Event::Empty(it) => {
                return Some(it.local_name().as_ref().to_owned());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// What to say of a file with this root, which is not the `expected` one.
pub(super) fn other_root(root: &str, expected: &str) -> String {
    let what = match root {
        "routes" | "net" | "configuration" | "sumoConfiguration" | "additional" => {
            "this seems to be an input of SUMO; give the file that `sumo --fcd-output FILE` writes"
        }
        "netstate" | "tripinfos" | "summary" | "emission-export" | "full-export" => {
            "this seems to be another output of SUMO; give the file of `sumo --fcd-output FILE`"
        }
        "gpx" | "fcd-export" => "this is another format than mobility.format says; leave that out",
        "kml" => {
            "this is KML. If its track has times, convert it with `gpsbabel -i kml -f FILE -o gpx \
             -F track.gpx`; else export the log itself as CSV or GPX"
        }
        "TrainingCenterDatabase" => {
            "this is TCX; convert it with `gpsbabel -i gtrnctr -f FILE -o gpx -F track.gpx`"
        }
        "Workbook" => "this is a workbook; save it as CSV",
        "anim" => "this seems to be a trace of NetAnim; convert it to a table of time, id, x and y",
        _ if !root.starts_with(char::is_alphabetic) => "this XML is damaged",
        _ => {
            "this is XML, but neither SUMO's FCD nor GPX; convert it to a table of time, id, x and y"
        }
    };
    format!("{what} (its root is {}, not `{expected}`)", quote(root))
}
