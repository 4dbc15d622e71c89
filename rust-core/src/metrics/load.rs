//! How busy a node is: Zhao, Zhang and Liu (2021), section 2.1.

use std::time::Duration;

use super::share;

/// Equation 1.
pub(crate) fn density(neighbours: u32, network_size: u32) -> f64 {
    share(neighbours, network_size)
}

/// Equation 2.
pub(crate) fn queue_use(length: u32, capacity: u32) -> f64 {
    share(length, capacity)
}

/// Equation 3, with `q = 1 - p`.
pub(crate) fn request_delay(t: Duration, p: f64, density: f64, queue_use: f64) -> Duration {
    t.mul_f64(p * density + (1.0 - p) * queue_use)
}

#[cfg(test)]
mod tests {
    use super::*;

    const T: Duration = Duration::from_millis(50);

    #[test]
    fn equations_1_and_2() {
        assert_eq!(density(8, 64), 0.125);
        assert_eq!(queue_use(20, 50), 0.4);
        assert_eq!(queue_use(0, 50), 0.0);
    }

    #[test]
    fn a_missing_or_exceeded_whole_stays_in_range() {
        assert_eq!(queue_use(7, 0), 0.0);
        assert_eq!(density(70, 64), 1.0);
    }

    #[test]
    fn equation_3() {
        // 50 ms x (0.0625 + 0.2), and 50 ms x (0.1 + 0.08)
        assert_eq!(
            request_delay(T, 0.5, 0.125, 0.4),
            Duration::from_micros(13_125)
        );
        assert_eq!(request_delay(T, 0.8, 0.125, 0.4), Duration::from_millis(9));
        assert_eq!(request_delay(T, 0.5, 1.0, 1.0), T);
        assert_eq!(request_delay(T, 0.5, 0.0, 0.0), Duration::ZERO);
        assert_eq!(request_delay(Duration::ZERO, 0.5, 1.0, 1.0), Duration::ZERO);
    }
}
