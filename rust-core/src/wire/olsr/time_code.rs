//! A span in one byte, as in the fields Vtime and Htime (RFC 3626 section 18.3).

use std::time::Duration;

/// The RFC's C, divided by the mantissa's 16 steps.
const STEP_NANOS: u64 = 1_000_000_000 / 16 / 16;

/// The mantissa is in the upper four bits, and the exponent in the lower four.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimeCode(pub u8);

impl TimeCode {
    pub const LONGEST: Duration = Self(u8::MAX).span();

    /// Rounds up, but not beyond [`LONGEST`](Self::LONGEST).
    pub fn at_least(span: Duration) -> Self {
        let steps = span.min(Self::LONGEST).as_nanos() as u64;
        let steps = steps.div_ceil(STEP_NANOS).max(16);
        let exponent = steps.ilog2() - 4;
        match steps.div_ceil(1 << exponent) - 16 {
            16 => Self(exponent as u8 + 1),
            mantissa => Self((mantissa << 4) as u8 | exponent as u8),
        }
    }

    pub const fn span(self) -> Duration {
        let (mantissa, exponent) = (self.0 as u64 >> 4, self.0 & 0x0f);
        Duration::from_nanos((STEP_NANOS * (16 + mantissa)) << exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_examples_of_the_rfc_get_their_codes() {
        let code = |seconds| TimeCode::at_least(Duration::from_secs(seconds)).0;
        assert_eq!([2, 6, 15, 30].map(code), [0x05, 0x86, 0xe7, 0xe8]);
        assert_eq!([0, 3968, 1_000_000].map(code), [0x00, 0xff, 0xff]);
    }

    #[test]
    fn a_span_gets_the_shortest_code_that_is_long_enough() {
        let mut codes: Vec<_> = (0..=u8::MAX).map(TimeCode).collect();
        codes.sort_by_key(|code| code.span());
        for pair in codes.windows(2) {
            let span = pair[0].span();
            assert_eq!(TimeCode::at_least(span), pair[0]);
            assert_eq!(TimeCode::at_least(span + Duration::from_nanos(1)), pair[1]);
        }
    }
}
