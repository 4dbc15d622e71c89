//! The papers' equations, as pure functions. Each gives a finite result for any finite input.

pub(crate) mod fairness;
pub(crate) mod load;
pub(crate) mod pheromone;

/// `part / whole`, within 0 to 1; zero if there is no whole.
pub(crate) fn share(part: u32, whole: u32) -> f64 {
    if whole == 0 {
        return 0.0;
    }
    (f64::from(part) / f64::from(whole)).min(1.0)
}

#[cfg(test)]
fn assert_close(actual: f64, expected: f64) {
    let tolerance = 1e-9 * expected.abs();
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not {expected}"
    );
}
