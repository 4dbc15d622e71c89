//! A loss that is normal in dB and depends on the places of a link's two ends.
//!
//! When one end moves by d, the correlation falls to exp(-d / distance) (Gudmundson, 1991). The
//! field is a sum of waves over both ends (Wang, Tameh and Nix, 2008), so it needs no map.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use std::array::from_fn;
use std::f64::consts::TAU;

const WAVES: usize = 64;

/// One random field, with a deviation of 1 and a distance of 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Shadowing {
    /// In turns for each unit of length: by end, by axis and by wave.
    frequencies: Box<[[[f64; WAVES]; 3]; 2]>,
    phases: [f64; WAVES],
}

impl Shadowing {
    /// The field is cut off at so many deviations, so that a link has a greatest length.
    pub const LIMIT: f64 = 3.0;
    /// In metres.
    pub const USUAL_DISTANCE: f64 = 50.0;

    pub fn new(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        // Never 0 or 1.
        let mut unit = move || ((random.next_u64() >> 12) as f64 + 0.5) / (1u64 << 52) as f64;
        let phases = from_fn(|_| unit());
        let mut normal = || (-2.0 * libm::log(unit())).sqrt() * libm::cos(TAU * unit());
        // The spectrum of an exponential correlation is the Cauchy distribution: normal numbers,
        // all divided by another.
        let frequencies = Box::new(from_fn(|_| {
            let divisors: [f64; WAVES] = from_fn(|_| TAU * normal());
            from_fn(|_| divisors.map(|divisor| normal() / divisor))
        }));
        Self {
            frequencies,
            phases,
        }
    }

    /// In the unit of `deviation`. It is negative for half of all links.
    pub fn loss(&self, a: [f64; 3], b: [f64; 3], deviation: f64, distance: f64) -> f64 {
        let [a, b] = [a, b].map(|place| place.map(|metres| metres / distance));
        // The two sums are alike where the ends are close, which would raise the deviation there.
        let likeness = libm::exp(-2.0 * crate::distance(a, b));
        let sum = (self.sum(a, b) + self.sum(b, a)) / (WAVES as f64 * (1.0 + likeness)).sqrt();
        deviation * sum.clamp(-Self::LIMIT, Self::LIMIT)
    }

    fn sum(&self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let [[ax, ay, az], [bx, by, bz]] = &*self.frequencies;
        let waves: [f64; WAVES] = from_fn(|i| {
            let of_a = ax[i] * a[0] + ay[i] * a[1] + az[i] * a[2];
            let of_b = bx[i] * b[0] + by[i] * b[1] + bz[i] * b[2];
            cos_of_turns(self.phases[i] + of_a + of_b)
        });
        waves.iter().sum()
    }
}

/// Right to 0.0002, by Taylor's series. The library's cosine would double the time of a run.
fn cos_of_turns(turns: f64) -> f64 {
    // Adding this leaves no bit for a fraction, and so rounds.
    const ROUNDS: f64 = (3u64 << 51) as f64;
    let x = TAU * (0.25 - (turns - ((turns + ROUNDS) - ROUNDS)).abs());
    let square = x * x;
    x * (1.0 - square * (1.0 / 6.0 - square * (1.0 / 120.0 - square * (1.0 / 5040.0))))
}
