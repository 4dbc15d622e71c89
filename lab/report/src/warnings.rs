//! What a reader must know before trusting the numbers.

use crate::draw::scripts;
use crate::stats::Estimate;
use crate::study::{Row, Study};
use crate::table::Scope;
use crate::text::{counted, printable, shortened};
use crate::{figures, table};

/// Below this many runs the t quantile is over 3, and normality is a guess.
const ENOUGH_RUNS: usize = 5;
/// Below this reachable share a scenario is mostly disconnected.
const CONNECTED: f64 = 0.5;

pub fn warnings(study: &Study) -> Vec<String> {
    let classes = study.classes();
    let run_and_classes = || [None].into_iter().chain(classes.iter().copied().map(Some));
    let general = [quick(study), failed(study), missing(study), few_runs(study)];
    let mut all = study.results.known_faults.clone();
    all.extend(general.into_iter().flatten());
    all.extend(run_and_classes().filter_map(|class| disconnected(study, class)));
    all.extend(study.results.notes.iter().cloned());
    all.extend(illegible(study));
    all.extend(run_and_classes().filter_map(|class| silent(study, class)));
    all.extend(undrawn(study));
    all.extend(unexplained(study));
    let headline = table::headline(study, Scope::Run).into_iter();
    let of_run = headline.map(|name| study.metric_of(None, name));
    // A class's other metrics lack a value only where one of these does.
    let of_classes = classes
        .iter()
        .flat_map(|&class| ["pdr", "delay_mean_ms"].map(|name| study.metric_of(Some(class), name)));
    let shown = of_run.chain(of_classes).flatten();
    all.extend(shown.filter_map(|metric| undefined(study, metric)));
    all
}

/// The warnings of several studies, each said once.
pub struct Shared {
    /// Those of more than one study. Each names its studies, unless all have it.
    pub common: Vec<String>,
    /// For each study, the rest.
    pub own: Vec<Vec<String>>,
}

impl Shared {
    pub fn among(studies: &[Study]) -> Self {
        let mut own: Vec<Vec<String>> = studies.iter().map(warnings).collect();
        let mut common = Vec::new();
        for text in own.concat() {
            let holders = studies.iter().zip(&own).filter(|it| it.1.contains(&text));
            let titles: Vec<&str> = holders.map(|it| it.0.short_title()).collect();
            common.push(match titles.len() {
                count if count == studies.len() => text.clone(),
                2.. => format!("{text} This holds for {}.", titles.join("; ")),
                _ => continue,
            });
            own.iter_mut()
                .for_each(|list| list.retain(|it| *it != text));
        }
        Self { common, own }
    }
}

fn quick(study: &Study) -> Option<String> {
    let text = "These are quick results, from fewer and shorter runs than the study asks for. Do not cite them.";
    study.results.paper.is_quick.then(|| text.to_owned())
}

/// The words of the user's that figures show.
fn illegible(study: &Study) -> Vec<String> {
    let results = study.results;
    let keys = 0..results.sweep.len();
    let mut swept: Vec<String> = keys.clone().map(|key| study.key_text(key)).collect();
    swept.extend(keys.flat_map(|key| study.points().map(move |it| study.value_text(it, key))));
    let classes = results.classes.iter().map(|class| &class.name);
    let groups = results
        .network
        .iter()
        .flat_map(|network| &network.snapshot.groups);
    let labels = results
        .protocols
        .iter()
        .chain(&swept)
        .chain(&results.presentation.points);
    let labels: std::collections::BTreeSet<_> = labels.chain(classes).chain(groups).collect();
    let warning = |label: &String| {
        let label = printable(label);
        let first = *scripts::missing(&label).first()?;
        Some(format!(
            "No installed font has all of the label \"{}\" (U+{:04X} is missing), so PNG and PDF \
             show boxes. Install one, such as fonts-noto-core or fonts-noto-cjk, and run manet \
             report again.",
            shortened(&label, 60),
            u32::from(first)
        ))
    };
    labels.into_iter().filter_map(warning).collect()
}

fn undrawn(study: &Study) -> impl Iterator<Item = String> {
    let declared = study.results.paper.figures.iter().enumerate();
    let empty = declared.filter(|&(place, _)| !figures::has_data(study, place));
    empty.map(|(_, f)| format!("{} is missing: no run has a value of {}.", f.name, f.metric))
}

fn failed_simulations(study: &Study) -> usize {
    let ids = study.failures.iter().map(|failure| failure.id);
    ids.filter(|id| !study.is_repeat(id.point, id.protocol))
        .count()
}

fn failed(study: &Study) -> Option<String> {
    let count = failed_simulations(study);
    (count > 0).then(|| {
        format!(
            "{} failed. No result counts a failed run, so the means are biased if the hard runs \
             are the ones that fail.",
            counted(count, "run")
        )
    })
}

fn missing(study: &Study) -> Option<String> {
    let cells = study.cells().count() - study.results.repeats.len();
    let planned = study.results.planned_runs.saturating_mul(cells);
    let absent = planned.saturating_sub(study.simulations() + failed_simulations(study));
    (absent > 0).then(|| format!("The study is unfinished: it lacks {absent} of {planned} runs."))
}

fn few_runs(study: &Study) -> Option<String> {
    let counts = study
        .cells()
        .map(|(point, protocol)| study.runs(point, protocol).len());
    match counts.filter(|&count| count > 0).min() {
        None => Some("No run has finished, so there are no results.".to_owned()),
        Some(1) => Some(format!(
            "Too few runs: a mean of 1 run has no interval and supports no comparison. Use \
             {ENOUGH_RUNS} or more."
        )),
        Some(fewest @ ..ENOUGH_RUNS) => Some(format!(
            "Too few runs: an interval from {fewest} runs is wide and unreliable. Use \
             {ENOUGH_RUNS} or more."
        )),
        Some(_) => None,
    }
}

fn disconnected(study: &Study, class: Option<&str>) -> Option<String> {
    let metric = study.metric_of(class, "reachable")?;
    let share = |point| {
        let rows = study
            .protocols()
            .flat_map(|protocol| study.runs(point, protocol));
        Some((
            point,
            Estimate::of(rows.filter_map(|row| row.values[metric]))?.mean,
        ))
    };
    let bad: Vec<(usize, f64)> = study
        .points()
        .filter_map(share)
        .filter(|&(_, share)| share < CONNECTED)
        .collect();
    let &(worst, share) = bad.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let place = if study.results.sweep.is_empty() {
        ":".to_owned()
    } else {
        let (count, total) = (bad.len(), study.points().len());
        format!(
            " at {count} of {total} points. At {},",
            shortened(&study.point_text(worst), 200)
        )
    };
    let finding = match class {
        None => "The network is mostly disconnected".to_owned(),
        Some(class) => format!("The receivers of {class} are mostly unreachable"),
    };
    Some(format!(
        "{finding}{place} only {:.1} % of the packets had a path when they \
         were sent, so delivery says more about the scenario than about the protocols. More \
         nodes, a smaller area or a longer range would connect it.",
        100.0 * share
    ))
}

fn silent(study: &Study, class: Option<&str>) -> Option<String> {
    let sent = study.metric_of(class, "sent")?;
    let rows = study.rows.iter();
    let count = rows.filter(|row| row.values[sent] == Some(0.0)).count();
    let what = match class {
        Some(class) => format!("packet of {class}"),
        None if study.results.has_broadcasts() => "unicast packet".to_owned(),
        None => "packet".to_owned(),
    };
    let runs = counted(count, "run");
    (count > 0).then(|| format!("{runs} sent no {what}. Does traffic start before the end?"))
}

fn unexplained(study: &Study) -> Option<String> {
    let mut metrics: Vec<usize> = (0..study.metrics.len()).collect();
    metrics.retain(|&metric| study.metrics[metric].metric == "lost_unexplained");
    let has_some = |row: &&Row| {
        metrics
            .iter()
            .any(|&m| row.values[m].is_some_and(|n| n != 0.0))
    };
    let mut rows = study.rows.iter().filter(has_some);
    let first = study.run_text(rows.next()?.run.id);
    Some(format!(
        "{} lost packets without a known cause (the first: {first}). That is a fault in manet's \
         accounting of losses; please report it.",
        counted(1 + rows.count(), "run")
    ))
}

/// Says so if a mean of `metric` leaves out runs. A protocol that never has a value shows none.
pub fn undefined(study: &Study, metric: usize) -> Option<String> {
    let left_out = |(point, protocol)| {
        Some(study.runs(point, protocol).len() - study.estimate(point, protocol, metric)?.n)
    };
    let count: usize = study.cells().filter_map(left_out).sum();
    (count > 0).then(|| {
        let (label, runs) = (&study.metrics[metric].label, counted(count, "run"));
        format!("{label}: the means leave out {runs} without a value.")
    })
}
