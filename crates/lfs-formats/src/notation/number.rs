//! Numbers as people and spreadsheets write them. Nothing is rounded, and nothing is guessed.

use std::fmt::Display;

use lfs_net::{Time, TimeError};

use crate::ReadError;
use crate::error::quoted;

/// The kind of number that a vector holds.
pub(super) trait Number: Copy + Default + PartialEq + Display {
    const HAS_FRACTIONS: bool;

    /// With `decimal_point`, the point in `1.250` is known to separate no thousands.
    fn read(text: &str, decimal_point: bool) -> Result<Self, ReadError>;

    fn plus(self, other: Self) -> Option<Self>;

    /// Whether `text` was meant as a number, be it one that [`read`](Self::read) refuses.
    fn is_meant(text: &str) -> bool {
        let is_fraction = || {
            let (above, below) = text.split_once('/').unwrap_or((text, "1"));
            is_numeric(above.trim_end().trim_start_matches('.')) && is_numeric(below.trim_start())
        };
        is_numeric(text) || (Self::HAS_FRACTIONS && is_fraction())
    }
}

impl Number for u64 {
    const HAS_FRACTIONS: bool = false;

    fn read(text: &str, decimal_point: bool) -> Result<Self, ReadError> {
        if decimal_point && !text.contains(',') { text.parse().or_else(|_| parse_decimal(text)) } else { parse(text) }
    }

    fn plus(self, other: Self) -> Option<Self> {
        self.checked_add(other)
    }
}

impl Number for Time {
    const HAS_FRACTIONS: bool = true;

    fn read(text: &str, decimal_point: bool) -> Result<Self, ReadError> {
        if has_thousands(text) && !(decimal_point && text.contains('.')) {
            return Err(two_marks(text));
        }
        text.replace(',', ".").parse().map_err(|error| {
            let code = if error == TimeError::Overflow { "number-too-large" } else { "bad-number" };
            ReadError::new(code, format!("{} cannot be read: {error}", quoted(text)))
        })
    }

    fn plus(self, other: Self) -> Option<Self> {
        self.checked_add(other)
    }
}

/// Reads `12`, `12.0`, `12,0` or `1.2e1`.
pub(super) fn parse(text: &str) -> Result<u64, ReadError> {
    text.parse().or_else(|_| if has_thousands(text) { Err(two_marks(text)) } else { parse_decimal(text) })
}

fn two_marks(text: &str) -> ReadError {
    ReadError::new("ambiguous-number", format!("{} may have a decimal mark or a thousands separator", quoted(text)))
        .with_hint("write it with digits only, or with more or fewer than three decimals")
}

/// The same where a point is known to be a decimal point, as in JSON.
fn parse_decimal(text: &str) -> Result<u64, ReadError> {
    let refuse = |code, fault: &str| ReadError::new(code, format!("{} {fault}", quoted(text)));
    let Some(Decimal { negative, whole, fraction, exponent }) = Decimal::split(text) else {
        return Err(refuse("bad-number", "is not a number").with_hint("write a whole number, 0 or more, in digits"));
    };
    let digits = format!("{whole}{fraction}");
    let significant = digits.trim_end_matches('0');
    let zeros = i64::from(exponent) + whole.len() as i64 - significant.len() as i64;
    match zeros {
        _ if significant.is_empty() => Ok(0),
        _ if negative => Err(refuse("bad-number", "is negative")),
        ..0 => Err(refuse("bad-number", "is not a whole number")),
        // A spreadsheet shows 123456789012 as 1.23457E+11, and saves what it shows.
        _ if fraction.trim_end_matches('0').len() >= 4 && i64::from(exponent) > fraction.len() as i64 => {
            Err(refuse("ambiguous-number", "looks rounded by a spreadsheet").with_hint("write out all its digits"))
        }
        _ => u32::try_from(zeros)
            .ok()
            .and_then(|zeros| 10u64.checked_pow(zeros)?.checked_mul(significant.parse().ok()?))
            .ok_or_else(|| {
                refuse("number-too-large", "does not fit in 64 bits").with_hint(format!("the most is {}", u64::MAX))
            }),
    }
}

/// Whether `text` was meant as a number, be it one that [`parse`] refuses.
pub(super) fn is_numeric(text: &str) -> bool {
    Decimal::split(text).is_some() || has_thousands(text)
}

/// Whether these are 0, 1, 2… or 1, 2, 3…, as the numbers of rows are.
pub(super) fn counts_up<'a>(texts: impl IntoIterator<Item = &'a str>) -> bool {
    let mut numbers = texts.into_iter().map(|text| text.parse::<u64>().ok());
    let first = numbers.next().flatten().filter(|&first| first <= 1);
    first.is_some_and(|first| numbers.zip(first + 1..).all(|(number, expected)| number == Some(expected)))
}

/// Whether `text` reads as groups of three digits, such as `1,000` or `12.345.678`.
pub(super) fn has_thousands(text: &str) -> bool {
    let mut groups = text.split(['.', ',', '\'', ' ', '\u{a0}', '\u{202f}']).peekable();
    let leads = |first: &str| (1..=3).contains(&first.len()) && !first.starts_with('0') && all_digits(first);
    groups.next().is_some_and(leads)
        && groups.peek().is_some()
        && groups.all(|next| next.len() == 3 && all_digits(next))
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

struct Decimal<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: i32,
}

impl<'a> Decimal<'a> {
    fn split(text: &'a str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(text);
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let negative = text.starts_with(['-', '\u{2212}']);
        let valid = !whole.is_empty() && all_digits(whole) && all_digits(fraction);
        valid.then_some(Self { negative, whole, fraction, exponent: exponent.parse().ok()? })
    }
}
