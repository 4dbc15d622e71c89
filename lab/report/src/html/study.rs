//! The page of one study.

use std::io::{self, Write};
use std::path::Path;
use std::slice;

use super::OnPaper::{Always, IfUnfolded};
use super::downloads::Downloads;
use super::{claims, definitions, element, fold, opening, preformatted, tables, write_page};
use crate::figures::{Figure, Section, spread};
use crate::study::{REFERENCE, Study};
use crate::table::{self, Scope, Table};
use crate::text::markup;
use crate::{answer, csv_files, explain_cause};

const MOST_POINTS: usize = 40;
const MOST_FAILURES: usize = 100;
const INTERVALS: &str = "Each run is one observation. A ± figure, a whisker or a band is the 95 % \
    Student t interval of a mean; a whisker without a cap goes on beyond the possible values. Curves \
    are moved a little sideways to keep their whiskers apart.";

/// The other files of the report must be in `dir`.
pub fn write(study: &Study, figures: &[Figure], dir: &Path, out: &mut dyn Write) -> io::Result<()> {
    let page = Page {
        study,
        figures,
        downloads: Downloads(dir),
        classes: study.classes(),
        points: spread(&study.points_with_runs(), MOST_POINTS),
    };
    let files = [("table.tex", "the main tables in LaTeX")].into_iter();
    let files = files.chain(csv_files::listed(slice::from_ref(study)));
    let further = page.figures(Section::Means) + &page.figures(Section::Classes);
    let folded = [
        ("Failed runs", Always, page.failures()),
        ("Each point", Always, page.each_point()),
        ("Means", Always, page.means()),
        ("Paired differences", Always, page.differences()),
        ("The distribution of delay", Always, page.delays()),
        ("Where the packets were lost", Always, page.losses()),
        ("The network", Always, page.figures(Section::Network)),
        ("More figures of means", IfUnfolded, further),
        (
            "Figures of differences",
            IfUnfolded,
            page.figures(Section::Differences),
        ),
        (
            "Where the airtime went",
            IfUnfolded,
            page.figures(Section::Airtime),
        ),
        ("Over time", IfUnfolded, page.figures(Section::Time)),
        ("Per node", IfUnfolded, page.figures(Section::Nodes)),
        ("Every metric", IfUnfolded, page.every_metric()),
        ("The ideas' code", IfUnfolded, page.sources()),
        (
            "Settings",
            IfUnfolded,
            preformatted(&study.results.settings),
        ),
    ];
    let mut body = opening::html(study) + &page.declared() + &page.main_figures();
    body.extend(folded.map(|(heading, on_paper, html)| fold(&markup(heading), on_paper, &html)));
    body += &fold("Files", IfUnfolded, &page.downloads.list(files, body.len()));
    write_page(&study.results.title, &(body + &page.footer()), out)
}

struct Page<'a> {
    study: &'a Study<'a>,
    figures: &'a [Figure],
    downloads: Downloads<'a>,
    classes: Vec<&'a str>,
    /// The points that the tables show.
    points: Vec<usize>,
}

/// `body` after a paragraph about it; nothing without a body.
fn introduced(text: &str, body: String) -> String {
    match body.is_empty() {
        true => body,
        false => element("p", text) + &body,
    }
}

impl Page<'_> {
    fn declared(&self) -> String {
        let body = claims::with_figures(self.study, self.figures, self.downloads);
        match self.study.results.paper.claims.len() {
            0 if body.is_empty() => body,
            0 => element("h2", "The study's figures") + &body,
            _ => {
                let rule = fold("What the findings mean", Always, &claims::rule());
                element("h2", "The study's claims") + &body + &rule
            }
        }
    }

    fn main_figures(&self) -> String {
        match self.figures(Section::Main).as_str() {
            "" => String::new(),
            figures => {
                let note = element("p class=\"note\"", INTERVALS);
                format!("<h2>The main figures</h2>\n{figures}{note}")
            }
        }
    }

    fn each_point(&self) -> String {
        let study = self.study;
        let point = |&point: &usize| {
            let news = opening::news(study, point).map(|it| ("Unlike the first point", it));
            element("h3", &study.point_text(point))
                + &definitions(news)
                + &definitions(answer::at(study, &[point]))
        };
        let points = self.points.iter().filter(|_| study.points().len() > 1);
        points.map(point).collect()
    }

    fn means(&self) -> String {
        let tables = self.by_scope("Means", |scope| {
            let headline = table::headline(self.study, scope);
            self.tables(|point| table::means(self.study, scope, point, &headline))
        });
        let text = "Each ± figure is the 95 % interval of a mean. A dash stands where a protocol \
                    has no value, as one that searches for no routes has no discoveries.";
        let repeats = self.study.notes_on_repeats().join(" ");
        introduced(format!("{text} {repeats}").trim_end(), tables)
    }

    fn every_metric(&self) -> String {
        self.tables(|point| Some(table::every_metric(self.study, point)))
    }

    fn differences(&self) -> String {
        let tables = self.by_scope("Paired differences", |scope| {
            let headline = table::headline(self.study, scope);
            self.tables(|point| table::differences(self.study, scope, point, &headline))
        });
        if tables.is_empty() {
            return tables;
        }
        let text = format!(
            "Each protocol minus {} in the same runs. A difference is marked as better or worse \
             where its interval excludes zero. Unlike the tests of who leads, these intervals are \
             not corrected: about one in twenty between equal protocols is marked by chance.",
            self.study.label(REFERENCE),
        );
        introduced(&text, tables)
    }

    fn delays(&self) -> String {
        let tables = self.tables(|point| table::delays(self.study, point));
        let text = "Delays in ms, averaged over the runs. The 90th percentile is the delay within \
                    which 90 % of the delivered packets arrived.";
        introduced(text, tables) + &self.figures(Section::Delay)
    }

    fn losses(&self) -> String {
        let study = self.study;
        if study.rows.is_empty() {
            return String::new();
        }
        let tables = self.by_scope("Lost packets", |scope| {
            let mut points = study.points();
            if points.all(|point| table::losses(study, scope, point).is_none()) {
                return element("p", table::no_losses(study, scope).unwrap_or_default());
            }
            let text = format!(
                "Lost packets in percent of {}, averaged over the runs. Every loss has exactly one \
                 cause. summary.csv has these shares as share_lost_CAUSE.",
                table::loss_basis(study, scope),
            );
            introduced(
                &text,
                self.tables(|point| table::losses(study, scope, point)),
            )
        });
        tables + &self.causes() + &self.figures(Section::Losses)
    }

    /// Explains the causes that lost a packet.
    fn causes(&self) -> String {
        let study = self.study;
        let mut causes = Vec::new();
        for (metric, quantity) in study.metrics.iter().enumerate() {
            let occurs = || study.rows.iter().any(|row| row.values[metric] > Some(0.0));
            let entry = explain_cause(quantity.metric).map(|text| (quantity.heading, text));
            causes.extend(entry.filter(|it| !causes.contains(it) && occurs()));
        }
        definitions(causes)
    }

    /// What `body` gives for the run and for the classes, under headings that tell them apart.
    fn by_scope(&self, title: &str, body: impl Fn(Scope) -> String) -> String {
        let headed = |scope: Scope| match (scope.in_title(self.study), body(scope)) {
            (of, body) if of.is_empty() || body.is_empty() => body,
            (of, body) => format!("<h3>{title}{of}</h3>\n{body}"),
        };
        table::scopes(&self.classes).map(headed).collect()
    }

    /// The table of each point.
    fn tables(&self, table: impl Fn(usize) -> Option<Table>) -> String {
        let study = self.study;
        let at = |&point: &usize| Some(tables::table(&study.point_text(point), &table(point)?));
        let html: String = self.points.iter().filter_map(at).collect();
        let (shown, total) = (self.points.len(), study.points_with_runs().len());
        if shown == total || html.is_empty() {
            return html;
        }
        let note = format!("{shown} of {total} points; the CSV files have all.");
        html + &element("p class=\"note\"", &note)
    }

    fn figures(&self, section: Section) -> String {
        let figures = self.figures.iter();
        self.downloads
            .gallery(figures.filter(|it| it.section == section))
    }

    fn failures(&self) -> String {
        let failures = &self.study.failures;
        let mut html = String::new();
        for failure in failures.iter().take(MOST_FAILURES) {
            let run = markup(&self.study.run_text(failure.id));
            let reason: Vec<String> = failure.reason.lines().map(markup).collect();
            html += &format!("<p><b>{run}</b>: {}</p>\n", reason.join("<br>"));
            html += &preformatted(&failure.command);
        }
        if failures.len() > MOST_FAILURES {
            let note = format!("failures.csv has all {}.", failures.len());
            html += &element("p class=\"note\"", &note);
        }
        html
    }

    fn sources(&self) -> String {
        let descriptions = self.study.results.descriptions.iter();
        let mut files: Vec<&(String, String)> = Vec::new();
        for file in descriptions.flat_map(|it| &it.sources) {
            if !files.contains(&file) {
                files.push(file);
            }
        }
        let file = |(name, code): &(String, String)| element("h3", name) + &preformatted(code);
        files.into_iter().map(file).collect()
    }

    fn footer(&self) -> String {
        let versions = self.study.results.versions.iter();
        let versions: Vec<String> = versions.map(|(name, it)| format!("{name} {it}")).collect();
        format!(
            "<footer>\n<p>With the result folder as DIR, <code>./manet replay DIR{}</code> writes a \
             page that shows where and why packets were lost, and <code>./manet run DIR</code> runs \
             the study again.</p>\n{}</footer>\n",
            crate::replay_flags(self.study.results),
            element("p", &versions.join(" · ")),
        )
    }
}
