//! Tells the format of a movement file from its first lines.

use super::bonnmotion::Shape;
use super::movements::Request;
use super::table::{self, Layout};
use super::{disaster_area, nmea, xml};
use crate::model::{Format, Reading};
use crate::text::{ARDUPILOT_EXPORT, TELEMETRY_EXPORT, quote};

const FORMATS: &str = "movement can be a table of time, id, x and y, a flight log as CSV, GPX, NMEA, \
                       SUMO's FCD, ns-2 commands or BonnMotion's native form";
const NAME_COLUMNS: &str =
    "name the columns, as in mobility.table_columns = [\"time\", \"id\", \"x\", \"y\"]";

pub(super) enum Recognised {
    Ns2,
    BonnMotion(Shape),
    DisasterArea,
    Table(Box<Layout>),
    Fcd,
    Gpx,
    Nmea,
}

impl Recognised {
    /// The keys of `reading` that are set in vain.
    pub fn idle_keys(&self, reading: &Reading) -> Vec<&'static str> {
        let is_table = matches!(self, Self::Table(_));
        let has_x = is_table || matches!(self, Self::Fcd);
        let is_recorded = has_x || matches!(self, Self::Gpx | Self::Nmea);
        let keys = [
            (
                "table_columns",
                !reading.table_columns.is_empty() && !is_table,
            ),
            ("time_unit", reading.time_unit.is_some() && !is_table),
            ("decimal_mark", reading.decimal_mark.is_some() && !is_table),
            ("day_first", reading.day_first.is_some() && !is_table),
            ("coordinates", reading.coordinates.is_some() && !has_x),
            ("presence", reading.presence.is_some() && !is_recorded),
            ("align", reading.align.is_some() && !is_recorded),
            (
                "ground_level",
                reading.ground_level.is_some() && !is_recorded,
            ),
            ("speed_limit", reading.speed_limit.is_some() && !is_recorded),
        ];
        keys.into_iter()
            .filter(|key| key.1)
            .map(|key| key.0)
            .collect()
    }
}

pub(super) fn format(head: &[String], request: Request) -> Result<Recognised, String> {
    let reading = request.reading;
    let data = head.iter().map(|line| line.trim_ascii());
    let data: Vec<&str> = data
        .filter(|l| !l.is_empty() && !l.starts_with('#'))
        .collect();
    let mut comments = head.iter().map(|line| line.trim_ascii());
    let says_3d = comments.any(|line| line == "#3D");
    let as_table = || {
        let is_ardupilot = data.first().is_some_and(|line| line.starts_with("FMT,"));
        let layout = if is_ardupilot {
            Layout::of_ardupilot(head)
        } else {
            Layout::find(head, request)
        };
        layout.map(|it| Recognised::Table(Box::new(it)))
    };
    let needs_table = || as_table().ok_or_else(|| without_columns(head, &data, reading));
    match reading.format {
        Some(Format::Ns2) => return Ok(Recognised::Ns2),
        Some(Format::Fcd) => return Ok(Recognised::Fcd),
        Some(Format::Gpx) => return Ok(Recognised::Gpx),
        Some(Format::Nmea) => return Ok(Recognised::Nmea),
        Some(Format::DisasterArea) => return Ok(Recognised::DisasterArea),
        Some(Format::BonnMotion3d) => return Ok(Recognised::BonnMotion(Shape::Spatial)),
        Some(Format::BonnMotion) if says_3d => return Ok(Recognised::BonnMotion(Shape::Spatial)),
        Some(Format::BonnMotion) => return Ok(Recognised::BonnMotion(Shape::Flat)),
        Some(Format::Table) => return needs_table(),
        None => {}
    }
    let Some(first) = data.first() else {
        return match request.node {
            Some(_) => Err("this log is empty".to_owned()),
            None => Ok(Recognised::Ns2),
        };
    };
    let is_command = |line: &&str| line.starts_with('$') || line.starts_with("set ");
    let beginning = || data.iter().take(200);
    if first.starts_with('<') {
        let is_gpx = xml::root(head).is_some_and(|root| root == "gpx");
        Ok(if is_gpx {
            Recognised::Gpx
        } else {
            Recognised::Fcd
        })
    } else if beginning().any(|line| nmea::has_sentence(line)) {
        Ok(as_table().unwrap_or(Recognised::Nmea))
    } else if !reading.table_columns.is_empty() {
        needs_table()
    } else if let Some(what) = beginning().find_map(|line| other_export(line)) {
        Err(what)
    } else if first.starts_with(['{', '[']) {
        Err(format!("this seems to be JSON; convert it, as {FORMATS}"))
    } else if beginning().any(is_command) {
        Ok(Recognised::Ns2)
    } else if let Some(table) = as_table() {
        Ok(table)
    } else if numbers(first).is_none()
        && (table::has_several_cells(&data) || first.starts_with("FMT,"))
    {
        Err(without_columns(head, &data, reading))
    } else if !first.starts_with(|c: char| c.is_ascii_digit() || ".+-".contains(c)) {
        Err(format!(
            "{} begins no known format; {FORMATS}",
            quote(first)
        ))
    } else if says_3d {
        Ok(Recognised::BonnMotion(Shape::Spatial))
    } else {
        bare_numbers(&data)
    }
}

/// What to say if `line` is of a flight log that was exported in a form that is not read.
fn other_export(line: &str) -> Option<String> {
    let holds = |marks: &[&str]| marks.iter().any(|mark| line.contains(mark));
    if holds(&[
        "{TimeUS :",
        "{\"TimeUS\":",
        "FMT {Type :",
        "\"type\": \"FMT\"",
    ]) {
        Some(format!(
            "this is a dump of an ArduPilot log, and no table; {ARDUPILOT_EXPORT}"
        ))
    } else if holds(&["{time_boot_ms :", "{\"time_boot_ms\":", ",mavlink_"]) {
        Some(format!(
            "this is a dump of MAVLink telemetry, and no table; {TELEMETRY_EXPORT}"
        ))
    } else if line.starts_with("QGC WPL") {
        Some("this is a mission's plan, which has no times; give the log of the flight".to_owned())
    } else {
        None
    }
}

fn without_columns(head: &[String], data: &[&str], reading: &Reading) -> String {
    let line = data.first().unwrap_or(&"");
    let first = quote(line);
    if line.starts_with("FMT,") {
        format!(
            "this log of ArduPilot does not begin with the format of GPS or POS; {ARDUPILOT_EXPORT}"
        )
    } else if !reading.table_columns.is_empty() {
        format!("the columns of mobility.table_columns are not those of {first}")
    } else if let Some(named) = table::likely_place(head) {
        format!("no two headings of this table are known to be the place; name them as in {named}")
    } else {
        let topic = match line.starts_with("timestamp,") {
            true => ". Of the files of ulog2csv, give only those of vehicle_gps_position",
            false => "",
        };
        format!(
            "this seems to be a table, but {first} is no header with x and y, or with latitude and \
             longitude; add one, or {NAME_COLUMNS} or [\"x=East\", \"y=North\"]{topic}"
        )
    }
}

/// The numbers of a line that has nothing else.
fn numbers(line: &str) -> Option<Vec<f64>> {
    let line = line.split('#').next().unwrap_or(line);
    let words = line.split_ascii_whitespace();
    words.map(|word| word.parse().ok()).collect()
}

/// BonnMotion's nodes all start at one time, and its lines are long or of unequal length.
fn bare_numbers(data: &[&str]) -> Result<Recognised, String> {
    const WIDEST_TABLE: usize = 24;
    let rows: Vec<Vec<f64>> = data.iter().map_while(|line| numbers(line)).collect();
    if disaster_area::fits(&rows) {
        return Ok(Recognised::DisasterArea);
    }
    // The ONE simulator's tables have a first line of their own.
    let body = &rows[usize::from(rows.len() > 3)..];
    let width = body.first().map_or(0, Vec::len);
    if rows.len() < 2 || width > WIDEST_TABLE || body.iter().any(|row| row.len() != width) {
        return Ok(Recognised::BonnMotion(Shape::Unmarked));
    }
    let starts_together = rows.iter().all(|row| row[0] == rows[0][0]);
    let counts_up =
        |pair: &[Vec<f64>]| pair[1].get(1) == pair[0].get(1).map(|id| id + 1.0).as_ref();
    let has_ids = width > 3 && rows.windows(2).all(counts_up);
    if starts_together && !has_ids && width.is_multiple_of(3) {
        return Ok(Recognised::BonnMotion(Shape::Unmarked));
    }
    let mut message = format!("this seems to be a table of {width} columns without a header; ");
    message += NAME_COLUMNS;
    for (size, waypoint, format) in [(3, "x y", "bonnmotion"), (4, "x y z", "bonnmotion-3d")] {
        if width.is_multiple_of(size) {
            message += &format!(
                ". If it is BonnMotion's form, with a line of `time {waypoint}` for each node, set \
                 mobility.format = \"{format}\""
            );
        }
    }
    Err(message)
}
