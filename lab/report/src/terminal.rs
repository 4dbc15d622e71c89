//! The results as plain text.

use unicode_width::UnicodeWidthStr;

use crate::claims;
use crate::study::{REFERENCE, Study};
use crate::table::{self, Cell, Column, Scope, Table};
use crate::text::{counted, printable, shortened, wrapped};
use crate::warnings::warnings;

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 40;
const GAP: &str = "  ";
const MOST_POINTS: usize = 20;
const MOST_FAILURES: usize = 10;

pub fn render(study: &Study) -> String {
    let classes = study.classes();
    let points = study.points_with_runs();
    let mut blocks = Vec::new();
    for &point in points.iter().take(MOST_POINTS) {
        if !study.results.sweep.is_empty() {
            blocks.push(paragraph(&format!("== {} ==", study.point_text(point))));
        }
        blocks.extend(table::scopes(&classes).flat_map(|scope| tables(study, scope, point)));
    }
    if points.len() > MOST_POINTS {
        let rest = counted(points.len() - MOST_POINTS, "more point");
        blocks.push(paragraph(&format!("See summary.csv for {rest}.")));
    }
    if !study.results.paper.claims.is_empty() {
        blocks.push(verdicts(study));
    }
    blocks.extend(
        warnings(study)
            .iter()
            .map(|text| paragraph(&format!("Warning: {text}"))),
    );
    for failure in study.failures.iter().take(MOST_FAILURES) {
        let what = format!("Failed: {}: {}", study.run_text(failure.id), failure.reason);
        blocks.push(format!(
            "{}  {}\n",
            paragraph(&what),
            printable(&failure.command)
        ));
    }
    if study.failures.len() > MOST_FAILURES {
        let rest = counted(study.failures.len() - MOST_FAILURES, "more failed run");
        blocks.push(paragraph(&format!("See failures.csv for {rest}.")));
    }
    blocks.join("\n")
}

/// The means, the paired differences and the losses at one point.
fn tables(study: &Study, scope: Scope, point: usize) -> Vec<String> {
    let metrics = table::headline(study, scope);
    let of = scope.in_title(study);
    let means = table::means(study, scope, point, &metrics)
        .map(|means| titled(&format!("Means{of} with 95 % confidence intervals"), &means));
    let differences = table::differences(study, scope, point, &metrics).map(|differences| {
        let reference = shortened(study.label(REFERENCE), LABEL_WIDTH);
        let title =
            format!("Paired differences{of} from {reference} (* the interval excludes zero)");
        titled(&title, &differences)
    });
    let losses = match table::losses(study, scope, point) {
        Some(losses) => {
            let basis = table::loss_basis(study, scope);
            Some(titled(
                &format!("Lost packets{of} by cause, in % of {basis}"),
                &losses,
            ))
        }
        None => table::no_losses(study, scope).map(paragraph),
    };
    [means, differences, losses].into_iter().flatten().collect()
}

/// The claims and the warnings of several studies.
pub fn render_collection(studies: &[Study]) -> String {
    let mut blocks = Vec::new();
    for study in studies {
        let warnings = warnings(study).into_iter();
        let warnings = warnings.map(|text| paragraph(&format!("Warning: {text}")));
        blocks.push(verdicts(study) + &warnings.collect::<String>());
    }
    blocks.push(paragraph(&claims::overall(studies)));
    blocks.join("\n")
}

/// The setting's name above its claims.
fn verdicts(study: &Study) -> String {
    const INDENT: usize = 16;
    let paper = &study.results.paper;
    let mut text = paragraph(&format!("== {}: {} ==", paper.name, paper.setting));
    for judgement in claims::judge_all(study) {
        let (claimed, measured) = (judgement.claimed_text(), judgement.measured_text());
        let fitted = |text: &str| wrapped(text, |line| INDENT + line.width() <= WIDTH);
        let mut lines = fitted(&judgement.title());
        lines.push(format!("claimed {claimed}; measured {measured}"));
        lines.extend(judgement.remarks().iter().flat_map(|remark| fitted(remark)));
        let mut margin = format!("  {}", judgement.finding.word());
        for line in lines {
            text += &format!("{margin:INDENT$}{}\n", shortened(&line, WIDTH - INDENT));
            margin.clear();
        }
    }
    text
}

fn paragraph(text: &str) -> String {
    let lines = wrapped(text, |line| line.width() <= WIDTH);
    lines
        .iter()
        .map(|line| shortened(line, WIDTH) + "\n")
        .collect()
}

/// Columns that do not fit go on in a further block below.
fn titled(title: &str, table: &Table) -> String {
    let mut labels = vec![String::new(); 2 + table.rows()];
    for (place, column) in table.labels.iter().enumerate() {
        let mut texts = vec![String::new(), column.heading.to_owned()];
        let room = LABEL_WIDTH.min(WIDTH / 2 / table.labels.len());
        texts.extend(column.cells.iter().map(|text| shortened(text, room)));
        let (gap, width) = (if place == 0 { "" } else { GAP }, widest(&texts));
        for (line, text) in labels.iter_mut().zip(&texts) {
            *line += &format!("{gap}{text}{}", " ".repeat(width - text.width()));
        }
    }
    let mut blocks = vec![labels.clone()];
    for column in table.columns.iter().map(column_lines) {
        let width = widest(&column);
        if widest(&blocks[blocks.len() - 1]) + GAP.len() + width > WIDTH {
            blocks.push(labels.clone());
        }
        for (line, text) in blocks.last_mut().into_iter().flatten().zip(&column) {
            line.push_str(&format!("{GAP}{text:>width$}"));
        }
    }
    let block_text = |block: &Vec<String>| -> String {
        let lines = block
            .iter()
            .map(|line| line.trim_end())
            .skip_while(|line| line.is_empty());
        lines.map(|line| format!("{line}\n")).collect()
    };
    paragraph(title) + &blocks.iter().map(block_text).collect::<Vec<_>>().join("\n")
}

/// Two lines of heading, then the cells with their ± signs one below the other.
fn column_lines(column: &Column) -> Vec<String> {
    let cells = || column.cells.iter().flatten();
    let margin_width = cells()
        .filter_map(|cell| Some(cell.margin.as_ref()?.len()))
        .max();
    let starred = cells().any(|cell| cell.finding.is_some());
    let line = |cell: Option<&Cell>| {
        let mut line = cell.map_or("-", |cell| &cell.value).to_owned();
        if let Some(width) = margin_width {
            line += &match cell.and_then(|cell| cell.margin.as_ref()) {
                Some(margin) => format!(" ± {margin:>width$}"),
                None => " ".repeat(width + 3),
            };
        }
        if starred {
            line.push(if cell.is_some_and(|cell| cell.finding.is_some()) {
                '*'
            } else {
                ' '
            });
        }
        line
    };
    let heading = shortened(&column.heading, LABEL_WIDTH);
    let mut lines = table::heading_lines(&heading).map(str::to_owned).to_vec();
    lines.extend(column.cells.iter().map(|cell| line(cell.as_ref())));
    lines
}

fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| line.width()).max().unwrap_or(0)
}
