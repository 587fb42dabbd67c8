//! Unbounded integers.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::{fmt, str::FromStr, sync::Arc};

/// An integer of any size. One that fits in 64 bits needs no allocation, and a clone is O(1).
///
/// ```
/// use spa_lang::Int;
///
/// let big = Int::from(i64::MAX) + Int::ONE;
/// assert_eq!(big.to_string(), "9223372036854775808");
/// assert_eq!(Int::from(-7).checked_div(&Int::from(2)), Some(Int::from(-3)));
/// assert_eq!(Int::from(-7).div_floor(&Int::from(2)), Int::from(-4));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// A value that fits in `Small` is never `Big`, so equal numbers are equal structurally.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<IBig>),
}

#[cold]
fn big_bits(big: &IBig) -> usize {
    big.unsigned_abs().bit_len()
}

impl Int {
    /// 0.
    pub const ZERO: Self = Self(Repr::Small(0));
    /// 1.
    pub const ONE: Self = Self(Repr::Small(1));

    /// Whether it is 0, which as a condition is false.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    /// Whether it is less than 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        *self < Self::ZERO
    }

    /// Whether it is more than 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        *self > Self::ZERO
    }

    /// The magnitude.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The number of bits in the magnitude.
    #[inline]
    pub fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(small) => (u64::BITS - small.unsigned_abs().leading_zeros()) as usize,
            Repr::Big(big) => big_bits(big),
        }
    }

    /// 2 to the power of `exponent`.
    pub fn power_of_two(exponent: usize) -> Self {
        Self::from_big(IBig::ONE << exponent)
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Repr::Small(small) => Some(i128::from(*small)),
            Repr::Big(big) => i128::try_from(&**big).ok(),
        }
    }

    /// The quotient, rounded toward zero. `None` if `divisor` is 0.
    #[inline]
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_div, |a, b| a / b))
    }

    /// The remainder of [`checked_div`](Self::checked_div), which has the sign of `self`.
    #[inline]
    pub fn checked_rem(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_rem, |a, b| a % b))
    }

    /// The quotient, rounded down.
    ///
    /// # Panics
    ///
    /// If `divisor` is 0.
    #[must_use]
    pub fn div_floor(&self, divisor: &Self) -> Self {
        let quotient = self.checked_div(divisor).expect("the divisor is zero");
        let rounded_up =
            self.is_negative() != divisor.is_negative() && &quotient * divisor != *self;
        if rounded_up { quotient - Self::ONE } else { quotient }
    }

    /// The quotient, rounded up. Panics as [`div_floor`](Self::div_floor) does.
    #[must_use]
    pub fn div_ceil(&self, divisor: &Self) -> Self {
        -(-self).div_floor(divisor)
    }

    /// The greatest common divisor, which is never negative. That of 0 and 0 is 0.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while let Some(remainder) = a.checked_rem(&b) {
            (a, b) = (b, remainder);
        }
        a.abs()
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(&IBig, &IBig) -> IBig,
    ) -> Self {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Self(Repr::Small(result));
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Self, big: fn(&IBig, &IBig) -> IBig) -> Self {
        Self::from_big(big(&self.to_big(), &other.to_big()))
    }

    #[cold]
    fn compare_big(&self, other: &Self) -> Ordering {
        self.to_big().cmp(&other.to_big())
    }

    fn to_big(&self) -> Cow<'_, IBig> {
        match &self.0 {
            Repr::Small(small) => Cow::Owned(IBig::from(*small)),
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    fn from_big(big: IBig) -> Self {
        Self(i64::try_from(&big).map_or_else(|_| Repr::Big(Arc::new(big)), Repr::Small))
    }
}

macro_rules! operator {
    ($operator:ident, $method:ident, $checked:ident) => {
        impl $operator for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: Self) -> Int {
                self.combine(other, i64::$checked, |a, b| a.$method(b))
            }
        }

        impl $operator for Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: Self) -> Int {
                (&self).$method(&other)
            }
        }
    };
}

operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.compare_big(other),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

macro_rules! from_primitive {
    ($($primitive:ty)*) => {$(
        impl From<$primitive> for Int {
            #[inline]
            fn from(value: $primitive) -> Self {
                let wide = i128::from(value);
                i64::try_from(wide).map_or_else(|_| Self::from_big(IBig::from(wide)), |small| Self(Repr::Small(small)))
            }
        }
    )*};
}

from_primitive!(bool i8 u8 i16 u16 i32 u32 i64 u64 i128);

/// Why a text is not an [`Int`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseIntError {
    /// It is not an optional sign and decimal digits.
    #[error("not a decimal integer")]
    NotDecimal,
    /// It has more than [`INTEGER_BITS`](crate::limits::INTEGER_BITS) bits.
    #[error("larger than the limit of 2^20 bits for an integer")]
    TooLarge,
}

impl FromStr for Int {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        if let Ok(small) = text.parse() {
            return Ok(Self(Repr::Small(small)));
        }
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseIntError::NotDecimal);
        }
        // A digit carries more than three bits, so a huge text is refused without converting it.
        if digits.trim_start_matches('0').len() > crate::limits::INTEGER_BITS / 3 {
            return Err(ParseIntError::TooLarge);
        }
        let value = Self::from_big(text.parse().map_err(|_| ParseIntError::NotDecimal)?);
        if value.bits() > crate::limits::INTEGER_BITS {
            Err(ParseIntError::TooLarge)
        } else {
            Ok(value)
        }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => small.fmt(f),
            Repr::Big(big) => big.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
