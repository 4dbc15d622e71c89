//! A study's claims, each beside the figures of its metric.

use super::downloads::Downloads;
use super::{around, definitions, element};
use crate::claims::{self, Judgement};
use crate::figures::{Figure, Section};
use crate::study::Study;
use crate::text::markup;

/// What each finding means.
pub fn rule() -> String {
    let method = "A finding comes from the 95 % interval of the paired difference, or of the ratio. \
                  The intervals are not corrected for the number of claims.";
    element("p", method)
        + &definitions([
            (
                "confirmed",
                "the effect is there, and may be as large as claimed.",
            ),
            ("smaller", "it is there, but not at the claimed size."),
            (
                "no effect",
                "the interval holds zero, and excludes the claimed size or any effect beyond the \
                 declared margin.",
            ),
            ("reversed", "the opposite is true."),
            ("untestable", "this setting gives the idea nothing to do."),
            ("open", "the runs do not tell."),
        ])
}

/// For each metric its claims and then its figures. `figures` may hold others than declared ones.
pub fn with_figures(study: &Study, figures: &[Figure], downloads: Downloads) -> String {
    let paper = &study.results.paper;
    let judgements = claims::judge_all(study);
    let drawn = paper.figures.iter().map(|it| &it.metric);
    let mut metrics: Vec<&String> = Vec::new();
    for metric in drawn.chain(paper.claims.iter().map(|it| &it.subject.metric)) {
        if !metrics.contains(&metric) {
            metrics.push(metric);
        }
    }
    let block = |metric: &String| {
        let own = judgements.iter();
        let own = own.filter(|it| it.claim.subject.metric == *metric);
        let shows_it = |figure: &&Figure| match figure.section {
            Section::Declared(place) => paper.figures[place].metric == *metric,
            _ => false,
        };
        table(own) + &downloads.gallery(figures.iter().filter(shows_it))
    };
    metrics.into_iter().map(block).collect()
}

fn table<'a>(judgements: impl Iterator<Item = &'a Judgement<'a>>) -> String {
    const HEADINGS: [&str; 5] = [
        "Finding",
        "Claimed",
        "Measured (95 % interval), relative",
        "Pairs",
        "Remarks",
    ];
    let row = |judgement: &Judgement| {
        let finding = judgement.finding.word();
        let cells = [
            format!("<em class=\"{}\">{finding}</em>", finding.replace(' ', "-")),
            judgement.claimed_text(),
            markup(&judgement.measured_text()).replace('-', "−"),
            judgement.pairs.to_string(),
            markup(&judgement.remarks().join("; ")),
        ];
        let cells = HEADINGS.iter().zip(cells);
        let cells =
            cells.map(|(heading, html)| format!("<td data-column=\"{heading}\">{html}</td>"));
        let title = element("th class=\"label\"", &judgement.title());
        around("tr", &(title + &cells.collect::<String>()))
    };
    let rows: String = judgements.map(row).collect();
    if rows.is_empty() {
        return rows;
    }
    let headings = HEADINGS.map(|it| format!("<th>{it}</th>")).concat();
    format!(
        "<table class=\"claims\">\n<thead><tr><th>Claim</th>{headings}</tr></thead>\n{rows}</table>\n"
    )
}
