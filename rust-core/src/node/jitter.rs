//! Random waits.

use std::hash::{Hash, Hasher};
use std::time::Duration;

use oorandom::Rand32;

/// The router's only source of randomness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Jitter(Rand32);

impl Jitter {
    pub fn new(seed: u64) -> Self {
        Self(Rand32::new(seed))
    }

    pub fn bits(&mut self) -> u32 {
        self.0.rand_u32()
    }

    pub fn up_to(&mut self, longest: Duration) -> Duration {
        if longest.is_zero() {
            return longest;
        }
        longest.mul_f64(self.0.rand_float().into())
    }
}

impl Hash for Jitter {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.state().hash(state);
    }
}
