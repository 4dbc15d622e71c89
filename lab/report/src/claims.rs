//! Judges a paper's claims by the runs.

use std::collections::{BTreeMap, BTreeSet};

use manet_scenario::paper::{Claim, Claimed, Precondition};

use crate::findings::{Evidence, Finding, Observation};
use crate::quantity::Quantity;
use crate::stats::{Difference, Estimate, Ratio};
use crate::study::Study;
use crate::text::{counted, grouped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Contradicted,
    Inconclusive,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Contradicted => "contradicted",
            Self::Inconclusive => "inconclusive",
        }
    }

    /// Where `interval` lies, given that the values strictly within `claimed` agree with the claim.
    fn of(claimed: Claimed, interval: Option<[f64; 2]>) -> Self {
        let [least, most] = match claimed {
            Claimed::Higher { .. } => [0.0, f64::INFINITY],
            Claimed::Lower { .. } => [f64::NEG_INFINITY, 0.0],
            Claimed::Ratio(bounds) => bounds,
        };
        match interval {
            Some([low, high]) if least < low && high < most => Self::Holds,
            Some([low, high]) if high < least || most < low => Self::Contradicted,
            _ => Self::Inconclusive,
        }
    }
}

pub struct Judgement<'a> {
    pub claim: &'a Claim,
    /// How many runs have both values.
    pub pairs: usize,
    /// The paired difference in the metric's stored unit, or the ratio if one is claimed.
    pub measured: Option<f64>,
    pub interval: Option<[f64; 2]>,
    /// The difference as a share of the value that it is taken from.
    pub relative: Option<f64>,
    pub verdict: Verdict,
    pub finding: Finding,
    /// For an open claim, in all. Quick runs are too few and too short to tell.
    pub runs_to_settle: Option<usize>,
    /// The mean of the metric that counts the mechanism's acts.
    pub acted: Option<f64>,
    /// The precondition that fails, in words.
    pub obstacle: Option<String>,
    is_quick: bool,
    quantity: Option<Quantity<'a>>,
}

pub fn judge_all<'a>(study: &Study<'a>) -> Vec<Judgement<'a>> {
    let claims = study.results.paper.claims.iter();
    claims.map(|claim| judge(study, claim)).collect()
}

fn judge<'a>(study: &Study<'a>, claim: &'a Claim) -> Judgement<'a> {
    let is_plain = claim.more_than_at.is_empty();
    let elsewhere = observations(study, claim, &claim.more_than_at);
    let observation = |(run, (subject, base)): (u64, (f64, f64))| {
        let (subject, against) = match is_plain {
            true => (subject, base),
            false => elsewhere
                .get(&run)
                .map(|other| (subject - base, other.0 - other.1))?,
        };
        Some(Observation {
            subject,
            against,
            base,
        })
    };
    let at_points = observations(study, claim, &claim.points).into_iter();
    let evidence = Evidence {
        claimed: claim.claimed,
        margin: claim.margin,
        runs: at_points.filter_map(observation).collect(),
    };
    let pairs: Vec<_> = evidence
        .runs
        .iter()
        .map(|run| (run.subject, run.against))
        .collect();
    let mechanism = claim.mechanism.as_deref();
    let acted = mechanism.and_then(|name| mean_over(study, claim, claim.subject.protocol, name));
    let mut failures = claim
        .requires
        .iter()
        .filter_map(|needed| failure(study, claim, needed));
    let obstacle = failures
        .next()
        .or((acted == Some(0.0)).then(|| "the mechanism never acted".to_owned()));
    let finding = match obstacle {
        Some(_) => Finding::Untestable,
        None => evidence.finding(),
    };
    let difference = Difference::of(&pairs);
    let (measured, interval) = match claim.claimed {
        Claimed::Ratio(_) => Ratio::of(&pairs).map(|ratio| (ratio.value, ratio.interval)),
        _ => difference.map(|d| (d.estimate.mean, d.estimate.interval())),
    }
    .unzip();
    let interval = interval.flatten();
    let metric = study.metric(&claim.subject.metric);
    let is_quick = study.results.paper.is_quick;
    Judgement {
        claim,
        pairs: pairs.len(),
        measured,
        interval,
        relative: difference.and_then(|d| d.relative).filter(|_| is_plain),
        verdict: Verdict::of(claim.claimed, interval),
        finding,
        runs_to_settle: (finding == Finding::Open && !is_quick)
            .then(|| evidence.runs_to_settle())
            .flatten(),
        acted,
        obstacle,
        is_quick,
        quantity: metric.map(|metric| study.metrics[metric].clone()),
    }
}

/// Over all of a protocol's runs at the points of `claim`.
fn mean_over(study: &Study, claim: &Claim, protocol: usize, metric: &str) -> Option<f64> {
    let metric = study.metric(metric)?;
    let rows = claim
        .points
        .iter()
        .flat_map(|&point| study.runs(point, protocol));
    Some(Estimate::of(rows.filter_map(|row| row.values[metric]))?.mean)
}

fn failure(study: &Study, claim: &Claim, needed: &Precondition) -> Option<String> {
    let mean = mean_over(study, claim, needed.protocol, &needed.metric)?;
    let (side, bound) = match (needed.above, needed.below) {
        (Some(least), _) if mean <= least => ("above", least),
        (_, Some(most)) if mean >= most => ("below", most),
        _ => return None,
    };
    let (metric, label) = (&needed.metric, study.label(needed.protocol));
    let mean = grouped(mean, if mean.abs() < 10.0 { 4 } else { 1 });
    Some(format!(
        "{metric} of {label} is {mean}, and must be {side} {bound}"
    ))
}

/// By run number, the two sides' means over those of `points` at which the run has both.
///
/// Runs of one number share their seed at all points, so together they are one observation.
fn observations(study: &Study, claim: &Claim, points: &[usize]) -> BTreeMap<u64, (f64, f64)> {
    let sides = [&claim.subject, &claim.against];
    let [Some(subject), Some(against)] =
        sides.map(|side| Some((side.protocol, study.metric(&side.metric)?)))
    else {
        return BTreeMap::new();
    };
    let mut by_run: BTreeMap<u64, Vec<(f64, f64)>> = BTreeMap::new();
    for &point in points {
        for (run, pair) in study.pairs(point, subject, against) {
            by_run.entry(run).or_default().push(pair);
        }
    }
    let means = |(run, pairs): (u64, Vec<(f64, f64)>)| {
        let (subject, against): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
        Some((
            run,
            (Estimate::of(subject)?.mean, Estimate::of(against)?.mean),
        ))
    };
    by_run.into_iter().filter_map(means).collect()
}

impl Judgement<'_> {
    fn is_ratio(&self) -> bool {
        matches!(self.claim.claimed, Claimed::Ratio(_))
    }

    /// The claim, and which of its rows this is.
    pub fn title(&self) -> String {
        match self.claim.case.as_str() {
            "" => self.claim.text.clone(),
            case => format!("{} ({case})", self.claim.text),
        }
    }

    /// Why it is untestable, what would settle it, and how often the mechanism acted.
    pub fn remarks(&self) -> Vec<String> {
        let is_open = self.finding == Finding::Open && !self.is_quick;
        let outlook = is_open.then(|| match self.runs_to_settle {
            Some(runs) => format!("about {} would settle it", counted(runs, "run")),
            None if self.interval.is_none() => "there is no interval yet".to_owned(),
            None => "more runs are unlikely to settle it; declare a margin".to_owned(),
        });
        let acted = self.claim.mechanism.as_ref().zip(self.acted);
        let acted = acted.map(|(name, mean)| {
            format!("{name}: {} a run", grouped(mean, usize::from(mean < 100.0)))
        });
        [self.obstacle.clone(), outlook, acted]
            .into_iter()
            .flatten()
            .collect()
    }

    /// The unit of [`Self::measured`].
    pub fn unit(&self) -> &str {
        match &self.quantity {
            _ if self.is_ratio() => "times",
            quantity => quantity.as_ref().map_or("", |quantity| quantity.unit),
        }
    }

    /// Such as `higher by 15 %`, `lower by more than elsewhere` or `5 to 20 times`.
    pub fn claimed_text(&self) -> String {
        let (side, by) = match self.claim.claimed {
            Claimed::Ratio([least, most]) => return format!("{least} to {most} times"),
            Claimed::Higher { by } => ("higher", by),
            Claimed::Lower { by } => ("lower", by),
        };
        let percent = by.map(|share| (share * 1e8).round() / 1e6);
        match (percent, self.claim.more_than_at.is_empty()) {
            (None, true) => side.to_owned(),
            (None, false) => format!("{side} by more than elsewhere"),
            (Some(percent), true) => format!("{side} by {percent} %"),
            (Some(percent), false) => format!("{side} by {percent} % more than elsewhere"),
        }
    }

    /// Such as `+1.20 points (-0.30 to +2.70), +5.1 %`.
    pub fn measured_text(&self) -> String {
        let Some(measured) = self.measured else {
            return "no value".to_owned();
        };
        let (factor, unit) = match &self.quantity {
            Some(quantity) if quantity.is_share() && !self.is_ratio() => (100.0, "points"),
            _ => (1.0, self.unit()),
        };
        let ends = self.interval.into_iter().flatten();
        let largest = factor * ends.fold(measured.abs(), |most, end| most.max(end.abs()));
        let decimals = match largest {
            0.0 => 0,
            _ => (2.0 - largest.log10().floor()).clamp(0.0, 4.0) as usize,
        };
        let number = |value: f64| match self.is_ratio() {
            true => grouped(value, decimals),
            false => signed(factor * value, decimals),
        };
        let mut text = format!("{} {unit}", number(measured)).trim_end().to_owned();
        if let Some([low, high]) = self.interval {
            text += &format!(" ({} to {})", number(low), number(high));
        }
        if let Some(relative) = self.relative.filter(|_| !self.is_ratio()) {
            text += &format!(", {} %", signed(100.0 * relative, 1));
        }
        text
    }
}

fn signed(value: f64, decimals: usize) -> String {
    let plus = if value > 0.0 { "+" } else { "" };
    format!("{plus}{}", grouped(value, decimals))
}

/// Such as `2 confirmed, 1 no effect`.
pub fn tally<'a>(judgements: impl IntoIterator<Item = &'a Judgement<'a>>) -> String {
    let findings: Vec<Finding> = judgements.into_iter().map(|j| j.finding).collect();
    let part = |finding: Finding| {
        let count = findings.iter().filter(|&&other| other == finding).count();
        (count > 0).then(|| format!("{count} {}", finding.word()))
    };
    let parts: Vec<String> = Finding::ALL.into_iter().filter_map(part).collect();
    parts.join(", ")
}

/// Such as `2 claims in 3 rows: 2 confirmed, 1 no effect`. Rows of one paper with the same text
/// are one claim.
pub fn overall(studies: &[Study]) -> String {
    let texts = studies.iter().flat_map(|study| {
        let paper = &study.results.paper;
        paper.claims.iter().map(|claim| (&paper.name, &claim.text))
    });
    let claims = counted(texts.collect::<BTreeSet<_>>().len(), "claim");
    let rows: Vec<Judgement> = studies.iter().flat_map(judge_all).collect();
    let from = match studies.iter().any(|study| study.results.paper.is_quick) {
        true => ", from quick runs",
        false => "",
    };
    match rows.len() {
        0 => claims,
        count => format!(
            "{claims} in {}{from}: {}",
            counted(count, "row"),
            tally(&rows)
        ),
    }
}
