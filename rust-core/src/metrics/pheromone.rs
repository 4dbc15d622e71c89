//! Pheromone and probability: Qiu, Tang and Wang (2025), section 3.1.

use super::share;

/// The least value of a factor of equation 1. A full battery or an empty queue would make it zero.
const FLOOR: f64 = 0.01;
/// Nodes closer than this many metres count as this far apart.
const NEAREST: f64 = 1.0;

/// Equation 1, over any of the factors below.
pub(crate) fn pheromone(factors: &[f64]) -> f64 {
    factors
        .iter()
        .map(|factor| 1.0 / factor.max(FLOOR))
        .product()
}

/// Equation 2. Networks of more than a hundred nodes count as a hundred, which scales all
/// candidates alike and keeps the floor from hiding a difference in hops.
pub(crate) fn hop_factor(hops: u32, network_size: u32) -> f64 {
    f64::from(hops) / f64::from(network_size).clamp(1.0, 1.0 / FLOOR)
}

/// Equation 3.
pub(crate) fn energy_factor(battery_left: f64) -> f64 {
    1.0 - battery_left
}

/// Equation 4.
pub(crate) fn congestion_factor(queue_length: u32, capacity: u32) -> f64 {
    share(queue_length, capacity)
}

/// Equation 5.
pub(crate) fn density_factor(neighbours: u32, network_size: u32) -> f64 {
    1.0 - share(neighbours, network_size)
}

/// The "iteration rule" of section 3.2, which the paper names and does not give.
pub(crate) fn blend(carried: f64, own: f64, rho: f64) -> f64 {
    (1.0 - rho) * carried + rho * own
}

/// The numerator of equation 6, with equation 7, as a logarithm so that no power overflows.
pub(crate) fn log_weight(pheromone: f64, distance: f64, alpha: f64, beta: f64) -> f64 {
    alpha * pheromone.max(f64::MIN_POSITIVE).ln() - beta * distance.max(NEAREST).ln()
}

/// Equation 6: the probability of one candidate among all, itself included.
pub(crate) fn probability(log_weight: f64, all: impl Iterator<Item = f64>) -> f64 {
    let sum: f64 = all.map(|other| (other - log_weight).exp()).sum();
    1.0 / sum.max(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::metrics::assert_close;

    #[test]
    fn equations_1_to_5() {
        let factors = [
            hop_factor(2, 50),
            energy_factor(0.75),
            congestion_factor(10, 50),
            density_factor(10, 50),
        ];
        for (actual, expected) in factors.into_iter().zip([0.04, 0.25, 0.2, 0.8]) {
            assert_close(actual, expected);
        }
        assert_close(pheromone(&factors), 625.0);
    }

    #[test]
    fn a_full_battery_and_an_empty_queue_meet_the_floor() {
        let factors = [0.04, energy_factor(1.0), congestion_factor(0, 50), 0.8];
        assert_close(pheromone(&factors), 312_500.0);
        assert_close(pheromone(&[density_factor(9, 9)]), 100.0);
    }

    #[test]
    fn hops_count_in_a_network_of_any_size() {
        for size in [0, 5, 1000] {
            let at = |hops| pheromone(&[hop_factor(hops, size)]);
            assert_close(at(2) / at(3), 1.5);
        }
    }

    #[test]
    fn the_iteration_rule() {
        assert_close(blend(100.0, 200.0, 0.3), 130.0);
    }

    #[test]
    fn equations_6_and_7() {
        // 400/100 = 4, 100/50 = 2 and 100/200 = 0.5, of 6.5
        let weights =
            [(20.0, 100.0), (10.0, 50.0), (10.0, 200.0)].map(|(t, d)| log_weight(t, d, 2.0, 1.0));
        for (weight, expected) in weights
            .into_iter()
            .zip([8.0 / 13.0, 4.0 / 13.0, 1.0 / 13.0])
        {
            assert_close(probability(weight, weights.into_iter()), expected);
        }
    }

    #[test]
    fn zero_distance_and_extreme_pheromone_give_probabilities() {
        let near = [0.0, 4.0].map(|distance| log_weight(5.0, distance, 2.0, 1.0));
        assert_close(probability(near[0], near.into_iter()), 0.8);
        let extreme = [0.0, f32::MAX.into()].map(|t| log_weight(t, 10.0, 100.0, 1.0));
        assert_eq!(
            extreme.map(|w| probability(w, extreme.into_iter())),
            [0.0, 1.0]
        );
        let none = [0.0; 2].map(|t| log_weight(t, 10.0, 2.0, 1.0));
        assert_close(probability(none[0], none.into_iter()), 0.5);
    }
}
