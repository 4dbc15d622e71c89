//! How long a link will last, judged by its signal.
//!
//! A node knows no threshold in advance. The weakest frame that it has ever decoded stands for the
//! edge of its range, and the scatter between one frame and the next for the depth of fading.

use crate::finite::Finite;

/// The edge lies a little below the weakest frame, so that a steady link there lasts.
const BELOW_WEAKEST_DB: f64 = 0.1;
/// In dB per second: what is assumed of a link that has not shown its slope, and of any under fading.
const UNKNOWN_SLOPE: f64 = -1.0;
const FADING_SLOPE: f64 = -0.8;
/// Under fading a link works well only this many scatters above the edge. A mean of few frames
/// is less certain, and needs more.
const RESERVE: f64 = 0.8;
const RESERVE_FOR_ONE_FRAME: f64 = 0.6;
/// The scatter is a mean over about this many frames.
const SCATTER_FRAMES: u8 = 64;

/// What a node has learnt of its own radio.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Reception {
    weakest_dbm: Option<Finite>,
    /// The mean of how far a frame was from what the one before it predicted.
    scatter_db: Finite,
    frames: u8,
}

/// One link's signal, as the forecast needs it.
pub(super) struct SignalHistory {
    pub latest_dbm: f64,
    pub mean_dbm: f64,
    /// In dB per second, between the latest frames. `None` if all came at nearly one instant.
    pub slope: Option<f64>,
    /// How many frames the mean stands for.
    pub frames: f64,
    pub silence_s: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Forecast {
    /// How much weaker the link may get and still work well.
    pub margin_db: f64,
    /// Seconds until that is used up.
    pub lasts_s: f64,
    /// The margin divided by the scatter; large without fading.
    pub margin_in_scatters: f64,
    /// The link has shown no slope. That is a reason not to prefer it, but none to give it up: where
    /// nodes stand still, the weakest link may be a good one.
    pub is_guess: bool,
}

impl Reception {
    pub fn has_signals(&self) -> bool {
        self.weakest_dbm.is_some()
    }

    pub fn note(&mut self, dbm: f64, expected_dbm: Option<f64>) {
        let weakest = self.weakest_dbm.map_or(dbm, |old| old.get().min(dbm));
        self.weakest_dbm = Some(Finite::new(weakest));
        if let Some(expected) = expected_dbm {
            self.frames = (self.frames + 1).min(SCATTER_FRAMES);
            let old = self.scatter_db.get();
            let step = ((dbm - expected).abs() - old) / f64::from(self.frames);
            self.scatter_db = Finite::new(old + step);
        }
    }

    /// Without fading, the latest frame and the slope predict the link. With it they are noise, and
    /// only the mean counts. `calm` goes from 1 to 0 between the two.
    pub fn forecast(&self, history: &SignalHistory) -> Option<Forecast> {
        let scatter = self.scatter_db.get();
        let calm = 1.0 / (1.0 + (scatter * scatter) * (scatter * scatter));
        let slope = calm * history.slope.unwrap_or(UNKNOWN_SLOPE)
            + (1.0 - calm) * (1.0 - calm) * FADING_SLOPE;
        let level = calm * history.latest_dbm + (1.0 - calm) * history.mean_dbm;
        let edge = self.weakest_dbm?.get() - BELOW_WEAKEST_DB;
        let reserve =
            (1.0 - calm) * scatter * (RESERVE + RESERVE_FOR_ONE_FRAME / history.frames.sqrt());
        let margin_db = level + slope.min(0.0) * history.silence_s - edge - reserve;
        Some(Forecast {
            margin_db,
            lasts_s: margin_db.max(0.0) / (-slope).max(f64::EPSILON),
            is_guess: history.slope.is_none() && calm > 0.5,
            margin_in_scatters: margin_db / scatter.max(f64::EPSILON),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The weakest frame is such that the edge lies at -80 dBm.
    fn reception(scatter_db: f64) -> Reception {
        let mut reception = Reception::default();
        reception.note(-80.0 + BELOW_WEAKEST_DB, None);
        reception.note(-60.0, Some(-60.0 - scatter_db));
        reception
    }

    fn history(slope: Option<f64>, silence_s: f64) -> SignalHistory {
        SignalHistory {
            latest_dbm: -70.0,
            mean_dbm: -60.0,
            slope,
            frames: 9.0,
            silence_s,
        }
    }

    fn calm(slope: Option<f64>, silence_s: f64) -> Forecast {
        reception(0.0).forecast(&history(slope, silence_s)).unwrap()
    }

    fn assert_near(actual: f64, expected: f64) {
        assert!(
            (actual - expected).abs() < 0.05,
            "{actual} is not {expected}"
        );
    }

    #[test]
    fn there_is_none_before_the_first_frame() {
        assert!(Reception::default().forecast(&history(None, 0.0)).is_none());
    }

    #[test]
    fn on_a_calm_channel_the_latest_frame_falls_to_the_edge_at_its_slope() {
        let forecast = calm(Some(-2.0), 0.0);
        assert_near(forecast.margin_db, 10.0);
        assert_near(forecast.lasts_s, 5.0);
        assert!(!forecast.is_guess);
    }

    #[test]
    fn silence_uses_up_the_margin_of_a_weakening_link_only() {
        assert_near(calm(Some(-2.0), 3.0).lasts_s, 2.0);
        assert_eq!(calm(Some(-2.0), 6.0).lasts_s, 0.0);
        assert_near(calm(Some(2.0), 3.0).margin_db, 10.0);
        assert!(calm(Some(2.0), 3.0).lasts_s > 1e9);
    }

    #[test]
    fn without_a_slope_it_is_a_guess_of_one_db_a_second() {
        let forecast = calm(None, 0.0);
        assert_near(forecast.lasts_s, 10.0);
        assert!(forecast.is_guess);
    }

    #[test]
    fn under_fading_the_mean_counts_less_a_reserve_and_the_slope_does_not() {
        for slope in [None, Some(-5.0), Some(5.0)] {
            let forecast = reception(10.0).forecast(&history(slope, 0.0)).unwrap();
            // 20 dB above the edge, less 10 dB x (0.8 + 0.6 / 3), at 0.8 dB a second.
            assert_near(forecast.margin_db, 10.0);
            assert_near(forecast.lasts_s, 12.5);
            assert_near(forecast.margin_in_scatters, 1.0);
            assert!(!forecast.is_guess);
        }
    }
}
