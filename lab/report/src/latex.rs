//! `table.tex`: the main results for `\input` into a paper.

use std::io::{self, Write};

use manet_scenario::metrics::split_class;

use crate::study::{REFERENCE, Study};
use crate::table::{self, Cell, Column, Scope, Table};
use crate::text::{file_name, printable, wrapped};

const METRICS: [&str; 4] = ["pdr", "delay_mean_ms", "control_packets", "goodput_kbps"];
/// A float cannot break across pages, so a long sweep becomes several.
const MOST_ROWS: usize = 40;
/// LaTeX holds only so many floats that wait for a place.
const FLOATS_PER_FLUSH: usize = 8;
/// The digits that fit across the text of the standard classes. More columns make another float.
const MOST_CHARACTERS: usize = 74;
/// Longer labels and headings are broken into lines.
const LABEL_CHARACTERS: usize = 16;
const HEADING_CHARACTERS: usize = 12;

/// Tables of one kind, one for each point.
struct Series {
    /// What ends its `\label`.
    name: String,
    caption: String,
    tables: Vec<(usize, Table)>,
}

pub fn write(study: &Study, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "% Needs \\usepackage{{booktabs}}. With graphicx, a table also shrinks to fit a narrow page."
    )?;
    let presentation = &study.results.presentation;
    let stem = match presentation.table_label.as_str() {
        "" => format!("tab:{}", file_name(&study.results.title)),
        own => own.to_owned(),
    };
    let mut floats = 0;
    for series in all_series(study) {
        let Some((_, first)) = series.tables.first() else {
            continue;
        };
        let points_per_float = (MOST_ROWS / (first.rows() + 2)).max(1);
        let blocks = blocks_of_columns(&series.tables);
        let chunks = series.tables.chunks(points_per_float);
        let parts = chunks.flat_map(|tables| blocks.iter().map(move |block| (tables, block)));
        for (part, (tables, block)) in (1..).zip(parts) {
            if floats > 0 && floats % FLOATS_PER_FLUSH == 0 {
                writeln!(out, "\\clearpage")?;
            }
            floats += 1;
            let number = match part {
                1 => String::new(),
                _ => format!("-{part}"),
            };
            writeln!(
                out,
                "\\begin{{table*}}[tp]\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n\
                 \\caption{{{}}}\\label{{{stem}{}{number}}}\\smallskip",
                series.caption, series.name
            )?;
            tabular(study, tables, block, out)?;
            writeln!(out, "\\end{{table*}}")?;
        }
    }
    Ok(())
}

/// The means and the paired differences, of the run and then of the classes.
fn all_series(study: &Study) -> Vec<Series> {
    let chosen = &study.results.presentation.table_metrics;
    let chosen: Vec<_> = chosen.iter().map(|name| split_class(name)).collect();
    let mut classes = study.classes();
    let (mut of_run, mut of_classes) = (
        METRICS.to_vec(),
        table::headline(study, Scope::Classes(&[])),
    );
    if !chosen.is_empty() {
        classes.retain(|&class| chosen.iter().any(|it| it.0 == Some(class)));
        (of_run, of_classes) = Default::default();
        for &(class, metric) in &chosen {
            let list = if class.is_some() {
                &mut of_classes
            } else {
                &mut of_run
            };
            if !list.contains(&metric) {
                list.push(metric);
            }
        }
    }
    let mut all = Vec::new();
    if !of_run.is_empty() {
        all.extend(both_series(study, Scope::Run, "", &of_run));
    }
    let per_table = (MOST_ROWS / study.protocols().len().max(1)).max(1);
    for (place, classes) in classes.chunks(per_table).enumerate() {
        let name = match place {
            0 => "-classes".to_owned(),
            _ => format!("-classes-from-{}", place * per_table + 1),
        };
        all.extend(both_series(
            study,
            Scope::Classes(classes),
            &name,
            &of_classes,
        ));
    }
    all
}

fn both_series(study: &Study, scope: Scope, name: &str, metrics: &[&str]) -> Vec<Series> {
    let points = study.points_with_runs();
    if points.is_empty() {
        return Vec::new();
    }
    let tables = |table: fn(&Study, Scope, usize, &[&str]) -> Option<Table>| {
        let at = |&point| Some((point, table(study, scope, point, metrics)?));
        points.iter().filter_map(at).collect()
    };
    let title = escaped(&study.results.title);
    let caption = |text: String| {
        format!("{title}: {text}")
            .trim_start_matches(": ")
            .to_owned()
    };
    let reference = escaped(study.label(REFERENCE));
    let of = scope.in_title(study);
    vec![
        Series {
            name: name.to_owned(),
            caption: caption(format!("means{of} with 95\\,\\% confidence intervals.")),
            tables: tables(table::means),
        },
        Series {
            name: format!("{name}-differences"),
            caption: caption(format!(
                "paired differences{of} from {reference} with 95\\,\\% confidence intervals. A \
                 star marks an interval that excludes zero."
            )),
            tables: tables(table::differences),
        },
    ]
}

/// The columns of each float. All `tables` have the same ones.
fn blocks_of_columns(tables: &[(usize, Table)]) -> Vec<Vec<usize>> {
    let first = &tables[0].1;
    let labels = first.labels.iter().map(|labels| {
        let texts = labels
            .cells
            .iter()
            .map(String::as_str)
            .chain([labels.heading]);
        2 + texts.map(str::len).max().unwrap_or(0).min(LABEL_CHARACTERS)
    });
    let room = MOST_CHARACTERS.saturating_sub(labels.sum());
    let (mut blocks, mut used) = (vec![Vec::new()], 0);
    for (place, column) in first.columns.iter().enumerate() {
        let cells = tables
            .iter()
            .flat_map(|it| &it.1.columns[place].cells)
            .flatten();
        let widest = |part: fn(&Cell) -> usize| cells.clone().map(part).max().unwrap_or(0);
        let numbers = widest(|it| it.value.len())
            + widest(|it| it.margin.as_ref().map_or(0, |m| m.len() + 3));
        let width = 1 + heading_lines(column)
            .iter()
            .map(String::len)
            .fold(numbers, usize::max);
        if used > 0 && used + width > room {
            blocks.push(Vec::new());
            used = 0;
        }
        used += width;
        blocks.last_mut().into_iter().for_each(|it| it.push(place));
    }
    blocks
}

fn heading_lines(column: &Column) -> Vec<String> {
    wrapped(&column.heading, |line| line.len() <= HEADING_CHARACTERS)
}

/// `text` in a paragraph of that `width`, if it has more than `most` characters.
fn broken(text: &str, most: usize, width: &str) -> String {
    match text.chars().count() > most {
        // Only a plain hyphen lets a line break.
        true => format!(
            "\\parbox[t]{{{width}}}{{\\raggedright\\strut {}\\strut}}",
            escaped(text)
                .replace("-{}", "-\\hspace{0pt}")
                .replace("\\_", "\\_\\hspace{0pt}")
        ),
        false => escaped(text),
    }
}

fn tabular(
    study: &Study,
    tables: &[(usize, Table)],
    block: &[usize],
    out: &mut dyn Write,
) -> io::Result<()> {
    let Table { labels, columns } = &tables[0].1;
    let headings: Vec<&str> = labels.iter().map(|labels| labels.heading).collect();
    // A mean and its margin have a column each, so that the ± signs line up.
    write!(
        out,
        "\\setbox0=\\hbox{{\\begin{{tabular}}{{{}{}}}\n\\toprule\n{}",
        "l".repeat(labels.len()),
        "r@{}l".repeat(block.len()),
        headings.join(" & ")
    )?;
    for &column in block {
        let lines = heading_lines(&columns[column]);
        let stack: Vec<String> = lines.iter().map(|line| escaped(line)).collect();
        write!(
            out,
            " & \\multicolumn{{2}}{{c}}{{\\shortstack{{{}}}}}",
            stack.join("\\\\")
        )?;
    }
    writeln!(out, " \\\\")?;
    for (point, table) in tables {
        writeln!(out, "\\midrule")?;
        if !study.results.sweep.is_empty() {
            let span = labels.len() + 2 * block.len();
            let text = broken(&study.point_text(*point), 60, "0.8\\linewidth");
            writeln!(out, "\\multicolumn{{{span}}}{{l}}{{\\itshape {text}}} \\\\")?;
        }
        for row in 0..table.rows() {
            let names = table.labels.iter();
            let names = names.map(|it| broken(&it.cells[row], LABEL_CHARACTERS, "8em"));
            let cells = block
                .iter()
                .map(|&it| table.columns[it].cells[row].as_ref());
            let cells = cells.map(|it| it.map_or("-- &".to_owned(), cell));
            writeln!(
                out,
                "{} \\\\",
                names.chain(cells).collect::<Vec<_>>().join(" & ")
            )?;
        }
    }
    writeln!(
        out,
        "\\bottomrule\n\\end{{tabular}}}}\n\
         \\ifdim\\wd0>\\linewidth\\ifdefined\\resizebox\
         \\setbox0=\\hbox{{\\resizebox{{\\linewidth}}{{!}}{{\\box0}}}}\\fi\\fi\\leavevmode\\box0"
    )
}

fn cell(cell: &Cell) -> String {
    let number = |text: &str| text.replace(',', "{,}");
    let star = if cell.finding.is_some() { "^{*}" } else { "" };
    let margin = cell
        .margin
        .as_deref()
        .map(|margin| format!(" ${{}}\\pm {}{star}$", number(margin)));
    format!("${}$ &{}", number(&cell.value), margin.unwrap_or_default())
}

/// Text as LaTeX that needs no package and compiles under every engine.
fn escaped(text: &str) -> String {
    const GREEK: &str =
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi";
    let character = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '"' => "\\texttt{\\char34}".to_owned(),
        // These would be read as an argument of the row break before them, or form a ligature.
        '[' | ']' | '*' | '`' => format!("{{{c}}}"),
        '-' | '\'' => format!("{c}{{}}"),
        'α'..='ξ' => {
            let name = GREEK
                .split(' ')
                .nth(c as usize - 'α' as usize)
                .unwrap_or_default();
            format!("$\\{name}$")
        }
        ' '..='~' | '…' | '–' | '—' | '°' | '±' | 'µ' => c.to_string(),
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.to_string(),
        // pdfLaTeX stops at a character that it has no glyph for.
        _ => format!(
            "{{\\ifdefined\\Umathcode {c}\\else[U+{:04X}]\\fi}}",
            u32::from(c)
        ),
    };
    printable(text).chars().map(character).collect()
}
