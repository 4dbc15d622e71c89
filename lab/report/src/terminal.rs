//! The results as plain text.

use unicode_width::UnicodeWidthStr;

use crate::study::{REFERENCE, Study};
use crate::table::{self, Cell, Column, Scope, Table};
use crate::text::{counted, printable, shortened, wrapped};
use crate::warnings::{Shared, warnings};
use crate::{answer, claims};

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
        let title = "Distribution of the delay in ms, averaged over the runs";
        blocks.extend(table::delays(study, point).map(|delays| titled(title, &delays)));
    }
    if points.len() > MOST_POINTS {
        let rest = counted(points.len() - MOST_POINTS, "more point");
        blocks.push(paragraph(&format!("See summary.csv for {rest}.")));
    }
    blocks.extend(study.notes_on_repeats().iter().map(|note| paragraph(note)));
    if !study.results.paper.claims.is_empty() {
        blocks.push(verdicts(study));
    }
    blocks.extend(warnings(study).iter().map(|text| warning(text)));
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
    blocks.extend(leaders(study));
    blocks.join("\n")
}

fn warning(text: &str) -> String {
    paragraph(&format!("Warning: {text}"))
}

/// The answer with which `report.html` opens.
fn leaders(study: &Study) -> Option<String> {
    let answer = answer::overall(study);
    answer.first()?;
    let mut text = "In short\n".to_owned();
    for (metric, sentences) in answer {
        let lines = wrapped(&format!("{metric}: {sentences}"), |line| {
            line.width() + 4 <= WIDTH
        });
        for (place, line) in lines.iter().enumerate() {
            let indent = if place == 0 { "  " } else { "    " };
            text += &format!("{indent}{}\n", shortened(line, WIDTH - 4));
        }
    }
    Some(text + &paragraph(&answer::method(study).unwrap_or_default()))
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
    let Shared { common, own } = Shared::among(studies);
    let setting = |(study, own): (&Study, &Vec<String>)| {
        verdicts(study) + &own.iter().map(|text| warning(text)).collect::<String>()
    };
    let mut blocks: Vec<String> = studies.iter().zip(&own).map(setting).collect();
    blocks.extend(common.iter().map(|text| warning(text)));
    blocks.push(paragraph(&claims::overall(studies)));
    blocks.join("\n")
}

/// The setting's name above its claims.
fn verdicts(study: &Study) -> String {
    const INDENT: usize = 16;
    let paper = &study.results.paper;
    let mut text = paragraph(&match paper.setting.trim_end_matches(" (quick)") {
        setting if setting == paper.name => format!("== {setting} =="),
        setting => format!("== {}: {setting} ==", paper.name),
    });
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
    let mut lines = heading_lines(&heading).map(str::to_owned).to_vec();
    lines.extend(column.cells.iter().map(|cell| line(cell.as_ref())));
    lines
}

/// A heading in the two lines that make it narrowest. The first is empty for a single word.
fn heading_lines(heading: &str) -> [&str; 2] {
    let halves = heading
        .match_indices(' ')
        .map(|(at, _)| [&heading[..at], &heading[at + 1..]]);
    halves
        .min_by_key(|[top, bottom]| top.len().max(bottom.len()))
        .unwrap_or(["", heading])
}

fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| line.width()).max().unwrap_or(0)
}
