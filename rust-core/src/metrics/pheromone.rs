//! Pheromone and probability: Qiu, Tang and Wang (2025), section 3.1.

use super::share;

/// The least value of a factor of equation 1, which a full battery would make zero. It is far less
/// than one frame takes from a battery, so it hides no difference between nodes.
const FLOOR: f64 = 1e-9;
/// An empty queue would make its factor zero, too. It counts as holding this many packets.
const EMPTY_QUEUE: f64 = 0.5;
/// Nodes closer than this many metres count as this far apart.
const NEAREST: f64 = 1.0;

/// Equation 1, over any of the factors below.
pub(crate) fn pheromone(factors: &[f64]) -> f64 {
    factors
        .iter()
        .map(|factor| 1.0 / factor.max(FLOOR))
        .product()
}

/// Equation 2.
pub(crate) fn hop_factor(hops: u32, network_size: u32) -> f64 {
    f64::from(hops) / f64::from(network_size.max(1))
}

/// Equation 3.
pub(crate) fn energy_factor(battery_left: f64) -> f64 {
    1.0 - battery_left
}

/// Equation 4.
pub(crate) fn congestion_factor(queue_length: u32, capacity: u32) -> f64 {
    share(queue_length, capacity).max(EMPTY_QUEUE / f64::from(capacity.max(1)))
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

/// Equation 6 for one candidate over that for another. Their common denominator cancels.
pub(crate) fn probability_ratio(log_weight: f64, other: f64) -> f64 {
    (log_weight - other).exp()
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
    fn a_full_battery_and_an_empty_queue_give_a_finite_pheromone() {
        let factors = [0.04, energy_factor(1.0), congestion_factor(0, 50), 0.8];
        assert_close(pheromone(&factors), 3.125e12);
        assert_close(pheromone(&[density_factor(9, 9)]), 1e9);
    }

    #[test]
    fn the_first_frames_and_the_first_queued_packet_make_a_difference() {
        let used = |joules: f64| pheromone(&[energy_factor(1.0 - joules / 256.0)]);
        assert_close(used(0.125) / used(0.25), 2.0);
        for capacity in [50, 500] {
            let queued = |length| pheromone(&[congestion_factor(length, capacity)]);
            assert_close(queued(0) / queued(1), 2.0);
        }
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
        for (weight, expected) in weights.into_iter().zip([1.0, 0.5, 0.125]) {
            assert_close(probability_ratio(weight, weights[0]), expected);
        }
    }

    #[test]
    fn zero_distance_and_extreme_pheromone_can_be_compared() {
        let ratio = |[one, other]: [f64; 2]| probability_ratio(one, other);
        assert_close(
            ratio([4.0, 0.0].map(|d| log_weight(5.0, d, 2.0, 1.0))),
            0.25,
        );
        let extreme = [0.0, f32::MAX.into()].map(|t| log_weight(t, 10.0, 100.0, 1.0));
        assert_eq!(ratio(extreme), 0.0);
        assert_close(ratio([0.0; 2].map(|t| log_weight(t, 10.0, 2.0, 1.0))), 1.0);
    }
}
