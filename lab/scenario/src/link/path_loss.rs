//! What a signal loses over a distance in the open.
//!
//! The channel uses ns-3's models. These are their formulas, for all that must know a link without
//! a simulation, and a test compares the two.

use crate::model::{Propagation, Radio};
use std::f64::consts::PI;

/// That of ns-2's classic radio, in metres.
pub const ANTENNA_HEIGHT: f64 = 1.5;
pub const SPEED_OF_LIGHT: f64 = 299_792_458.0;
/// Metres. No two nodes are further apart.
const FURTHEST: f64 = 1e8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PathLoss {
    pub law: Propagation,
    pub exponent: f64,
    pub carrier_hz: f64,
}

impl PathLoss {
    pub fn of(radio: &Radio) -> Self {
        Self {
            law: radio.propagation,
            exponent: radio.path_loss_exponent,
            carrier_hz: radio.carrier_hz(),
        }
    }

    fn wavelength(&self) -> f64 {
        SPEED_OF_LIGHT / self.carrier_hz
    }

    /// That of free space, to a hundredth of a dB. Log-distance starts from it.
    pub fn at_one_metre(&self) -> f64 {
        (2000.0 * (4.0 * PI / self.wavelength()).log10()).round() / 100.0
    }

    /// In dB.
    pub fn over(&self, metres: f64) -> f64 {
        let free_space = || 20.0 * (4.0 * PI * metres / self.wavelength()).log10();
        let crossover = 4.0 * PI * ANTENNA_HEIGHT * ANTENNA_HEIGHT / self.wavelength();
        match self.law {
            Propagation::Friis => free_space().max(0.0),
            Propagation::LogDistance => {
                self.at_one_metre() + 10.0 * self.exponent * metres.max(1.0).log10()
            }
            Propagation::TwoRayGround if metres <= 0.5 => 0.0,
            Propagation::TwoRayGround if metres <= crossover => free_space(),
            Propagation::TwoRayGround => 40.0 * (metres / ANTENNA_HEIGHT).log10(),
        }
    }

    /// The greatest distance over which the loss is at most `db`.
    pub fn distance_for(&self, db: f64) -> f64 {
        let (mut near, mut far) = (0.0, FURTHEST);
        for _ in 0..64 {
            let middle = f64::midpoint(near, far);
            *(if self.over(middle) <= db {
                &mut near
            } else {
                &mut far
            }) = middle;
        }
        near
    }
}
