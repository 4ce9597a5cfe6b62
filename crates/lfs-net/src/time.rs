//! Exact times: a fraction of two 64-bit numbers, never negative.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

/// Why a text is no [`Time`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TimeError {
    /// It is no number.
    #[error("a time is a whole number, a decimal such as 2.5, or a fraction such as 7/2")]
    Malformed,
    /// It is below 0.
    #[error("a time cannot be negative")]
    Negative,
    /// It is a fraction over 0.
    #[error("a time cannot be divided by 0")]
    ZeroDenominator,
    /// Its numerator or denominator needs more than 64 bits.
    #[error("the time is too large, or has too many digits, for 64 bits")]
    Overflow,
}

/// A moment or a length of time, in the net's own unit. Arithmetic is exact, and says when it overflows.
///
/// It is read from `3`, `2.5`, `1e-3` or `7/2`. It prints as a decimal where a short one is exact, else as a fraction;
/// `{:#}` never prints a decimal.
///
/// ```
/// use lfs_net::Time;
///
/// let sum = "2.5".parse::<Time>()?.checked_add("1/3".parse()?).unwrap();
/// assert_eq!(sum.to_string(), "17/6");
/// # Ok::<(), lfs_net::TimeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Time {
    numerator: u64,
    /// At least 1, and without a factor in common with the numerator.
    denominator: u64,
}

impl Time {
    /// No time.
    pub const ZERO: Self = Self { numerator: 0, denominator: 1 };
    /// One unit.
    pub const ONE: Self = Self { numerator: 1, denominator: 1 };

    /// The fraction, unless the denominator is 0 or the lowest terms need more than 64 bits.
    pub fn ratio(numerator: u128, denominator: u128) -> Option<Self> {
        let common = (denominator > 0).then(|| gcd(numerator, denominator))?;
        let (numerator, denominator) = ((numerator / common).try_into(), (denominator / common).try_into());
        Some(Self { numerator: numerator.ok()?, denominator: denominator.ok()? })
    }

    /// The numerator in lowest terms.
    pub fn numerator(self) -> u64 {
        self.numerator
    }

    /// The denominator in lowest terms; 1 for a whole time.
    pub fn denominator(self) -> u64 {
        self.denominator
    }

    /// Whether it is 0.
    pub fn is_zero(self) -> bool {
        self.numerator == 0
    }

    /// A close floating-point number, for pictures and percentages.
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    /// The sum, unless it overflows.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let (left, right, denominator) = self.over_one_denominator(other);
        Self::ratio(left.checked_add(right)?, denominator)
    }

    /// The difference, unless it is negative or overflows.
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        let (left, right, denominator) = self.over_one_denominator(other);
        Self::ratio(left.checked_sub(right)?, denominator)
    }

    /// The product, unless it overflows.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        Self::ratio(wide(self.numerator, other.numerator), wide(self.denominator, other.denominator))
    }

    /// The quotient, unless `other` is 0 or it overflows.
    pub fn checked_div(self, other: Self) -> Option<Self> {
        Self::ratio(wide(self.numerator, other.denominator), wide(self.denominator, other.numerator))
    }

    fn over_one_denominator(self, other: Self) -> (u128, u128, u128) {
        if self.denominator == other.denominator {
            return (self.numerator.into(), other.numerator.into(), self.denominator.into());
        }
        let denominator = wide(self.denominator, other.denominator);
        (wide(self.numerator, other.denominator), wide(other.numerator, self.denominator), denominator)
    }
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b > 1 {
        (a, b) = (b, a % b);
    }
    if b == 1 { 1 } else { a }
}

impl Default for Time {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<u64> for Time {
    fn from(whole: u64) -> Self {
        Self { numerator: whole, denominator: 1 }
    }
}

impl Ord for Time {
    fn cmp(&self, other: &Self) -> Ordering {
        wide(self.numerator, other.denominator).cmp(&wide(other.numerator, self.denominator))
    }
}

impl PartialOrd for Time {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MILLION: u64 = 1_000_000;
        let Self { numerator, denominator } = *self;
        if denominator == 1 {
            f.pad(&numerator.to_string())
        } else if MILLION.is_multiple_of(denominator) && !f.alternate() {
            let millionths = numerator % denominator * (MILLION / denominator);
            f.pad(format!("{}.{millionths:06}", numerator / denominator).trim_end_matches('0'))
        } else {
            f.pad(&format!("{numerator}/{denominator}"))
        }
    }
}

impl FromStr for Time {
    type Err = TimeError;

    fn from_str(text: &str) -> Result<Self, TimeError> {
        let text = text.trim();
        let (negative, digits) = match text.strip_prefix(['-', '−']) {
            Some(rest) => (true, rest),
            None => (false, text.strip_prefix('+').unwrap_or(text)),
        };
        let time = match digits.split_once('/') {
            None => decimal(digits),
            Some((above, below)) => match (decimal(above.trim_end())?, decimal(below.trim_start())?) {
                (_, Self::ZERO) => Err(TimeError::ZeroDenominator),
                (above, below) => above.checked_div(below).ok_or(TimeError::Overflow),
            },
        };
        match time {
            Ok(Self::ZERO) | Err(TimeError::Malformed) => time,
            _ if negative => Err(TimeError::Negative),
            _ => time,
        }
    }
}

/// Digits, with or without a point and an exponent.
fn decimal(text: &str) -> Result<Time, TimeError> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let digits = format!("{whole}{fraction}");
    if !is_number(&digits) || !is_number(exponent.strip_prefix(['+', '-']).unwrap_or(exponent)) {
        return Err(TimeError::Malformed);
    }
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Ok(Time::ZERO);
    }
    let exact = || {
        let number: u128 = significant.parse().ok()?;
        let zeros = (digits.len() - significant.len()) as i64;
        let shift = i64::from(exponent.parse::<i32>().ok()?) + zeros - fraction.len() as i64;
        let power = 10u128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
        if shift < 0 { Time::ratio(number, power) } else { Time::ratio(number.checked_mul(power)?, 1) }
    };
    exact().ok_or(TimeError::Overflow)
}

/// The times of a net.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timing {
    pub(crate) durations: Times,
    pub(crate) holds: Times,
    pub(crate) unit: String,
}

/// A time for each node of a kind. It takes no room while all are 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Times(Vec<Time>);

impl Times {
    pub(crate) fn get(&self, index: usize) -> Time {
        self.0.get(index).copied().unwrap_or_default()
    }

    pub(crate) fn set(&mut self, index: usize, time: Time) {
        if index < self.0.len() {
            self.0[index] = time;
        } else if !time.is_zero() {
            self.0.resize(index, Time::ZERO);
            self.0.push(time);
        }
    }

    pub(crate) fn any(&self) -> bool {
        self.0.iter().any(|time| !time.is_zero())
    }
}
