//! Judges a paper's claims by the runs.

use std::collections::BTreeMap;

use manet_scenario::paper::{Claim, Claimed};

use crate::quantity::Quantity;
use crate::stats::{Difference, Estimate, Ratio};
use crate::study::Study;
use crate::text::grouped;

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
    quantity: Option<Quantity<'a>>,
}

pub fn judge_all<'a>(study: &Study<'a>) -> Vec<Judgement<'a>> {
    let claims = study.results.paper.claims.iter();
    claims.map(|claim| judge(study, claim)).collect()
}

fn judge<'a>(study: &Study<'a>, claim: &'a Claim) -> Judgement<'a> {
    let is_plain = claim.more_than_at.is_empty();
    let at_points = observations(study, claim, &claim.points);
    let pairs: Vec<(f64, f64)> = if is_plain {
        at_points.into_values().collect()
    } else {
        let elsewhere = observations(study, claim, &claim.more_than_at);
        let gap = |&(subject, against): &(f64, f64)| subject - against;
        let gaps = |(run, pair)| Some((gap(pair), gap(elsewhere.get(run)?)));
        at_points.iter().filter_map(gaps).collect()
    };
    let difference = Difference::of(&pairs);
    let (measured, interval) = match claim.claimed {
        Claimed::Ratio(_) => Ratio::of(&pairs).map(|ratio| (ratio.value, ratio.interval)),
        _ => difference.map(|d| (d.estimate.mean, d.estimate.interval())),
    }
    .unzip();
    let interval = interval.flatten();
    let metric = study.metric(&claim.subject.metric);
    Judgement {
        claim,
        pairs: pairs.len(),
        measured,
        interval,
        relative: difference.and_then(|d| d.relative).filter(|_| is_plain),
        verdict: Verdict::of(claim.claimed, interval),
        quantity: metric.map(|metric| study.metrics[metric]),
    }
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

    /// The unit of [`Self::measured`].
    pub fn unit(&self) -> &str {
        match self.quantity {
            _ if self.is_ratio() => "times",
            quantity => quantity.map_or("", |quantity| quantity.unit),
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
        let (factor, unit) = match self.quantity {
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

/// Such as `2 hold, 0 contradicted, 1 inconclusive`.
pub fn tally<'a>(judgements: impl IntoIterator<Item = &'a Judgement<'a>>) -> String {
    let verdicts: Vec<Verdict> = judgements.into_iter().map(|j| j.verdict).collect();
    let count = |verdict| verdicts.iter().filter(|&&v| v == verdict).count();
    let held = count(Verdict::Holds);
    format!(
        "{held} {}, {} contradicted, {} inconclusive",
        if held == 1 { "holds" } else { "hold" },
        count(Verdict::Contradicted),
        count(Verdict::Inconclusive)
    )
}
