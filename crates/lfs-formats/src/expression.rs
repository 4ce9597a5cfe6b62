//! The arithmetic of PIPE and GreatSPN, as far as it is constant. It is worked out exactly, in fractions.

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Signed, checked_pow};

pub(crate) type Number = Ratio<i128>;

/// How deep brackets, signs and the definitions of names may nest.
const MAX_DEPTH: usize = 64;

/// What `/` does with two whole numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Division {
    Exact,
    /// Drops the remainder, but not within a function that rounds.
    Whole,
}

/// Gives the value of a name, or of `cap(place)`. It is told how deep that stands, to go on from there.
pub(crate) type Names<'a> = dyn FnMut(&str, usize) -> Option<Number> + 'a;

/// The value, if the text is well formed and every name in it has one. `depth` is 0, or what `names` was told.
pub(crate) fn evaluate(text: &str, division: Division, depth: usize, names: &mut Names<'_>) -> Option<Number> {
    let mut parser = Parser { rest: text, division, names };
    parser.sum(depth).filter(|_| parser.rest.trim().is_empty())
}

/// A plain number that is not negative, which may have an exponent.
pub(crate) fn constant(text: &str) -> Option<Number> {
    let time: lfs_net::Time = text.parse().ok()?;
    Some(Number::new(time.numerator().into(), time.denominator().into()))
}

/// The number as a count of tokens, if it is one.
pub(crate) fn whole(number: Number) -> Option<u64> {
    number.is_integer().then(|| number.to_integer().try_into().ok())?
}

struct Parser<'a, 'n> {
    rest: &'a str,
    division: Division,
    names: &'a mut Names<'n>,
}

impl Parser<'_, '_> {
    fn sum(&mut self, depth: usize) -> Option<Number> {
        let mut value = self.product(depth)?;
        loop {
            value = match self.eat_any(&['+', '-']) {
                Some('+') => modest(value.checked_add(&self.product(depth)?))?,
                Some(_) => modest(value.checked_sub(&self.product(depth)?))?,
                None => return Some(value),
            };
        }
    }

    fn product(&mut self, depth: usize) -> Option<Number> {
        let mut value = self.factor(depth)?;
        loop {
            value = match self.eat_any(&['*', '/']) {
                Some('*') => modest(value.checked_mul(&self.factor(depth)?))?,
                Some(_) => {
                    let divisor = self.factor(depth)?;
                    let is_whole = self.division == Division::Whole && value.is_integer() && divisor.is_integer();
                    let quotient = modest(value.checked_div(&divisor))?;
                    if is_whole { quotient.trunc() } else { quotient }
                }
                None => return Some(value),
            };
        }
    }

    fn factor(&mut self, depth: usize) -> Option<Number> {
        let depth = Some(depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        match self.eat_any(&['-', '+', '(']) {
            Some('-') => self.factor(depth).map(|value| -value),
            Some('+') => self.factor(depth),
            Some(_) => self.sum(depth).filter(|_| self.eat_any(&[')']).is_some()),
            None if self.rest.starts_with(|c: char| c.is_alphabetic() || c == '_') => self.named(depth),
            None => self.decimal(),
        }
    }

    /// A name, or a call. PIPE has `floor(x)`, and GreatSPN `Floor[x]`.
    fn named(&mut self, depth: usize) -> Option<Number> {
        let end = match self.rest.starts_with("cap(") {
            true => self.rest.find(')')? + 1,
            false => self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len()),
        };
        let (name, rest) = self.rest.split_at(end);
        self.rest = rest;
        let Some(opening) = self.eat_any(&['(', '[']) else { return (self.names)(name, depth) };
        let (function, outside) = (name.to_ascii_lowercase(), self.division);
        if matches!(function.as_str(), "floor" | "ceil" | "round") {
            self.division = Division::Exact;
        }
        let first = self.sum(depth)?;
        let second = if self.eat_any(&[',']).is_some() { Some(self.sum(depth)?) } else { None };
        self.division = outside;
        self.eat_any(if opening == '(' { &[')'] } else { &[']'] })?;
        modest(apply(&function, first, second))
    }

    fn decimal(&mut self) -> Option<Number> {
        let end = self.rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(self.rest.len());
        let (number, rest) = self.rest.split_at(end);
        self.rest = rest;
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let scale = 10i128.checked_pow(fraction.len().try_into().ok()?)?;
        modest(Some(Number::new(format!("{whole}{fraction}").parse().ok()?, scale)))
    }

    fn eat_any(&mut self, signs: &[char]) -> Option<char> {
        self.rest = self.rest.trim_start();
        let sign = self.rest.chars().next().filter(|sign| signs.contains(sign))?;
        self.rest = &self.rest[1..];
        Some(sign)
    }
}

fn apply(function: &str, first: Number, second: Option<Number>) -> Option<Number> {
    match (function, second) {
        ("floor", None) => Some(first.floor()),
        ("ceil", None) => Some(first.ceil()),
        // A half goes up, as in Java.
        ("round", None) => Some(first.checked_add(&Number::new(1, 2))?.floor()),
        ("abs", None) => Some(first.abs()),
        ("min", Some(second)) => Some(first.min(second)),
        ("max", Some(second)) => Some(first.max(second)),
        ("mod", Some(second)) => first.checked_sub(&modest(first.checked_div(&second))?.trunc().checked_mul(&second)?),
        ("pow", Some(second)) => checked_pow(first, whole(second)?.try_into().ok()?),
        _ => None,
    }
}

/// Negating and rounding are not checked for overflow, so values stay well short of it.
fn modest(value: Option<Number>) -> Option<Number> {
    value.filter(|value| value.numer().unsigned_abs().max(value.denom().unsigned_abs()) < 1 << 120)
}
