//! The page of one study.

use std::io::{self, Write};
use std::slice;

use manet_scenario::metrics::class_metrics;

use super::{file_list, gallery, papers, part, warning_boxes, write_page};
use crate::figures::{Figure, Section, spread};
use crate::study::{REFERENCE, Study};
use crate::table::{self, Cell, Finding, Scope, Table};
use crate::text::{counted, markup};

const MOST_POINTS: usize = 40;
const MOST_FAILURES: usize = 100;
const REPLAY: &str = "<p>To see where and why packets were lost, run <code>./manet replay DIR</code> \
    with this folder as DIR, and open the <code>replay.html</code> that it writes here. It plays one \
    run of two protocols on the same movement.</p>\n";

pub fn write(study: &Study, figures: &[Figure], out: &mut dyn Write) -> io::Result<()> {
    let page = Page {
        study,
        figures,
        classes: study.classes(),
        points: spread(&study.points_with_runs(), MOST_POINTS),
    };
    let files = file_list(
        slice::from_ref(study),
        &[("table.tex", "the main tables in LaTeX")],
    );
    let parts = vec![
        part("paper", "The paper's claims and figures", page.paper()),
        part("results", "Results", page.results()),
        part("differences", "Paired differences", page.differences()),
        part(
            "delay",
            "The distribution of delay",
            page.figures(Section::Delay),
        ),
        part("losses", "Where the packets were lost", page.losses()),
        part("replay", "Watch a run", REPLAY.to_owned()),
        part(
            "airtime",
            "Where the airtime went",
            page.figures(Section::Airtime),
        ),
        part("time", "Over time", page.figures(Section::Time)),
        part("nodes", "Per node", page.figures(Section::Nodes)),
        part("network", "The network", page.figures(Section::Network)),
        part("failures", "Failed runs", page.failures()),
        part("settings", "Settings", page.settings()),
        part("files", "Files", files),
    ];
    let warnings = warning_boxes(study);
    write_page(&study.results.title, &page.extent(), &warnings, parts, out)
}

struct Page<'a> {
    study: &'a Study<'a>,
    figures: &'a [Figure],
    classes: Vec<&'a str>,
    /// The points that the tables show.
    points: Vec<usize>,
}

impl Page<'_> {
    fn extent(&self) -> String {
        let study = self.study;
        let mut parts = vec![counted(study.protocols().len(), "protocol")];
        if !study.results.sweep.is_empty() {
            parts.push(counted(study.points().len(), "point"));
        }
        parts.push(counted(study.rows.len(), "finished run"));
        parts.join(", ")
    }

    fn paper(&self) -> String {
        let verdicts = papers::verdicts(self.study);
        let rule = if verdicts.is_empty() {
            ""
        } else {
            papers::RULE
        };
        format!("{rule}{verdicts}{}", self.figures(Section::Paper))
    }

    fn results(&self) -> String {
        if self.points.is_empty() {
            return String::new();
        }
        let study = self.study;
        let means = self.by_scope("Means", |scope| {
            let every: Vec<&str> = match scope {
                Scope::Run => study
                    .metrics
                    .iter()
                    .filter(|q| q.class.is_none())
                    .map(|q| q.metric)
                    .collect(),
                Scope::Classes(_) => class_metrics().map(|metric| metric.name).collect(),
            };
            let [headline, every] = [table::headline(study, scope), every]
                .map(|metrics| self.tables(|point| table::means(study, scope, point, &metrics)));
            let figures = self.figures(match scope {
                Scope::Run => Section::Means,
                Scope::Classes(_) => Section::Classes,
            });
            format!(
                "{headline}<details><summary>Every metric</summary>\n{every}</details>\n{figures}"
            )
        });
        format!(
            "<p>Each run is one observation. A ± figure, a whisker or a band is the 95 % Student t \
             interval of a mean; a whisker without a cap goes on beyond the possible values. Curves \
             are moved a little sideways to keep their whiskers apart.</p>\n{means}"
        )
    }

    fn differences(&self) -> String {
        let tables = self.by_scope("Paired differences", |scope| {
            let headline = table::headline(self.study, scope);
            let tables =
                self.tables(|point| table::differences(self.study, scope, point, &headline));
            match scope {
                Scope::Run => tables + &self.figures(Section::Differences),
                Scope::Classes(_) => tables,
            }
        });
        if tables.is_empty() {
            return tables;
        }
        format!(
            "<p>Each protocol minus <strong>{}</strong> in the same runs, that is, with the same \
             movement and traffic. A difference is marked as better or worse where its interval \
             excludes zero. The intervals are not corrected for the number of comparisons: about \
             one in twenty between equal protocols is marked by chance.</p>\n{tables}",
            markup(self.study.label(REFERENCE)),
        )
    }

    fn losses(&self) -> String {
        let study = self.study;
        if study.rows.is_empty() {
            return String::new();
        }
        self.by_scope("Lost packets", |scope| {
            let tables = self.tables(|point| table::losses(study, scope, point));
            let figures = match scope {
                Scope::Run => self.figures(Section::Losses),
                Scope::Classes(_) => String::new(),
            };
            if study
                .points()
                .all(|point| table::losses(study, scope, point).is_none())
            {
                let sentence = table::no_losses(study, scope);
                return sentence.map_or(String::new(), |text| format!("<p>{text}</p>\n"));
            }
            format!(
                "<p>Lost packets in percent of {}. Every loss has exactly one cause.</p>\n\
                 {tables}{figures}",
                table::loss_basis(study, scope),
            )
        })
    }

    /// What `body` gives for the run and for the classes, under headings that tell them apart.
    fn by_scope(&self, title: &str, body: impl Fn(Scope) -> String) -> String {
        let headed = |scope: Scope| match (scope.in_title(self.study), body(scope)) {
            (of, body) if of.is_empty() || body.is_empty() => body,
            (of, body) => format!("<h3>{title}{of}</h3>\n{body}"),
        };
        table::scopes(&self.classes).map(headed).collect()
    }

    /// The table of each point. Beyond the third they start folded.
    fn tables(&self, table: impl Fn(usize) -> Option<Table>) -> String {
        let study = self.study;
        let mut html = String::new();
        let tables = self
            .points
            .iter()
            .filter_map(|&point| Some((point, table(point)?)));
        for (number, (point, table)) in tables.enumerate() {
            let table = self.table(&table);
            html += &if study.results.sweep.is_empty() {
                table
            } else {
                let (open, name) = (
                    if number < 3 { " open" } else { "" },
                    markup(&study.point_text(point)),
                );
                format!("<details{open}><summary>{name}</summary>\n{table}</details>\n")
            };
        }
        let (shown, total) = (self.points.len(), study.points_with_runs().len());
        if shown < total && !html.is_empty() {
            html += &format!(
                "<p class=\"note\">{shown} of {total} points; the CSV files have all.</p>\n"
            );
        }
        html
    }

    fn table(&self, table: &Table) -> String {
        let mut html = "<div class=\"scroll\"><table>\n<tr>".to_owned();
        for labels in &table.labels {
            html += &format!("<th class=\"label\">{}</th>", labels.heading);
        }
        for column in &table.columns {
            html += &format!("<th>{}</th>", markup(&column.heading));
        }
        for row in 0..table.rows() {
            html += "</tr>\n<tr>";
            for labels in &table.labels {
                html += &format!("<th class=\"label\">{}</th>", markup(&labels.cells[row]));
            }
            for column in &table.columns {
                html += &column.cells[row]
                    .as_ref()
                    .map_or("<td>–</td>".to_owned(), cell);
            }
        }
        html + "</tr>\n</table></div>\n"
    }

    fn figures(&self, section: Section) -> String {
        gallery(self.figures.iter().filter(|f| f.section == section))
    }

    fn failures(&self) -> String {
        let failures = &self.study.failures;
        let mut html = String::new();
        for failure in failures.iter().take(MOST_FAILURES) {
            let run = markup(&self.study.run_text(failure.id));
            let reason: Vec<String> = failure.reason.lines().map(markup).collect();
            html += &format!("<p><strong>{run}</strong>: {}</p>\n", reason.join("<br>"));
            html += &preformatted(&failure.command);
        }
        if failures.len() > MOST_FAILURES {
            html += &format!(
                "<p class=\"note\">failures.csv has all {}.</p>\n",
                failures.len()
            );
        }
        html
    }

    fn settings(&self) -> String {
        let results = self.study.results;
        let versions: Vec<String> = results
            .versions
            .iter()
            .map(|(name, version)| markup(&format!("{name} {version}")))
            .collect();
        format!(
            "{}<p class=\"note\">{}</p>\n",
            preformatted(&results.settings),
            versions.join(" · ")
        )
    }
}

fn cell(cell: &Cell) -> String {
    let value = markup(&cell.value).replace('-', "−");
    let margin = cell
        .margin
        .as_ref()
        .map(|margin| format!(" <span>± {margin}</span>"));
    let margin = margin.unwrap_or_default();
    let word = match cell.finding {
        None => return format!("<td>{value}{margin}</td>"),
        Some(Finding::Better) => "better",
        Some(Finding::Worse) => "worse",
        Some(Finding::Different) => "differs",
    };
    format!("<td class=\"{word}\"><em>{word}</em> <b>{value}{margin}</b></td>")
}

fn preformatted(text: &str) -> String {
    format!(
        "<pre>{}</pre>\n",
        text.lines().map(markup).collect::<Vec<_>>().join("\n")
    )
}
