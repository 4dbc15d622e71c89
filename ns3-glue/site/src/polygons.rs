//! Reads buildings from SUMO's polygons, as `polyconvert` writes them.

use crate::Building;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::collections::BTreeMap;

pub const MAX_BUILDINGS: usize = 500_000;
/// Of one outline. Each costs time whenever a link passes the building.
pub const MAX_CORNERS: usize = 10_000;
/// Metres.
pub const MAX_COORDINATE: f64 = 1e7;
const MAX_HEIGHT: f64 = 1e3;
const STOREY: f64 = 3.0;
const FOOT: f64 = 0.3048;

/// What a file holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polygons {
    pub buildings: Vec<Building>,
    /// Whether their corners are longitudes and latitudes.
    pub in_degrees: bool,
    /// How many polygons of each other type it has.
    pub others: BTreeMap<String, usize>,
    /// Buildings of fewer than three corners, which are left out. A map's edge cuts some so.
    pub flat: usize,
    /// Buildings with a height that is no length. They count as having none.
    pub odd_heights: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// Counted from 1; `None` if the whole file is at fault.
    pub line: Option<u64>,
    pub cause: String,
}

/// A polygon is a building if its type is `building`, or begins with `building.`.
pub fn read(text: &str) -> Result<Polygons, Fault> {
    let mut xml = quick_xml::Reader::from_str(text);
    let (mut reading, mut depth) = (Reading::default(), 0);
    loop {
        let start = xml.buffer_position() as usize;
        let read = match xml.read_event() {
            Ok(Event::Start(element)) => {
                depth += 1;
                reading.element(&element, depth - 1)
            }
            Ok(Event::Empty(element)) => reading.element(&element, depth),
            Ok(Event::End(_)) => {
                depth -= 1;
                Ok(())
            }
            Ok(Event::Eof) if depth == 0 => break,
            Ok(Event::Eof) => Err("the file ends before its last element is closed".to_owned()),
            Ok(_) => Ok(()),
            Err(error) => Err(format!(
                "this XML is damaged: {}",
                short(&error.to_string())
            )),
        };
        read.map_err(|cause| {
            let before = text.as_bytes().iter().take(start);
            let line = Some(1 + before.filter(|&&byte| byte == b'\n').count() as u64);
            Fault { line, cause }
        })?;
    }
    reading
        .finish()
        .map_err(|cause| Fault { line: None, cause })
}

#[derive(Default)]
struct Reading {
    found: Polygons,
    /// Whether the open element is the last of the buildings.
    is_in_building: bool,
}

type Attributes = BTreeMap<String, String>;

impl Reading {
    fn element(&mut self, element: &BytesStart, depth: usize) -> Result<(), String> {
        self.is_in_building &= depth > 1;
        match (depth, element.local_name().as_ref()) {
            (0, "osm" | "net" | "fcd-export" | "routes") => Err(format!(
                "this file holds <{}>, not polygons; SUMO's polyconvert makes those",
                element.local_name().as_ref()
            )),
            (1, "poly") => self.polygon(&attributes(element)?),
            (2, "param") if self.is_in_building => {
                let param = attributes(element)?;
                if let Some((key, value)) = param.get("key").zip(param.get("value")) {
                    self.note_height(key, value);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn polygon(&mut self, poly: &Attributes) -> Result<(), String> {
        let kind = poly.get("type").map_or("", String::as_str);
        let kind = kind.split('.').next().unwrap_or(kind);
        if kind != "building" {
            *self.found.others.entry(short(kind)).or_default() += 1;
            return Ok(());
        }
        let in_degrees = poly
            .get("geo")
            .is_some_and(|it| ["1", "true"].contains(&&**it));
        if self.found.buildings.is_empty() {
            self.found.in_degrees = in_degrees;
        } else if self.found.in_degrees != in_degrees {
            return Err("some buildings are in degrees (geo=\"1\") and some in metres".to_owned());
        }
        let shape = poly.get("shape").ok_or("this building has no shape")?;
        let corners = shape.split_whitespace().map(|it| corner(it, in_degrees));
        let mut outline = corners.collect::<Result<Vec<_>, _>>()?;
        outline.dedup();
        if outline.first() == outline.last() {
            outline.pop();
        }
        if outline.len() < 3 {
            self.found.flat += 1;
            return Ok(());
        } else if outline.len() > MAX_CORNERS {
            return Err(format!("this building has over {MAX_CORNERS} corners"));
        } else if self.found.buildings.len() == MAX_BUILDINGS {
            return Err(format!(
                "this is past the limit of {MAX_BUILDINGS} buildings; cut the map to the part that the nodes visit"
            ));
        }
        let height = None;
        self.found.buildings.push(Building { outline, height });
        self.is_in_building = true;
        if let Some(height) = poly.get("height") {
            self.note_height("height", height);
        }
        Ok(())
    }

    /// The keys are OpenStreetMap's, where a height counts for more than a number of storeys.
    fn note_height(&mut self, key: &str, value: &str) {
        let Some(building) = self.found.buildings.last_mut() else {
            return;
        };
        let in_unit = |symbol: &str, size: f64| {
            let number = value.trim().strip_suffix(symbol)?.trim().parse::<f64>();
            Some(number.ok()? * size).filter(|it| (0.0..=MAX_HEIGHT).contains(it))
        };
        let height = match key {
            "height" => [("", 1.0), ("m", 1.0), ("ft", FOOT), ("'", FOOT)]
                .into_iter()
                .find_map(|(symbol, size)| in_unit(symbol, size)),
            "building:levels" if building.height.is_none() => in_unit("", STOREY),
            _ => return,
        };
        self.found.odd_heights += usize::from(height.is_none());
        // SUMO writes 0 for a height that it does not know.
        building.height = height.filter(|&it| it > 0.0).or(building.height);
    }

    fn finish(self) -> Result<Polygons, String> {
        if !self.found.buildings.is_empty() {
            return Ok(self.found);
        }
        let others = self
            .found
            .others
            .keys()
            .take(8)
            .map(|it| format!("\"{it}\""));
        let others = others.collect::<Vec<_>>().join(", ");
        Err(match (self.found.flat, others.is_empty()) {
            (1.., _) => "no building in it has three corners".to_owned(),
            (0, true) => "it has no <poly type=\"building\" shape=\"x,y x,y x,y\"/>".to_owned(),
            (0, false) => format!(
                "none of its polygons has type=\"building\"; their types are {others}. \
                 polyconvert takes the types from --type-file, or one for all from --type"
            ),
        })
    }
}

fn attributes(element: &BytesStart) -> Result<Attributes, String> {
    let read = element.attributes().map(|attribute| {
        let attribute = attribute?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
        Ok((attribute.key.as_ref().to_owned(), value.into_owned()))
    });
    read.collect::<Result<_, quick_xml::Error>>()
        .map_err(|error| format!("this XML is damaged: {}", short(&error.to_string())))
}

/// A third number is the height of the ground, which is taken to be flat.
fn corner(text: &str, in_degrees: bool) -> Result<[f64; 2], String> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(str::parse).collect();
    let (limits, unit) = match in_degrees {
        true => ([180.0, 90.0], "degrees"),
        false => ([MAX_COORDINATE; 2], "m"),
    };
    match numbers.as_deref() {
        Ok(&[x, y] | &[x, y, _]) if x.abs() <= limits[0] && y.abs() <= limits[1] => Ok([x, y]),
        Ok([_, _] | [_, _, _]) => Err(format!(
            "the corner `{}` is not within {} and {} {unit} of 0",
            short(text),
            limits[0],
            limits[1]
        )),
        _ => Err(format!(
            "`{}` is no corner; a shape is pairs x,y with decimal points, and spaces between the pairs",
            short(text)
        )),
    }
}

/// Fit to be shown in a message.
fn short(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(80).collect()
}
