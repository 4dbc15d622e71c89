//! The first screen of a study's page.

use std::slice;

use super::{around, definitions, element, warning_list};
use crate::study::Study;
use crate::text::{counted, listed, markup};
use crate::warnings::warnings;
use crate::{answer, claims};

/// A longer sweep has its points only in the part that is folded away.
const MOST_POINTS: usize = 6;

pub fn html(study: &Study) -> String {
    let presentation = &study.results.presentation;
    let about = [&*presentation.citation, &presentation.about].map(|it| element("p", it));
    let setting = titled("What was simulated", &simulated(study))
        + &titled("The protocols", &protocols(study));
    format!(
        "<header>\n{}{}<div class=\"opening\">\n<div>\n{setting}</div>\n<div>\n{}</div>\n</div>\n</header>\n",
        about.concat(),
        warning_list(&warnings(study)),
        leaders(study),
    )
}

fn titled(heading: &str, body: &str) -> String {
    match body {
        "" => String::new(),
        _ => element("h2", heading) + body,
    }
}

fn leaders(study: &Study) -> String {
    let answer = answer::overall(study);
    let method = answer::method(study).filter(|_| !answer.is_empty());
    let heading = if method.is_some() {
        "Who leads"
    } else {
        "In short"
    };
    let method = element("p class=\"note\"", &method.unwrap_or_default());
    let claims = match study.results.paper.claims.len() {
        0 => String::new(),
        _ => element("p", &(claims::overall(slice::from_ref(study)) + ".")),
    };
    titled(heading, &(definitions(answer) + &method)) + &titled("The claims", &claims)
}

pub fn simulated(study: &Study) -> String {
    let results = study.results;
    let first = results.scenarios.first().map_or("", String::as_str);
    let mut html = scenario(first);
    if study.points().len() > 1 {
        html += &sweep(study, first);
    }
    let read = results.inputs.iter();
    html += &definitions(read.map(|(file, sentences)| (file, sentences.join(". ") + ".")));
    html + &element("p", &extent(study))
}

/// The terminal's lines, with the sentences on the radio in one.
fn scenario(text: &str) -> String {
    let text = text.replace(".\n ", ".");
    let lines: Vec<String> = text.lines().map(|line| markup(line.trim())).collect();
    match lines.join("<br>\n").as_str() {
        "" => String::new(),
        lines => around("p", &format!("{lines}.")),
    }
}

/// Names the points, each with those parts of its scenario that the `first` lacks.
fn sweep(study: &Study, first: &str) -> String {
    let points: Vec<usize> = study.points().collect();
    let lead = match first {
        "" => String::new(),
        _ => format!("That is the first point, {}. ", study.point_text(0)),
    };
    if points.len() > MOST_POINTS {
        let keys = listed((0..study.results.sweep.len()).map(|key| study.key_text(key)));
        let count = points.len();
        return element(
            "p",
            &format!("{lead}The sweep has {count} points of {keys}."),
        );
    }
    let named = |&point: &usize| Some((study.point_text(point), news(study, point)?));
    let others: Vec<_> = points.iter().filter_map(named).collect();
    let text = match others.len() + 1 == points.len() {
        true => format!("{lead}The others differ in this:"),
        false => format!("{lead}The sweep has {}.", study.points_text(&points)),
    };
    element("p", &text) + &definitions(others)
}

/// Those clauses of the scenario at `point` that the first point's lacks, if there are any.
pub fn news(study: &Study, point: usize) -> Option<String> {
    let scenarios = &study.results.scenarios;
    let own = parts(scenarios.get(point)?);
    let new: Vec<&str> = own
        .filter(|part| parts(&scenarios[0]).all(|it| it != *part))
        .collect();
    (!new.is_empty()).then(|| new.join("; ") + ".")
}

/// The clauses of a scenario's description.
fn parts(scenario: &str) -> impl Iterator<Item = &str> {
    scenario
        .split([';', '\n'])
        .map(|part| part.trim().trim_end_matches('.'))
        .filter(|part| !part.is_empty())
}

/// How many runs there are, and which rows only repeat others.
fn extent(study: &Study) -> String {
    let results = study.results;
    let each = match study.points().len() {
        ..=1 => "protocol",
        _ => "protocol and point",
    };
    let mut text = format!(
        "{}, of {} planned for each {each}.",
        counted(study.simulations(), "finished run"),
        results.planned_runs
    );
    if study.protocols().len() > 1 {
        text += " Runs with the same number have the same movement and traffic.";
    }
    text.extend(study.notes_on_repeats().iter().map(|it| format!(" {it}")));
    text
}

pub fn protocols(study: &Study) -> String {
    let item = |(protocol, description): (usize, &crate::Description)| {
        let settings = description.parameters.iter();
        let settings: Vec<String> = settings
            .map(|(key, value)| format!("{key} = {value}"))
            .collect();
        let with = match settings.join(", ").as_str() {
            "" => String::new(),
            all => format!(" <span>With {}.</span>", markup(all)),
        };
        format!(
            "<li><b>{}:</b> {}.{with}</li>\n",
            markup(study.label(protocol)),
            markup(description.summary.trim_end_matches('.'))
        )
    };
    let items: String = study
        .results
        .descriptions
        .iter()
        .enumerate()
        .map(item)
        .collect();
    around("ul class=\"terms\"", &items)
}
