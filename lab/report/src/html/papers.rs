//! The page of a collection: each paper with its settings, claims and figures.

use std::io::{self, Write};
use std::path::Path;

use super::downloads::Downloads;
use super::{OnPaper, around, definitions, element, fold, opening, warning_list, write_page};
use crate::claims::{self, Judgement};
use crate::csv_files;
use crate::figures::Figure;
use crate::study::Study;
use crate::text::markup;
use crate::warnings::Shared;

const TERMS: [(&str, &str); 5] = [
    (
        "setting",
        "one scenario in which a paper's claims are tried.",
    ),
    (
        "printed",
        "the scenario as the paper prints it. What the paper leaves out is assumed.",
    ),
    (
        "loaded",
        "a scenario of ours with enough traffic to fill queues, so that the idea has work to do.",
    ),
    (
        "control",
        "the paper's protocol with the mechanism under test switched off.",
    ),
    (
        "on top of",
        "the paper's idea added to this project's protocol of that name, in place of the textbook's.",
    ),
];

/// One study of the collection.
struct Setting<'a> {
    study: &'a Study<'a>,
    folder: &'a str,
    figures: &'a [Figure],
    /// Those that no other study has.
    warnings: &'a [String],
}

/// Each study has its folder's name and its figures. The other files must be in `dir`.
pub fn write(
    studies: &[Study],
    folders: &[&str],
    figures: &[Vec<Figure>],
    dir: &Path,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (downloads, warnings) = (Downloads(dir), Shared::among(studies));
    let mut papers: Vec<Vec<Setting>> = Vec::new();
    for (place, study) in studies.iter().enumerate() {
        let setting = Setting {
            study,
            folder: folders[place],
            figures: &figures[place],
            warnings: &warnings.own[place],
        };
        let is_same =
            |it: &&mut Vec<Setting>| it[0].study.results.paper.name == study.results.paper.name;
        match papers.iter_mut().find(is_same) {
            Some(paper) => paper.push(setting),
            None => papers.push(vec![setting]),
        }
    }
    let mut body = element("p", &(claims::overall(studies) + "."));
    body += &warning_list(&warnings.common);
    body += &around(
        "ol",
        &(1..)
            .zip(&papers)
            .map(|(n, it)| entry(n, it))
            .collect::<String>(),
    );
    let guide = definitions(TERMS) + &super::claims::rule();
    body += &fold("What the words mean", OnPaper::Always, &guide);
    body.extend(
        (1..)
            .zip(&papers)
            .map(|(number, it)| paper(number, it, downloads)),
    );
    body += &fold(
        "Files",
        OnPaper::IfUnfolded,
        &downloads.list(csv_files::listed(studies), body.len()),
    );
    let title = match studies.iter().any(|it| it.results.paper.is_quick) {
        true => "The papers, reproduced (quick)",
        false => "The papers, reproduced",
    };
    write_page(title, &body, out)
}

/// The paper's authors and title, or else its short name.
fn citation<'a>(settings: &[Setting<'a>]) -> &'a str {
    let mut citations = settings
        .iter()
        .map(|it| &it.study.results.presentation.citation);
    let name = &settings[0].study.results.paper.name;
    citations.find(|it| !it.is_empty()).unwrap_or(name)
}

fn judgements<'a>(settings: &[Setting<'a>]) -> Vec<Judgement<'a>> {
    settings
        .iter()
        .flat_map(|it| claims::judge_all(it.study))
        .collect()
}

fn entry(number: usize, settings: &[Setting]) -> String {
    format!(
        "<li><a href=\"#paper-{number}\">{}</a><br><span>{}</span></li>\n",
        markup(citation(settings)),
        claims::tally(&judgements(settings))
    )
}

/// Each claim once with its findings in all settings, and then the settings.
fn paper(number: usize, settings: &[Setting], downloads: Downloads) -> String {
    let all = judgements(settings);
    let mut texts: Vec<&String> = Vec::new();
    for judgement in &all {
        if !texts.contains(&&judgement.claim.text) {
            texts.push(&judgement.claim.text);
        }
    }
    let findings = |text: &String| {
        (
            text.clone(),
            claims::tally(all.iter().filter(|it| it.claim.text == *text)) + ".",
        )
    };
    let mut html = element(&format!("h2 id=\"paper-{number}\""), citation(settings));
    html += &definitions(texts.into_iter().map(findings));
    html.extend(settings.iter().map(|it| setting(it, downloads)));
    html
}

fn setting(setting: &Setting, downloads: Downloads) -> String {
    let (study, results) = (setting.study, setting.study.results);
    let mut contents: Vec<&str> = results.paper.figures.iter().map(|it| &*it.name).collect();
    let warned = crate::text::counted(setting.warnings.len(), "warning");
    contents.extend((!setting.warnings.is_empty()).then_some(&*warned));
    let heading = format!(
        "{} <span>{}</span>",
        markup(study.short_title()),
        markup(&contents.join(", "))
    );
    let more = format!(
        "{}/report.html in the result folder has all its results.",
        setting.folder
    );
    let body = [
        element("p", &results.presentation.about),
        opening::simulated(study),
        opening::protocols(study),
        warning_list(setting.warnings),
        super::claims::with_figures(study, setting.figures, downloads),
        element("p class=\"note\"", &more),
    ];
    fold(&heading, OnPaper::Always, &body.concat())
}
