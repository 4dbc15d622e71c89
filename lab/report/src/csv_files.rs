//! The CSV files: one observation per row, one variable per column.

use std::io::{self, Write};
use std::path::Path;

use crate::results::{RunId, Value};
use crate::stats::Side;
use crate::study::{REFERENCE, Study};
use crate::text::spreadsheet;
use crate::{Error, folder};

type Fill = fn(&Study, &mut Sheet) -> io::Result<()>;

/// Each file's name, what it holds, and what writes it.
pub const FILES: [(&str, &str, Fill); 6] = [
    ("runs.csv", "every metric of every run", runs),
    ("summary.csv", "means and intervals", summary),
    ("differences.csv", "paired differences", differences),
    ("series.csv", "each run over time", series),
    ("nodes.csv", "each node of each run", nodes),
    ("failures.csv", "failed runs", failures),
];

pub fn write_all(study: &Study, dir: &Path) -> Result<(), Error> {
    FILES.iter().try_for_each(|(name, _, fill)| {
        folder::replace(&dir.join(name), |out| {
            let mut sheet = Sheet {
                out: csv::Writer::from_writer(out),
            };
            fill(study, &mut sheet)?;
            sheet.out.flush()
        })
    })
}

/// A CSV file whose rows all start with the protocol and the swept keys.
pub struct Sheet<'a> {
    out: csv::Writer<&'a mut dyn Write>,
}

impl Sheet<'_> {
    fn header<'a>(
        &mut self,
        study: &'a Study,
        columns: impl IntoIterator<Item = &'a str>,
    ) -> io::Result<()> {
        let keys = study.results.sweep.iter().map(|swept| swept.key.as_str());
        for name in ["protocol"].into_iter().chain(keys).chain(columns) {
            self.text(name)?;
        }
        self.end_row()
    }

    fn start_row(&mut self, study: &Study, point: usize, protocol: usize) -> io::Result<()> {
        self.text(study.label(protocol))?;
        study.results.points[point]
            .iter()
            .try_for_each(|value| match value {
                Value::Number(number) => self.numbers([Some(*number)]),
                Value::Text(text) => self.text(text),
            })
    }

    fn start_run(&mut self, study: &Study, id: RunId) -> io::Result<()> {
        self.start_row(study, id.point, id.protocol)?;
        self.integer(id.run)
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        Ok(self.out.write_field(spreadsheet(text).as_bytes())?)
    }

    fn integer(&mut self, value: impl itoa::Integer) -> io::Result<()> {
        Ok(self.out.write_field(itoa::Buffer::new().format(value))?)
    }

    /// Each with the fewest digits that read back as the same number; undefined ones empty.
    fn numbers(&mut self, values: impl IntoIterator<Item = Option<f64>>) -> io::Result<()> {
        values.into_iter().try_for_each(|value| match value {
            // Counts have no decimal point.
            Some(whole) if whole.abs() < 1e15 && whole == (whole as i64) as f64 => {
                self.integer(whole as i64)
            }
            Some(value) if value.is_finite() => Ok(self
                .out
                .write_field(ryu::Buffer::new().format_finite(value))?),
            _ => self.text(""),
        })
    }

    fn end_row(&mut self) -> io::Result<()> {
        Ok(self.out.write_record(None::<&[u8]>)?)
    }
}

fn runs(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    sheet.header(
        study,
        ["run"]
            .into_iter()
            .chain(study.metrics.iter().map(|m| m.name)),
    )?;
    for row in &study.rows {
        sheet.start_run(study, row.run.id)?;
        sheet.numbers(row.values.iter().copied())?;
        sheet.end_row()?;
    }
    Ok(())
}

fn summary(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    sheet.header(study, ["metric", "unit", "n", "mean", "sd", "low", "high"])?;
    for (point, protocol) in study.cells() {
        if study.runs(point, protocol).is_empty() {
            continue;
        }
        for (metric, quantity) in study.metrics.iter().enumerate() {
            let estimate = study.estimate(point, protocol, metric);
            sheet.start_row(study, point, protocol)?;
            sheet.text(quantity.name)?;
            sheet.text(quantity.unit)?;
            sheet.integer(estimate.map_or(0, |estimate| estimate.n))?;
            sheet.numbers(estimate.map_or([None; 4], |e| {
                [Some(e.mean), e.deviation, e.low(), e.high()]
            }))?;
            sheet.end_row()?;
        }
    }
    Ok(())
}

fn differences(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    let columns = [
        "reference",
        "metric",
        "unit",
        "n",
        "mean",
        "low",
        "high",
        "relative",
        "finding",
    ];
    sheet.header(study, columns)?;
    for (point, protocol) in study.cells().filter(|&(_, protocol)| protocol != REFERENCE) {
        for (metric, quantity) in study.metrics.iter().enumerate() {
            let Some(difference) = study.difference(point, protocol, REFERENCE, metric) else {
                continue;
            };
            let estimate = difference.estimate;
            sheet.start_row(study, point, protocol)?;
            for text in [study.label(REFERENCE), quantity.name, quantity.unit] {
                sheet.text(text)?;
            }
            sheet.integer(estimate.n)?;
            sheet.numbers([
                Some(estimate.mean),
                estimate.low(),
                estimate.high(),
                difference.relative,
            ])?;
            sheet.text(match estimate.side() {
                Side::Above => "higher",
                Side::Below => "lower",
                Side::Unclear => "inconclusive",
            })?;
            sheet.end_row()?;
        }
    }
    Ok(())
}

fn series(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    sheet.header(
        study,
        ["run", "time_s"]
            .into_iter()
            .chain(study.series.iter().map(|m| m.name)),
    )?;
    for row in &study.rows {
        let series = &row.run.outcome.series;
        let columns: Vec<&[Option<f64>]> = study
            .series
            .iter()
            .map(|quantity| {
                series
                    .values
                    .get(quantity.name)
                    .map_or(&[][..], Vec::as_slice)
            })
            .collect();
        for step in 0..columns.iter().map(|column| column.len()).max().unwrap_or(0) {
            sheet.start_run(study, row.run.id)?;
            // Whole nanoseconds, so that three steps of 0.1 s print as 0.3.
            sheet.numbers([Some((step as f64 * series.step_s * 1e9).round() / 1e9)])?;
            sheet.numbers(columns.iter().map(|column| *column.get(step)?))?;
            sheet.end_row()?;
        }
    }
    Ok(())
}

fn nodes(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    let columns = [
        "run", "node", "role", "sent", "received", "relayed", "energy_j", "death_s",
    ];
    sheet.header(study, columns)?;
    for row in &study.rows {
        for (index, node) in row.run.outcome.nodes.iter().enumerate() {
            sheet.start_run(study, row.run.id)?;
            sheet.integer(index)?;
            sheet.text(node.role.name())?;
            for count in [node.sent, node.received, node.relayed] {
                sheet.integer(count)?;
            }
            sheet.numbers([Some(node.energy_j), node.death_s])?;
            sheet.end_row()?;
        }
    }
    Ok(())
}

fn failures(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    sheet.header(study, ["run", "reason", "command"])?;
    for failure in &study.failures {
        sheet.start_run(study, failure.id)?;
        sheet.text(&failure.reason)?;
        sheet.text(&failure.command)?;
        sheet.end_row()?;
    }
    Ok(())
}
