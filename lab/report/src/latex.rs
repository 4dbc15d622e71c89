//! `table.tex`: the main results for `\input` into a paper.

use std::io::{self, Write};

use crate::study::{REFERENCE, Study};
use crate::table::{self, Cell, Table, heading_lines};
use crate::text::printable;

const METRICS: [&str; 4] = ["pdr", "delay_mean_ms", "control_packets", "goodput_kbps"];
/// A float cannot break across pages, so a long sweep becomes several.
const MOST_ROWS: usize = 40;
/// LaTeX holds only so many floats that wait for a place.
const FLOATS_PER_FLUSH: usize = 8;

pub fn write(study: &Study, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "% Needs \\usepackage{{booktabs}}.")?;
    let metrics: Vec<usize> = METRICS
        .iter()
        .filter_map(|name| study.metric(name))
        .collect();
    let points = study.points_with_runs();
    if points.is_empty() {
        return Ok(());
    }
    let means = points
        .iter()
        .map(|&point| (point, table::means(study, point, &metrics)));
    let differences = points
        .iter()
        .filter_map(|&point| Some((point, table::differences(study, point, &metrics)?)));
    let title = escaped(&study.results.title);
    let reference = escaped(study.label(REFERENCE));
    let kinds: [(String, Vec<(usize, Table)>); 2] = [
        (
            format!("{title}: means with 95\\,\\% confidence intervals."),
            means.collect(),
        ),
        (
            format!(
                "{title}: paired differences from {reference} with 95\\,\\% confidence intervals. \
                 A star marks an interval that excludes zero."
            ),
            differences.collect(),
        ),
    ];
    let points_per_float = (MOST_ROWS / (study.protocols().len() + 2)).max(1);
    let floats = kinds
        .iter()
        .flat_map(|(caption, tables)| tables.chunks(points_per_float).map(move |t| (caption, t)));
    for (number, (caption, tables)) in floats.enumerate() {
        if number > 0 && number % FLOATS_PER_FLUSH == 0 {
            writeln!(out, "\\clearpage")?;
        }
        float(study, caption.trim_start_matches(": "), tables, out)?;
    }
    Ok(())
}

fn float(
    study: &Study,
    caption: &str,
    tables: &[(usize, Table)],
    out: &mut dyn Write,
) -> io::Result<()> {
    let columns = &tables[0].1.columns;
    writeln!(
        out,
        "\\begin{{table*}}[tp]\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}"
    )?;
    writeln!(out, "\\caption{{{caption}}}\\smallskip")?;
    // A mean and its margin have a column each, so that the ± signs line up.
    write!(
        out,
        "\\begin{{tabular}}{{l{}}}\n\\toprule\nProtocol",
        "r@{}l".repeat(columns.len())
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
            let (span, text) = (1 + 2 * columns.len(), escaped(&study.point_text(*point)));
            writeln!(out, "\\multicolumn{{{span}}}{{l}}{{\\itshape {text}}} \\\\")?;
        }
        for (row, &protocol) in table.protocols.iter().enumerate() {
            write!(out, "{}", escaped(study.label(protocol)))?;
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
