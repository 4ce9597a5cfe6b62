//! The values of options: seconds, sizes, methods and formats.

use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lfs_api::behaviour::Property;
use lfs_api::{Format, Method};

/// A decimal number of seconds. One too large to count stands for "never".
pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(0.0) => Ok(Duration::ZERO),
        // Zero means no limit, so the shortest of limits must not round to it.
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX).max(Duration::from_nanos(1)))
        }
        _ => Err("expected seconds, such as 60 or 0.5, or 0 for no limit"),
    }
}

/// A number with a unit, such as `512M` or `1.5GiB`. A bare number is refused: bytes and megabytes are both likely.
pub(crate) fn bytes(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size with a unit, such as 512M or 4G";
    let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).ok_or(EXPECTED)?);
    let power = match unit.to_ascii_lowercase().as_str() {
        "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(EXPECTED),
    };
    let number = number.trim().parse::<f64>().ok().filter(|number| *number >= 0.0).ok_or(EXPECTED)?;
    Ok((number * 1024_f64.powi(power)) as usize)
}

/// A name and a value, as in `N=3`.
pub(super) fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected a name and a value, such as N=3")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// A count of at least 1.
pub(super) fn positive(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("expected a whole number of at least 1")
}

const METHODS: [(Method, &str); 6] = [
    (Method::Auto, "An exact path where one applies, else the complete search"),
    (Method::Ywlfs, "The 1993 heuristic; it can get stuck, and proves nothing then"),
    (Method::Persistent, "For nets in which no firing disables another transition"),
    (Method::ConflictFree, "For forward or backward conflict-free nets"),
    (Method::StateMachine, "For state machines whose weights are 1"),
    (Method::Search, "The complete search, for any net"),
];

pub(super) fn method() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(METHODS.map(|(method, help)| PossibleValue::new(method.name()).help(help))).try_map(
        |name| METHODS.iter().map(|&(method, _)| method).find(|method| method.name() == name).ok_or("no such method"),
    )
}

pub(crate) fn property() -> impl TypedValueParser<Value = Property> {
    let hyphened = |key| match key {
        "deadlock_free" => Some("deadlock-free"),
        "stops_only_at_end" => Some("stops-only-at-end"),
        "quasi_live" => Some("quasi-live"),
        _ => None,
    };
    let values =
        Property::ALL.iter().map(|property| PossibleValue::new(property.key()).aliases(hyphened(property.key())));
    PossibleValuesParser::new(values).try_map(|name| {
        let key = name.to_ascii_lowercase().replace('-', "_");
        Property::ALL.iter().copied().find(|property| property.key() == key).ok_or("no such property")
    })
}

pub(crate) fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::of_nets().map(|format| PossibleValue::new(format.name()).aliases(format.alias())))
        .try_map(|name| Format::from_name(&name).ok_or("no such format"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_zero_lifts_the_timeout() {
        assert_eq!(seconds("0.25"), Ok(Duration::from_millis(250)));
        assert_eq!(seconds("0"), Ok(Duration::ZERO));
        assert_eq!(seconds("1e-30"), Ok(Duration::from_nanos(1)));
        assert_eq!(seconds("1e300"), Ok(Duration::MAX));
        assert!(["-1", "NaN", "5s", ""].iter().all(|text| seconds(text).is_err()));
    }

    #[test]
    fn sizes_need_a_unit() {
        assert_eq!(bytes("512M"), Ok(512 << 20));
        assert_eq!(bytes("1.5 GiB"), Ok(3 << 29));
        assert_eq!(bytes("100b"), Ok(100));
        assert!(["512", "-1G", "G", "1X"].iter().all(|text| bytes(text).is_err()));
    }
}
