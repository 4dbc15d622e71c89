//! Means with Student t intervals, from one observation per run.

use distrs::StudentsT;

/// The share of intervals that hold the true mean.
const CONFIDENCE: f64 = 0.95;
/// A difference with a p-value below this is taken as real.
pub const SIGNIFICANCE: f64 = 0.05;

fn critical_value(n: usize) -> f64 {
    StudentsT::ppf(0.5 + CONFIDENCE / 2.0, (n - 1) as f64)
}

/// The width of an interval from `more` observations, as a share of that from `n`, which is above 1.
pub fn narrowing(n: usize, more: usize) -> f64 {
    critical_value(more) / critical_value(n) * (n as f64 / more as f64).sqrt()
}

/// Corrects p-values for their number (Holm, 1979), and keeps their order.
pub fn holm(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut corrected, mut highest) = (values.to_vec(), 0.0_f64);
    for (rank, &place) in order.iter().enumerate() {
        highest = highest.max(values[place] * (values.len() - rank) as f64);
        corrected[place] = highest.min(1.0);
    }
    corrected
}

/// The mean of a sample and how well it is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub n: usize,
    pub mean: f64,
    /// The sample standard deviation. One observation has none.
    pub deviation: Option<f64>,
    /// Half the width of the interval.
    pub margin: Option<f64>,
}

impl Estimate {
    /// `None` for an empty sample.
    pub fn of(sample: impl IntoIterator<Item = f64>) -> Option<Self> {
        // Welford's update: equal observations give their own value and exactly no spread.
        let (mut n, mut mean, mut squares) = (0_usize, 0.0, 0.0);
        for value in sample {
            n += 1;
            let step = value - mean;
            mean += step / n as f64;
            squares += step * (value - mean);
        }
        let freedom = n.checked_sub(1)? as f64;
        let deviation = (n > 1).then(|| (squares / freedom).sqrt());
        let margin = deviation.map(|s| critical_value(n) * s / (n as f64).sqrt());
        Some(Self {
            n,
            mean,
            deviation,
            margin,
        })
    }

    pub fn low(&self) -> Option<f64> {
        self.margin.map(|margin| self.mean - margin)
    }

    pub fn high(&self) -> Option<f64> {
        self.margin.map(|margin| self.mean + margin)
    }

    pub fn interval(&self) -> Option<[f64; 2]> {
        Some([self.low()?, self.high()?])
    }

    /// Of the two-sided t test against a mean of zero. One observation has none.
    pub fn p_value(&self) -> Option<f64> {
        let t = self.mean.abs() / self.deviation? * (self.n as f64).sqrt();
        Some(match t {
            _ if self.mean == 0.0 => 1.0,
            f64::INFINITY => 0.0,
            _ => 2.0 * StudentsT::cdf(-t, (self.n - 1) as f64),
        })
    }

    /// The same estimate in a unit that is `factor` times smaller.
    pub fn scaled(self, factor: f64) -> Self {
        Self {
            n: self.n,
            mean: self.mean * factor,
            deviation: self.deviation.map(|value| value * factor),
            margin: self.margin.map(|value| value * factor),
        }
    }

    /// Where the interval lies.
    pub fn side(&self) -> Side {
        match (self.low(), self.high()) {
            (Some(low), _) if low > 0.0 => Side::Above,
            (_, Some(high)) if high < 0.0 => Side::Below,
            _ => Side::Unclear,
        }
    }
}

/// An interval's place relative to zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
    /// It holds zero, or there is no interval.
    Unclear,
}

/// One protocol minus another, run by run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    pub estimate: Estimate,
    /// The mean difference over the other protocol's mean in the same runs, unless that is zero.
    pub relative: Option<f64>,
}

impl Difference {
    /// From pairs of a value and the reference's value in the same run.
    pub fn of(pairs: &[(f64, f64)]) -> Option<Self> {
        let estimate = Estimate::of(pairs.iter().map(|(value, reference)| value - reference))?;
        let base = pairs.iter().map(|pair| pair.1).sum::<f64>() / pairs.len() as f64;
        let relative = Some(estimate.mean / base.abs()).filter(|share| share.is_finite());
        Some(Self { estimate, relative })
    }
}

/// The mean of one protocol over that of another in the same runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ratio {
    pub value: f64,
    /// There is none if the denominator's own interval holds zero.
    pub interval: Option<[f64; 2]>,
}

impl Ratio {
    /// The interval is Fieller's (1954): every r for which that of a − r·b holds zero.
    pub fn of(pairs: &[(f64, f64)]) -> Option<Self> {
        let a = Estimate::of(pairs.iter().map(|pair| pair.0))?;
        let b = Estimate::of(pairs.iter().map(|pair| pair.1))?;
        let sum = Estimate::of(pairs.iter().map(|pair| pair.0 + pair.1))?;
        let value = Some(a.mean / b.mean).filter(|value| value.is_finite())?;
        let interval = || {
            let [aa, bb] = [a.margin?.powi(2), b.margin?.powi(2)];
            let ab = (sum.margin?.powi(2) - aa - bb) / 2.0;
            let (square, linear) = (b.mean.powi(2) - bb, a.mean * b.mean - ab);
            let root = (linear.powi(2) - square * (a.mean.powi(2) - aa))
                .max(0.0)
                .sqrt();
            (square > 0.0).then(|| [(linear - root) / square, (linear + root) / square])
        };
        Some(Self {
            value,
            interval: interval(),
        })
    }
}
