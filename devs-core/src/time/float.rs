//! `f64` as a time.

use super::text::{self, ParseTimeError};
use super::{Encoding, Key, NEVER, Rounding, Time};

/// Added to every key, so that infinity's is `NEVER`.
const SHIFT: Key = NEVER - f64::INFINITY.to_bits().cast_signed();

/// Turns sign and magnitude into two's complement, and back. Both zeros become 0.
#[inline(always)]
fn flip(bits: i64) -> i64 {
    if bits < 0 { i64::MIN.wrapping_sub(bits) } else { bits }
}

impl Time for f64 {
    const ZERO: Self = 0.0;
    const INFINITY: Self = f64::INFINITY;

    #[inline]
    fn as_f64(self) -> f64 {
        self
    }

    #[inline]
    fn from_f64(seconds: f64, _: Rounding) -> Self {
        seconds
    }

    fn parse(text: &str) -> Result<Self, ParseTimeError> {
        text::parse_float(text)
    }
}

impl Encoding for f64 {
    const EXPONENT: Option<i32> = None;

    #[inline(always)]
    fn key(self) -> Key {
        flip(self.to_bits().cast_signed()).wrapping_add(SHIFT)
    }

    #[inline(always)]
    fn from_key(key: Key) -> Self {
        f64::from_bits(flip(key.wrapping_sub(SHIFT)).cast_unsigned())
    }

    #[inline(always)]
    fn rough(self) -> f64 {
        self
    }

    #[inline(always)]
    fn raw(self) -> u64 {
        self.to_bits()
    }

    #[inline(always)]
    fn from_raw(raw: u64) -> Self {
        f64::from_bits(raw)
    }

    #[inline(always)]
    fn is_number(&self) -> bool {
        !self.is_nan()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_keep_the_order_and_the_value() {
        let times = [f64::NEG_INFINITY, f64::MIN, -1.5, -5e-324, 0.0, 5e-324, 1.0, f64::MAX, f64::INFINITY];
        assert!(times.windows(2).all(|pair| pair[0].key() < pair[1].key()));
        assert!(times.iter().all(|time| f64::from_key(time.key()) == *time));
        assert_eq!((-0.0).key(), 0.0.key());
        assert_eq!(f64::INFINITY.key(), NEVER);
    }
}
