//! Tells the format of a movement file from its first lines.

use super::bonnmotion::Shape;
use super::table::{self, Layout};
use crate::model::{Format, Reading};
use crate::text::quote;

/// The line at fault, if one is, and the message.
pub(super) type Refusal = (Option<u64>, String);

const FORMATS: &str = "movement can be ns-2 commands, BonnMotion's native form, SUMO's FCD XML or \
                       a table of time, id, x and y";
pub(super) const NAME_COLUMNS: &str =
    "name the columns, as in mobility.table_columns = [\"time\", \"id\", \"x\", \"y\"]";

pub(super) enum Recognised {
    Ns2,
    BonnMotion(Shape),
    Table(Box<Layout>),
    Fcd,
}

impl Recognised {
    /// The keys of `reading` that are set in vain.
    pub fn idle_keys(&self, reading: &Reading) -> Vec<&'static str> {
        let is_table = matches!(self, Self::Table(_));
        let is_sampled = is_table || matches!(self, Self::Fcd);
        let keys = [
            ("time_unit", reading.time_unit.is_some() && !is_table),
            ("decimal_mark", reading.decimal_mark.is_some() && !is_table),
            ("day_first", reading.day_first.is_some() && !is_table),
            ("coordinates", reading.coordinates.is_some() && !is_sampled),
            ("presence", reading.presence.is_some() && !is_sampled),
        ];
        keys.into_iter()
            .filter(|key| key.1)
            .map(|key| key.0)
            .collect()
    }
}

pub(super) fn format(head: &[String], reading: &Reading) -> Result<Recognised, Refusal> {
    let data = head.iter().map(|line| line.trim_ascii());
    let data: Vec<&str> = data
        .filter(|l| !l.is_empty() && !l.starts_with('#'))
        .collect();
    let mut comments = head.iter().map(|line| line.trim_ascii());
    let says_3d = comments.any(|line| line == "#3D");
    let as_table = || Ok(Layout::find(head, reading)?.map(|l| Recognised::Table(Box::new(l))));
    let names_columns = !reading.table_columns.is_empty();
    match reading.format.or(names_columns.then_some(Format::Table)) {
        Some(Format::Ns2) => return Ok(Recognised::Ns2),
        Some(Format::Fcd) => return Ok(Recognised::Fcd),
        Some(Format::BonnMotion3d) => return Ok(Recognised::BonnMotion(Shape::Spatial)),
        Some(Format::BonnMotion) if says_3d => return Ok(Recognised::BonnMotion(Shape::Spatial)),
        Some(Format::BonnMotion) => return Ok(Recognised::BonnMotion(Shape::Flat)),
        Some(Format::Table) => return as_table()?.ok_or_else(|| without_columns(&data, reading)),
        None => {}
    }
    let Some(first) = data.first() else {
        return Ok(Recognised::Ns2);
    };
    let is_command = |line: &&str| line.starts_with('$') || line.starts_with("set ");
    if first.starts_with('<') {
        Ok(Recognised::Fcd)
    } else if first.starts_with(['{', '[']) {
        Err((
            None,
            format!("this seems to be JSON; convert it, as {FORMATS}"),
        ))
    } else if data.iter().take(200).any(is_command) {
        Ok(Recognised::Ns2)
    } else if let Some(table) = as_table()? {
        Ok(table)
    } else if numbers(first).is_none() && table::has_several_cells(&data) {
        Err(without_columns(&data, reading))
    } else if !first.starts_with(|c: char| c.is_ascii_digit() || ".+-".contains(c)) {
        Err((
            None,
            format!("{} begins no known format; {FORMATS}", quote(first)),
        ))
    } else if says_3d {
        Ok(Recognised::BonnMotion(Shape::Spatial))
    } else {
        bare_numbers(&data).map_err(|message| (None, message))
    }
}

fn without_columns(data: &[&str], reading: &Reading) -> Refusal {
    let first = quote(data.first().unwrap_or(&""));
    let message = match reading.table_columns.is_empty() {
        true => format!(
            "this seems to be a table, but {first} is no header with x and y, or with latitude and \
             longitude; add one, or {NAME_COLUMNS} or [\"x=East\", \"y=North\"]"
        ),
        false => format!("the columns of mobility.table_columns are not those of {first}"),
    };
    (None, message)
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
