//! `table.tex`: the main results for `\input` into a paper.

use std::io::{self, Write};

use crate::study::{REFERENCE, Study};
use crate::table::{self, Cell, Scope, Table, heading_lines};
use crate::text::printable;

const METRICS: [&str; 4] = ["pdr", "delay_mean_ms", "control_packets", "goodput_kbps"];
/// A float cannot break across pages, so a long sweep becomes several.
const MOST_ROWS: usize = 40;
/// LaTeX holds only so many floats that wait for a place.
const FLOATS_PER_FLUSH: usize = 8;

pub fn write(study: &Study, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "% Needs \\usepackage{{booktabs}}.")?;
    let points = study.points_with_runs();
    if points.is_empty() {
        return Ok(());
    }
    let classes = study.classes();
    let protocols = study.protocols().len();
    let mut kinds = captioned(study, Scope::Run, &points, &METRICS);
    for classes in classes.chunks((MOST_ROWS / protocols).max(1)) {
        let scope = Scope::Classes(classes);
        kinds.extend(captioned(
            study,
            scope,
            &points,
            &table::headline(study, scope),
        ));
    }
    let floats = kinds.iter().flat_map(|(caption, tables)| {
        let rows = tables.first().map_or(0, |(_, table)| table.rows());
        let points_per_float = (MOST_ROWS / (rows + 2)).max(1);
        tables.chunks(points_per_float).map(move |t| (caption, t))
    });
    for (number, (caption, tables)) in floats.enumerate() {
        if number > 0 && number % FLOATS_PER_FLUSH == 0 {
            writeln!(out, "\\clearpage")?;
        }
        float(study, caption.trim_start_matches(": "), tables, out)?;
    }
    Ok(())
}

/// The means and the paired differences, each with its caption and a table per point.
fn captioned(
    study: &Study,
    scope: Scope,
    points: &[usize],
    metrics: &[&str],
) -> Vec<(String, Vec<(usize, Table)>)> {
    let tables = |table: fn(&Study, Scope, usize, &[&str]) -> Option<Table>| {
        let at = |&point| Some((point, table(study, scope, point, metrics)?));
        points.iter().filter_map(at).collect()
    };
    let title = escaped(&study.results.title);
    let reference = escaped(study.label(REFERENCE));
    let of = scope.in_title(study);
    vec![
        (
            format!("{title}: means{of} with 95\\,\\% confidence intervals."),
            tables(table::means),
        ),
        (
            format!(
                "{title}: paired differences{of} from {reference} with 95\\,\\% confidence \
                 intervals. A star marks an interval that excludes zero."
            ),
            tables(table::differences),
        ),
    ]
}

fn float(
    study: &Study,
    caption: &str,
    tables: &[(usize, Table)],
    out: &mut dyn Write,
) -> io::Result<()> {
    let Table { labels, columns } = &tables[0].1;
    let headings: Vec<&str> = labels.iter().map(|labels| labels.heading).collect();
    writeln!(
        out,
        "\\begin{{table*}}[tp]\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}"
    )?;
    writeln!(out, "\\caption{{{caption}}}\\smallskip")?;
    // A mean and its margin have a column each, so that the ± signs line up.
    write!(
        out,
        "\\begin{{tabular}}{{{}{}}}\n\\toprule\n{}",
        "l".repeat(labels.len()),
        "r@{}l".repeat(columns.len()),
        headings.join(" & ")
    )?;
    for column in columns {
        let lines = heading_lines(&column.heading)
            .into_iter()
            .filter(|line| !line.is_empty());
        let stack = lines.map(escaped).collect::<Vec<_>>().join("\\\\");
        write!(out, " & \\multicolumn{{2}}{{c}}{{\\shortstack{{{stack}}}}}")?;
    }
    writeln!(out, " \\\\")?;
    for (point, table) in tables {
        writeln!(out, "\\midrule")?;
        if !study.results.sweep.is_empty() {
            let (span, text) = (
                labels.len() + 2 * columns.len(),
                escaped(&study.point_text(*point)),
            );
            writeln!(out, "\\multicolumn{{{span}}}{{l}}{{\\itshape {text}}} \\\\")?;
        }
        for row in 0..table.rows() {
            let names: Vec<String> = table
                .labels
                .iter()
                .map(|l| escaped(&l.cells[row]))
                .collect();
            write!(out, "{}", names.join(" & "))?;
            for column in &table.columns {
                write!(
                    out,
                    " & {}",
                    column.cells[row].as_ref().map_or("-- &".to_owned(), cell)
                )?;
            }
            writeln!(out, " \\\\")?;
        }
    }
    writeln!(out, "\\bottomrule\n\\end{{tabular}}\n\\end{{table*}}")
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
