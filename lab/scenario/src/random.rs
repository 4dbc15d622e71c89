//! Random numbers that are the same in every release and on every platform.
//!
//! ChaCha8 is fixed by its specification. The conversions are written out here, with `libm` for
//! the mathematics, because libraries of distributions change theirs between versions.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use sha2::{Digest, Sha256};
use std::f64::consts::TAU;

/// What a stream decides. The numbers are part of what a seed means.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Purpose {
    Movement = 1,
    Flows = 2,
    Servers = 3,
    Requests = 4,
    Failures = 5,
    Gaps = 6,
    Directions = 7,
    Centres = 8,
    Attackers = 9,
    Phases = 10,
    Shadowing = 11,
}

/// The independent streams of one run.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Streams {
    /// The seed and the run's number, and then a digest of a group's or a class's name.
    key: [u8; 32],
}

impl Streams {
    pub fn new(seed: u32, run: u32) -> Self {
        let key = key_of(u64::from(seed) << 32 | u64::from(run));
        Self { key }
    }

    /// The streams of one group or class. The one called `plain` has those of the run itself.
    pub fn of(mut self, name: &str, plain: &str) -> Self {
        if name != plain {
            self.key[8..].copy_from_slice(&Sha256::digest(name)[..24]);
        }
        self
    }

    /// The stream for `purpose` and one node or flow, counted within its group or class.
    pub fn get(self, purpose: Purpose, index: u32) -> Random {
        let mut random = ChaCha8Rng::from_seed(self.key);
        random.set_stream((purpose as u64) << 32 | u64::from(index));
        Random(random)
    }
}

fn key_of(seed: u64) -> [u8; 32] {
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    key
}

pub(crate) struct Random(ChaCha8Rng);

impl Random {
    /// A stream that no [`Streams`] has, for one event that three numbers name.
    pub fn keyed(numbers: [u64; 3]) -> Self {
        let mut key = [0xff; 32];
        for (part, number) in key.chunks_exact_mut(8).zip(numbers) {
            part.copy_from_slice(&number.to_le_bytes());
        }
        Self(ChaCha8Rng::from_seed(key))
    }

    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::from_seed(key_of(seed)))
    }

    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform in [0, 1).
    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn uniform(&mut self, [low, high]: [f64; 2]) -> f64 {
        low + (high - low) * self.unit()
    }

    /// Uniform in `0..count`, with a bias under 2^-32.
    pub fn below(&mut self, count: u32) -> u32 {
        ((u128::from(self.bits()) * u128::from(count)) >> 64) as u32
    }

    pub fn exponential(&mut self, mean: f64) -> f64 {
        -mean * libm::log(1.0 - self.unit())
    }

    /// Standard normal, by the Box-Muller transform.
    pub fn normal(&mut self) -> f64 {
        self.exponential(2.0).sqrt() * libm::cos(TAU * self.unit())
    }

    /// `0..count` in random order.
    pub fn permutation(&mut self, count: u32) -> Vec<u32> {
        let mut items: Vec<u32> = (0..count).collect();
        for first in 0..count {
            let chosen = first + self.below(count - first);
            items.swap(first as usize, chosen as usize);
        }
        items
    }
}
