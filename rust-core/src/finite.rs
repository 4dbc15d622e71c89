//! The only kind of float that tables and packets hold.

use std::hash::{Hash, Hasher};

/// A 32-bit float that is neither NaN nor infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Finite(f32);

impl Finite {
    /// The nearest finite value; zero for NaN.
    pub fn new(value: f64) -> Self {
        let nearest = value.clamp(f32::MIN.into(), f32::MAX.into()) as f32;
        // Negative zero equals zero, so it must hash like it.
        if nearest.is_nan() || nearest == 0.0 {
            return Self(0.0);
        }
        Self(nearest)
    }

    /// The value.
    pub fn get(self) -> f64 {
        self.0.into()
    }

    pub(crate) fn to_bits(self) -> u32 {
        self.0.to_bits()
    }
}

impl Eq for Finite {}

impl Hash for Finite {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_bits().hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::Finite;

    #[test]
    fn nothing_infinite_or_undefined_gets_in() {
        assert_eq!(Finite::new(f64::NAN).get(), 0.0);
        assert_eq!(Finite::new(f64::INFINITY).get(), f64::from(f32::MAX));
        assert_eq!(Finite::new(-1e300).get(), f64::from(f32::MIN));
        assert_eq!(Finite::new(-0.0).to_bits(), 0);
    }
}
