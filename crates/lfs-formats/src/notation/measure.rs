//! What a vector measures, and the headings that mark its column.

use super::directory::Kind;
use super::heading::{STEP_WORDS, is_one_of, mentions, words};

const QUANTITY_WORDS: &[&str] = &[
    "count",
    "token",
    "marking",
    "times",
    "quantity",
    "qty",
    "frequency",
    "freq",
    "firing",
    "run",
    "repeat",
    "repetition",
    "occurrence",
    "piece",
    "pcs",
    "batches",
    "anzahl",
    "menge",
    "stück",
    "quantité",
    "cantidad",
    "aantal",
];
const TIME_WORDS: &[&str] = &[
    "duration",
    "time",
    "delay",
    "hold",
    "wait",
    "dwell",
    "minute",
    "min",
    "second",
    "sec",
    "hour",
    "hr",
    "day",
    "ms",
    "dauer",
    "zeit",
    "durée",
    "temps",
    "duración",
    "tiempo",
];
const MONEY_WORDS: &[&str] = &["price", "cost", "profit", "revenue", "eur", "usd", "preis", "kosten", "prix", "precio"];

/// Words that may head the entries of any vector, or something else.
const VAGUE_WORDS: &[&str] = &["value", "amount", "unit", "x", "m", "m0", "n"];

/// Words that head numbers which are kept beside the entries.
const ASIDE_WORDS: &[&str] =
    &["id", "year", "week", "date", "priority", "capacity", "weight", "length", "machine", "remark", "note", "comment"];

const PIECES: &[&str] = &["x", "×", "pc", "piece", "time", "token", "run", "stk", "stück"];
const TIME_UNITS: &[&str] = &["ms", "s", "sec", "second", "min", "minute", "h", "hr", "hour", "d", "day"];

/// One of the vectors that a net can have.
#[derive(Debug)]
pub(super) struct Measure {
    pub(super) kind: Kind,
    /// Where JSON holds it, and what messages call it.
    pub(super) key: &'static str,
    /// The heading that settles any doubt.
    pub(super) heading: &'static str,
    /// Words that mark its column.
    own: &'static [&'static str],
    /// Words that mark the column of another measure.
    foreign: [&'static [&'static str]; 2],
    /// Whether it can stand for such a measure: tokens may be hours or euros, but firings may not.
    pub(super) borrows: bool,
    /// What may follow a number.
    pub(super) units: &'static [&'static str],
}

pub(super) const COUNTS: Measure = Measure {
    kind: Kind::Transition,
    key: "counts",
    heading: "count",
    own: QUANTITY_WORDS,
    foreign: [TIME_WORDS, MONEY_WORDS],
    borrows: false,
    units: PIECES,
};
pub(super) const MARKING: Measure =
    Measure { kind: Kind::Place, key: "marking", heading: "tokens", borrows: true, ..COUNTS };
pub(super) const DURATIONS: Measure = Measure {
    kind: Kind::Transition,
    key: "durations",
    heading: "duration",
    own: TIME_WORDS,
    foreign: [QUANTITY_WORDS, MONEY_WORDS],
    borrows: false,
    units: TIME_UNITS,
};
pub(super) const HOLDS: Measure = Measure { kind: Kind::Place, key: "holds", heading: "hold", ..DURATIONS };

/// How well a column's heading fits a measure, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    /// `price`, for counts.
    Foreign,
    /// `no`, `priority`, or no heading.
    Aside,
    Unknown,
    /// `value`
    Vague,
    /// `qty`
    Own,
    /// `count`
    Settled,
}

impl Measure {
    pub(super) fn claim(&self, heading: &str) -> Claim {
        // A unit or a rate does not change what is measured: `runs per day`, `minutes (per piece)`.
        let lowered = heading.to_lowercase();
        let main = lowered.split(['(', '[', '/']).next().and_then(|main| main.split(" per ").next());
        let main = main.filter(|main| words(main).next().is_some()).unwrap_or(&lowered).trim();
        // Of several telling words the head noun decides: `run time`, `time of run`.
        let tells = |word: &&str| [self.own, self.foreign[0], self.foreign[1]].iter().any(|all| is_one_of(word, all));
        let noun = main.split(" of ").find_map(|part| words(part).filter(tells).last());
        if is_one_of(main, &[self.heading]) {
            Claim::Settled
        } else if let Some(noun) = noun {
            if is_one_of(noun, self.own) { Claim::Own } else { Claim::Foreign }
        } else if mentions(&lowered, self.own) || mentions(main, VAGUE_WORDS) {
            Claim::Vague
        } else if words(&lowered).any(|word| tells(&word)) {
            Claim::Foreign
        } else if heads_row_numbers(main) || mentions(main, ASIDE_WORDS) {
            Claim::Aside
        } else {
            Claim::Unknown
        }
    }
}

/// Whether a heading is one that row numbers have.
pub(super) fn heads_row_numbers(heading: &str) -> bool {
    words(heading).next().is_none()
        || words(heading).all(|word| is_one_of(word, STEP_WORDS))
        || mentions(heading, &["row", "id", "pos", "unnamed"])
}

/// Whether `text` has a word that heads some vector's entries.
pub(super) fn heads_entries(text: &str) -> bool {
    [QUANTITY_WORDS, TIME_WORDS, VAGUE_WORDS].iter().any(|vocabulary| mentions(text, vocabulary))
}
