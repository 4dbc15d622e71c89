//! Who leads in each main metric and how sure that is, in sentences.

mod standing;

use standing::Standing;

use crate::study::Study;
use crate::table;
use crate::text::{counted, listed};

/// With more classes than this, only the totals are ranked.
const MOST_CLASSES: usize = 3;
const MOST_NAMED_POINTS: usize = 3;

/// The label of each main metric, with what the runs say of it.
pub type Answer = Vec<(String, String)>;

/// For the whole study.
pub fn overall(study: &Study) -> Answer {
    at(study, &study.points_with_runs())
}

pub fn at(study: &Study, points: &[usize]) -> Answer {
    let line = |metric: usize| {
        let standing = |&point: &usize| Standing::of(study, point, metric);
        let standings: Vec<Standing> = points.iter().filter_map(standing).collect();
        let writer = Writer { study, metric };
        let sentences = match &standings[..] {
            [] => return None,
            [only] if points.len() == 1 => writer.at_one_point(only),
            several => writer.along_a_sweep(several),
        };
        Some((study.metrics[metric].label.clone(), sentences.join(" ")))
    };
    main_metrics(study).into_iter().filter_map(line).collect()
}

/// How the leaders were found, if there was anything to compare.
pub fn method(study: &Study) -> Option<String> {
    let (bounds, rivals): (Vec<usize>, Vec<usize>) =
        study.protocols().partition(|&it| study.is_bound(it));
    let mut text =
        "A protocol leads if it beats each other one run by run, in paired t tests with \
                    Holm's correction for all pairs (p < 0.05)."
            .to_owned();
    if !bounds.is_empty() {
        let names = listed(bounds.iter().map(|&it| study.label(it)));
        text += &format!(" No real protocol knows what {names} knows, so it is not ranked.");
    }
    (rivals.len() > 1).then_some(text)
}

fn main_metrics(study: &Study) -> Vec<usize> {
    let mut classes = study.classes();
    classes.retain(|_| study.results.classes.len() <= MOST_CLASSES);
    let unicast = study.results.classes.iter().filter(|it| !it.is_broadcast);
    // The totals of a single unicast class are that class.
    let has_totals = classes.is_empty() || unicast.count() > 1;
    let scopes = has_totals.then_some(None).into_iter();
    let scopes = scopes.chain(classes.iter().copied().map(Some));
    let mut names: Vec<_> = scopes
        .flat_map(|class| [(class, "pdr"), (class, "delay_mean_ms")])
        .collect();
    names.push((None, "control_packets"));
    names.extend(classes.is_empty().then_some((None, "goodput_kbps")));
    let metric = |(class, name)| study.metric_of(class, name);
    names.into_iter().filter_map(metric).collect()
}

struct Writer<'a> {
    study: &'a Study<'a>,
    metric: usize,
}

impl Writer<'_> {
    fn at_one_point(&self, standing: &Standing) -> Vec<String> {
        let Standing {
            point,
            leaders,
            beaten,
            ..
        } = standing;
        let value = |protocol| self.value(*point, protocol, self.metric);
        let with_value = |&it: &usize| format!("{} ({})", self.study.label(it), value(it));
        let (best, most) = (self.study.label(leaders[0]), value(leaders[0]));
        let sureness = sureness(standing.p, "=");
        let mut sentences = vec![match (leaders.len(), beaten.first()) {
            (1, None) => format!("{best} has {most}."),
            (1, Some(next)) => {
                let next = with_value(next);
                format!("{best} leads with {most}, ahead of {next}; {sureness}.")
            }
            _ if standing.are_equal => format!("{} are equal, with {most}.", self.names(leaders)),
            _ if !standing.is_tested => {
                let all = listed(leaders.iter().map(with_value));
                format!("One run cannot tell {all} apart.")
            }
            _ => {
                let all = listed(leaders.iter().map(with_value));
                format!("The runs cannot tell {all} apart.")
            }
        }];
        if leaders.len() > 1 && !beaten.is_empty() {
            let others = self.names(beaten);
            sentences.push(format!("{best} is ahead of {others}; {sureness}."));
        }
        if let Some((most, pdr)) = standing.best_delivery {
            let share = |protocol| self.value(*point, protocol, pdr);
            sentences.extend(standing.set_aside.iter().map(|&protocol| {
                format!(
                    "{} is lower, but delivers too little to be ranked: {} against {}.",
                    with_value(&protocol),
                    share(protocol),
                    share(most)
                )
            }));
        }
        let caveat = standing.delivers_more(self.study);
        sentences.extend(caveat.map(|it| format!("But {} delivers more.", self.study.label(it))));
        sentences
    }

    fn along_a_sweep(&self, standings: &[Standing]) -> Vec<String> {
        let groups = grouped(standings, |it| {
            let mut leaders = it.leaders.clone();
            leaders.sort_unstable();
            vec![leaders]
        });
        let (sole, tied): (Vec<_>, Vec<_>) = groups.iter().partition(|it| it.0.len() == 1);
        let mut sentences = Vec::new();
        if sole.len() > 1 {
            sentences.push("The leader changes along the sweep.".to_owned());
        }
        sentences.extend(sole.iter().map(|(best, at)| self.lead(best[0], at)));
        let ties: Vec<&Standing> = standings.iter().filter(|it| it.leaders.len() > 1).collect();
        sentences.extend(match tied[..] {
            [] => None,
            [(leaders, at)] => Some(self.tie(leaders, at)),
            _ => Some(self.different_ties(&ties)),
        });
        for (protocol, at) in grouped(standings, |it| it.set_aside.clone()) {
            sentences.push(format!(
                "{} is lower {}, but delivers too little to be ranked.",
                self.study.label(protocol),
                self.place(&at)
            ));
        }
        let outdone = standings.iter();
        let outdone: Vec<_> = outdone
            .filter(|it| it.delivers_more(self.study).is_some())
            .collect();
        if !outdone.is_empty() {
            sentences.push(format!(
                "But another delivers more {}.",
                self.place(&outdone)
            ));
        }
        sentences
    }

    /// Says where the same `leaders` are tied.
    fn tie(&self, leaders: &[usize], at: &[&Standing]) -> String {
        let (names, place) = (self.names(leaders), self.place(at));
        let beat_others = at.iter().all(|it| !it.beaten.is_empty());
        match (at.iter().all(|it| it.are_equal), beat_others) {
            (true, true) => format!("{names} are equal and ahead {place}."),
            (true, false) => format!("{names} are equal {place}."),
            (false, true) => {
                format!("{names} share the lead {place}: the runs cannot tell them apart.")
            }
            (false, false) if leaders.len() > 2 && leaders.len() == self.rivals() => {
                format!("The runs cannot tell who leads {}.", denied(&place))
            }
            (false, false) => format!("The runs cannot tell {names} apart {}.", denied(&place)),
        }
    }

    /// Says what ties of different protocols have in common.
    fn different_ties(&self, at: &[&Standing]) -> String {
        let mut text = format!(
            "The runs cannot tell who leads {}.",
            denied(&self.place(at))
        );
        let always = |list: fn(&Standing) -> &Vec<usize>| {
            let protocols = self.study.protocols();
            protocols
                .filter(|it| at.iter().all(|standing| list(standing).contains(it)))
                .collect::<Vec<_>>()
        };
        for (protocols, rank) in [
            (always(|it| &it.leaders), "among the best"),
            (always(|it| &it.beaten), "behind"),
        ] {
            if !protocols.is_empty() {
                let verb = if protocols.len() == 1 { "is" } else { "are" };
                text += &format!(" {} {verb} {rank} at each.", self.names(&protocols));
            }
        }
        text
    }

    /// Says where `best` is the only leader, and with what values.
    fn lead(&self, best: usize, at: &[&Standing]) -> String {
        let mean = |it: &Standing| {
            self.study
                .estimate(it.point, best, self.metric)
                .map(|e| e.mean)
        };
        let mut sorted = at.to_vec();
        sorted.sort_by(|a, b| mean(a).unwrap_or(0.0).total_cmp(&mean(b).unwrap_or(0.0)));
        let ends = [sorted[0], sorted[sorted.len() - 1]];
        let values = match ends.map(|it| self.value(it.point, best, self.metric)) {
            [low, high] if low == high => low,
            [low, high] => format!("{} to {high}", low.split(' ').next().unwrap_or(&low)),
        };
        let (name, place) = (self.study.label(best), self.place(at));
        let p = at.iter().filter(|it| !it.beaten.is_empty()).map(|it| it.p);
        match p.reduce(f64::max) {
            None => format!("{name} has {values} {place}."),
            Some(p) => {
                let sureness = sureness(p, if at.len() > 1 { "≤" } else { "=" });
                format!("{name} leads {place}, with {values}; {sureness}.")
            }
        }
    }

    /// Such as `at all 3 points` or `at Flows = 10 and 20`.
    fn place(&self, standings: &[&Standing]) -> String {
        let (study, total) = (self.study, self.study.points().len());
        match standings.len() {
            2 if total == 2 => "at both points".to_owned(),
            count if count == total => format!("at all {total} points"),
            ..=MOST_NAMED_POINTS => {
                let points: Vec<usize> = standings.iter().map(|it| it.point).collect();
                format!("at {}", study.points_text(&points))
            }
            count => format!("at {count} of {}", counted(total, "point")),
        }
    }

    fn rivals(&self) -> usize {
        self.study
            .protocols()
            .filter(|&it| !self.study.is_bound(it))
            .count()
    }

    fn names(&self, protocols: &[usize]) -> String {
        listed(protocols.iter().map(|&it| self.study.label(it)))
    }

    /// A mean with its unit, rounded as in the tables.
    fn value(&self, point: usize, protocol: usize, metric: usize) -> String {
        let cell = table::mean_cells(self.study, point, metric).swap_remove(protocol);
        let unit = self.study.metrics[metric].shown_unit();
        let text = format!("{} {unit}", cell.map_or("–".to_owned(), |it| it.value));
        text.trim_end().to_owned()
    }
}

/// A place as it reads after "not".
fn denied(place: &str) -> String {
    match place {
        "at both points" => "at either point".to_owned(),
        _ => place.replacen("at all ", "at any of the ", 1),
    }
}

/// The standings that have each of the `keys`, in the order of first mention.
fn grouped<K: PartialEq>(
    standings: &[Standing],
    keys: impl Fn(&Standing) -> Vec<K>,
) -> Vec<(K, Vec<&Standing>)> {
    let mut groups: Vec<(K, Vec<&Standing>)> = Vec::new();
    for standing in standings {
        for key in keys(standing) {
            match groups.iter_mut().find(|group| group.0 == key) {
                Some(group) => group.1.push(standing),
                None => groups.push((key, vec![standing])),
            }
        }
    }
    groups
}

/// The p-value is rounded up, so that it never looks surer than it is.
fn sureness(p: f64, relation: &str) -> String {
    let shown = (p * 1000.0).ceil() / 1000.0;
    match p {
        ..0.001 => "that is very sure (p < 0.001)".to_owned(),
        ..0.01 => format!("that is sure (p {relation} {shown:.3})"),
        _ => format!("that is fairly sure (p {relation} {shown:.3})"),
    }
}
