//! The formulas behind the metrics. Each gives `None` where its value is undefined.

pub(crate) fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let add = |(sum, count), value| (sum + value, count + 1.0);
    let (sum, count) = values.into_iter().fold((0.0, 0.0), add);
    ratio(sum, count)
}

/// The standard deviation of a whole population.
pub(crate) fn deviation(values: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    let centre = mean(values.clone())?;
    mean(values.map(|value| (value - centre).powi(2))).map(f64::sqrt)
}

/// Interpolates between ranks, as R and NumPy do by default.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> Option<f64> {
    let rank = share * sorted.len().checked_sub(1)? as f64;
    let (below, above) = (sorted[rank as usize], sorted[rank.ceil() as usize]);
    Some(below + (above - below) * rank.fract())
}

/// The fairness index of Jain, Chiu and Hawe (1984): 1 if all are equal, 1/n if one has all.
pub(crate) fn jain(values: impl Iterator<Item = u64> + Clone) -> Option<f64> {
    let values = values.map(|value| value as f64);
    let mean_square = mean(values.clone().map(|value| value * value))?;
    ratio(mean(values)?.powi(2), mean_square)
}

/// The mean absolute difference between consecutive delays of a flow at a receiver.
#[derive(Default)]
pub(crate) struct Jitter {
    latest: std::collections::BTreeMap<[u32; 2], f64>,
    sum: f64,
    count: f64,
}

impl Jitter {
    /// A flow's packets must come in the order of their sending.
    pub fn add(&mut self, flow_and_receiver: [u32; 2], delay: f64) {
        if let Some(before) = self.latest.insert(flow_and_receiver, delay) {
            self.sum += (delay - before).abs();
            self.count += 1.0;
        }
    }

    pub fn mean(&self) -> Option<f64> {
        ratio(self.sum, self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn jitter(delays: impl Iterator<Item = (u32, f64)>) -> Option<f64> {
        let mut jitter = Jitter::default();
        delays.for_each(|(flow, delay)| jitter.add([flow, 0], delay));
        jitter.mean()
    }

    #[test]
    fn values_match_those_worked_out_on_paper() {
        assert_eq!(mean([1.0, 2.0, 6.0]), Some(3.0));
        assert_eq!(deviation([1.0, 1.0, 7.0, 7.0].into_iter()), Some(3.0));
        assert_eq!(quantile(&[1.0, 2.0, 4.0, 9.0], 0.5), Some(3.0));
        assert_eq!(quantile(&[0.0, 10.0, 30.0], 0.75), Some(20.0));
        assert_eq!(quantile(&[7.0], 0.95), Some(7.0));
        assert_eq!(jain([5, 5, 5].into_iter()), Some(1.0));
        assert_eq!(jain([8, 0, 0, 0].into_iter()), Some(0.25));
        assert_eq!(jain([1, 3].into_iter()), Some(0.8));
        let delays = [(0, 10.0), (1, 500.0), (0, 14.0), (1, 499.0), (0, 13.0)];
        assert_eq!(jitter(delays.into_iter()), Some(2.0));
    }

    #[test]
    fn undefined_values_are_absent() {
        assert_eq!(mean([]), None);
        assert_eq!(quantile(&[], 0.5), None);
        assert_eq!(jain([0, 0].into_iter()), None);
        assert_eq!(jitter([(0, 1.0), (1, 2.0)].into_iter()), None);
    }
}
