//! The CSV files: one observation per row, one variable per column.

use std::io::{self, Write};
use std::path::Path;

use manet_scenario::metrics::class_metrics;
use manet_scenario::outcome::Destination;

use crate::results::{RunId, Value};
use crate::stats::Side;
use crate::study::{REFERENCE, Study};
use crate::text::spreadsheet;
use crate::{Error, claims, folder};

type Fill = fn(&Study, &mut Sheet) -> io::Result<()>;

/// Each file's name, what it holds, and what writes it.
const FILES: [(&str, &str, Fill); 7] = [
    ("runs.csv", "every metric of every run", runs),
    ("summary.csv", "means and intervals", summary),
    ("differences.csv", "paired differences", differences),
    ("failures.csv", "failed runs", failures),
    ("flows.csv", "each flow of each run", flows),
    ("series.csv", "each run over time", series),
    ("nodes.csv", "each node of each run", nodes),
];

const CLAIMS: (&str, &str) = ("claims.csv", "each claim with its finding");

fn has_claims(studies: &[Study]) -> bool {
    studies.iter().any(|s| !s.results.paper.claims.is_empty())
}

/// The name of each file that `studies` get, and what it holds.
pub fn listed(studies: &[Study]) -> impl Iterator<Item = (&'static str, &'static str)> {
    let always = FILES.iter().map(|&(name, content, _)| (name, content));
    has_claims(studies)
        .then_some(CLAIMS)
        .into_iter()
        .chain(always)
}

/// What the rows start with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lead {
    Protocol,
    /// For the rows of several studies in one file.
    PaperAndSetting,
}

/// `studies` must have the same lists of metrics and of series.
pub fn write_all(studies: &[Study], lead: Lead, dir: &Path) -> Result<(), Error> {
    let mut keys: Vec<&str> = Vec::new();
    for swept in studies.iter().flat_map(|study| &study.results.sweep) {
        if !keys.contains(&swept.key.as_str()) {
            keys.push(&swept.key);
        }
    }
    let write = |name: &str, fill: Fill| {
        folder::replace(&dir.join(name), |out| {
            let mut sheet = Sheet {
                out: csv::Writer::from_writer(out),
                lead,
                keys: &keys,
                has_header: false,
            };
            studies
                .iter()
                .try_for_each(|study| fill(study, &mut sheet))?;
            sheet.out.flush()
        })
    };
    FILES
        .iter()
        .try_for_each(|&(name, _, fill)| write(name, fill))?;
    if has_claims(studies) {
        write(CLAIMS.0, verdicts)
    } else {
        folder::remove(dir.join(CLAIMS.0))
    }
}

struct Sheet<'a> {
    out: csv::Writer<&'a mut dyn Write>,
    lead: Lead,
    /// The swept keys of all its studies.
    keys: &'a [&'a str],
    has_header: bool,
}

impl Sheet<'_> {
    /// The header of rows that [`Self::start_row`] begins.
    fn header<'a>(&mut self, columns: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
        let mut names = match self.lead {
            Lead::Protocol => vec!["protocol"],
            Lead::PaperAndSetting => vec!["paper", "setting", "protocol"],
        };
        names.extend(self.keys);
        for column in columns {
            names.push(column);
        }
        self.whole_header(&names)
    }

    fn whole_header(&mut self, names: &[&str]) -> io::Result<()> {
        if std::mem::replace(&mut self.has_header, true) {
            return Ok(());
        }
        names.iter().try_for_each(|name| self.text(name))?;
        self.end_row()
    }

    fn paper_and_setting(&mut self, study: &Study) -> io::Result<()> {
        self.text(&study.results.paper.name)?;
        self.text(&study.results.paper.setting)
    }

    fn start_row(&mut self, study: &Study, point: usize, protocol: usize) -> io::Result<()> {
        if self.lead == Lead::PaperAndSetting {
            self.paper_and_setting(study)?;
        }
        self.text(study.label(protocol))?;
        self.keys.iter().try_for_each(|&key| {
            let place = study.results.sweep.iter().position(|s| s.key == key);
            match place.map(|place| &study.results.points[point][place]) {
                Some(Value::Number(number)) => self.numbers([Some(*number)]),
                Some(Value::Text(text)) => self.text(text),
                None => self.text(""),
            }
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
        ["run"]
            .into_iter()
            .chain(study.metrics.iter().map(|m| m.name.as_str())),
    )?;
    for row in &study.rows {
        sheet.start_run(study, row.run.id)?;
        sheet.numbers(row.values.iter().copied())?;
        sheet.end_row()?;
    }
    Ok(())
}

fn summary(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    sheet.header(["metric", "unit", "n", "mean", "sd", "low", "high"])?;
    for (point, protocol) in study.cells() {
        if study.runs(point, protocol).is_empty() {
            continue;
        }
        let metrics = || study.metrics.iter().enumerate();
        let means = metrics().map(|(metric, it)| {
            (
                it.name.clone(),
                it.unit,
                study.estimate(point, protocol, metric),
            )
        });
        let shares = metrics().filter(|(_, it)| it.is_loss()).map(|(cause, it)| {
            let percent = study.loss_percent(point, protocol, it.class, &[cause]);
            let class = it.class.map_or(String::new(), |class| format!("{class}."));
            (
                format!("{class}share_{}", it.metric),
                "",
                percent.map(|it| it.scaled(0.01)),
            )
        });
        for (name, unit, estimate) in means.chain(shares) {
            sheet.start_row(study, point, protocol)?;
            sheet.text(&name)?;
            sheet.text(unit)?;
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
    sheet.header(columns)?;
    for (point, protocol) in study.cells().filter(|&(_, protocol)| protocol != REFERENCE) {
        for (metric, quantity) in study.metrics.iter().enumerate() {
            let Some(difference) = study.difference(point, protocol, REFERENCE, metric) else {
                continue;
            };
            let estimate = difference.estimate;
            sheet.start_row(study, point, protocol)?;
            for text in [study.label(REFERENCE), &quantity.name, quantity.unit] {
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
        ["run", "time_s"]
            .into_iter()
            .chain(study.series.iter().map(|m| m.name.as_str())),
    )?;
    for row in &study.rows {
        let series = &row.run.outcome.series;
        let columns: Vec<&[Option<f64>]> = study
            .series
            .iter()
            .map(|quantity| {
                series
                    .values
                    .get(&quantity.name)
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

fn flows(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    let columns = [
        "run",
        "class",
        "source",
        "destination",
        "sent",
        "delivered",
        "pdr",
        "delay_mean_ms",
        "intended",
        "delay_median_ms",
        "delay_p95_ms",
        "jitter_ms",
        "goodput_kbps",
        "hops",
        "reachable",
        "data_transmissions",
    ];
    let causes = class_metrics().filter(|metric| metric.loss_cause().is_some());
    let causes: Vec<&str> = causes.map(|metric| metric.name).collect();
    sheet.header([&columns[..], &causes, &["source_name", "destination_name"]].concat())?;
    for row in &study.rows {
        let outcome = &row.run.outcome;
        let name = |node: u32| outcome.nodes.get(node as usize).map_or("", |n| &n.name);
        for flow in &outcome.flows {
            sheet.start_run(study, row.run.id)?;
            sheet.text(&flow.class)?;
            sheet.integer(flow.source)?;
            sheet.text(&flow.destination.to_string())?;
            sheet.integer(flow.sent)?;
            sheet.integer(flow.delivered)?;
            sheet.numbers([flow.pdr(), flow.delay_mean_ms])?;
            sheet.integer(flow.intended)?;
            sheet.numbers([
                flow.delay_median_ms,
                flow.delay_p95_ms,
                flow.jitter_ms,
                flow.goodput_kbps,
                flow.hops,
                flow.reachable,
            ])?;
            sheet.integer(flow.data_transmissions)?;
            for &cause in &causes {
                sheet.integer(flow.lost.get(cause).copied().unwrap_or(0))?;
            }
            sheet.text(name(flow.source))?;
            sheet.text(match flow.destination {
                Destination::Node(node) => name(node),
                Destination::Broadcast(_) => "",
            })?;
            sheet.end_row()?;
        }
    }
    Ok(())
}

fn nodes(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    let columns = [
        "run", "node", "role", "sent", "received", "relayed", "energy_j", "death_s", "group",
        "name",
    ];
    sheet.header(columns)?;
    for row in &study.rows {
        for (index, node) in row.run.outcome.nodes.iter().enumerate() {
            sheet.start_run(study, row.run.id)?;
            sheet.integer(index)?;
            sheet.text(node.role.name())?;
            for count in [node.sent, node.received, node.relayed] {
                sheet.integer(count)?;
            }
            sheet.numbers([Some(node.energy_j), node.death_s])?;
            sheet.text(&node.group)?;
            sheet.text(&node.name)?;
            sheet.end_row()?;
        }
    }
    Ok(())
}

fn failures(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    sheet.header(["run", "reason", "command"])?;
    for failure in &study.failures {
        sheet.start_run(study, failure.id)?;
        sheet.text(&failure.reason)?;
        sheet.text(&failure.command)?;
        sheet.end_row()?;
    }
    Ok(())
}

fn verdicts(study: &Study, sheet: &mut Sheet) -> io::Result<()> {
    sheet.whole_header(&[
        "paper",
        "setting",
        "claim",
        "claimed",
        "measured",
        "low",
        "high",
        "verdict",
        "metric",
        "unit",
        "relative",
        "n",
        "finding",
        "case",
        "margin",
        "runs_to_settle",
        "mechanism",
        "acted",
        "obstacle",
    ])?;
    for judgement in claims::judge_all(study) {
        let (low, high) = judgement.interval.map(|[low, high]| (low, high)).unzip();
        sheet.paper_and_setting(study)?;
        sheet.text(&judgement.claim.text)?;
        sheet.text(&judgement.claimed_text())?;
        sheet.numbers([judgement.measured, low, high])?;
        sheet.text(judgement.verdict.word())?;
        sheet.text(&judgement.claim.subject.metric)?;
        sheet.text(judgement.unit())?;
        sheet.numbers([judgement.relative])?;
        sheet.integer(judgement.pairs)?;
        sheet.text(judgement.finding.word())?;
        let claim = judgement.claim;
        sheet.text(&claim.case)?;
        sheet.numbers([
            claim.margin,
            judgement.runs_to_settle.map(|runs| runs as f64),
        ])?;
        sheet.text(claim.mechanism.as_deref().unwrap_or_default())?;
        sheet.numbers([judgement.acted])?;
        sheet.text(judgement.obstacle.as_deref().unwrap_or_default())?;
        sheet.end_row()?;
    }
    Ok(())
}
