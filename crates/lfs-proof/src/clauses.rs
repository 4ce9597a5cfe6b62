//! Clauses about which firing precedes which. Each holds in every legal order, so the empty one shows that there is none.

use rustc_hash::FxHashMap;

use crate::instance::{Firing, Instance};
use crate::words::{self, Words};
use crate::{Fault, Shown, require};

/// The first firing precedes the second.
type Literal = (Firing, Firing);

/// `taker` precedes `giver`, so the gift of these tokens only makes up for their loss.
struct Pair {
    taker: Firing,
    giver: Firing,
    tokens: i128,
}

pub(crate) struct Clauses<'a> {
    instance: &'a Instance,
    clauses: FxHashMap<u64, Vec<Literal>>,
    /// For each place.
    pairs: Vec<Vec<Pair>>,
    /// How much of a firing's change to a place is in pairs.
    paired: FxHashMap<(Firing, usize), i128>,
    /// What is known: the fewest and the most firings of another transition that precede a firing.
    bounds: FxHashMap<(Firing, usize), (u64, u64)>,
    /// The bounds as they were, to take back a step's assumptions.
    earlier: Vec<((Firing, usize), (u64, u64))>,
}

/// Where an inference leaves a step.
#[derive(PartialEq, Eq)]
enum Progress {
    Open,
    Contradiction,
}

impl<'a> Clauses<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let (clauses, paired, bounds, earlier) = Default::default();
        Self { instance, clauses, pairs: instance.tokens.iter().map(|_| Vec::new()).collect(), paired, bounds, earlier }
    }

    /// `pair PLACE TAKER<GIVER TOKENS`
    pub(crate) fn pair(&mut self, words: &mut Words) -> Result<Shown, Fault> {
        let place = self.instance.place(words.expect("a place")?)?;
        let (taker, giver) = self.literal(words.expect("two firings")?)?;
        let tokens = i128::from(words::number(words.expect("a number")?)?);
        require(self.holds((taker, giver)), || "the taker is not known to precede the giver".into())?;
        for (firing, sign) in [(taker, -1), (giver, 1)] {
            let paired = self.paired.entry((firing, place)).or_default();
            *paired += tokens;
            let moved = sign * self.instance.link(firing.transition, place).change();
            require(*paired <= moved, || "more tokens are paired than the firings take and give".into())?;
        }
        self.pairs[place].push(Pair { taker, giver, tokens });
        Ok(Shown::Lemma)
    }

    /// `clause ID LITERAL… by INFERENCE…`: were all literals false, the inferences would lead to a contradiction.
    pub(crate) fn clause(&mut self, words: &mut Words) -> Result<Shown, Fault> {
        let id = words::number(words.expect("a number")?)?;
        let literals = words.by_ref().take_while(|&word| word != "by").map(|word| self.literal(word));
        let literals = literals.collect::<Result<Vec<_>, _>>()?;

        let mut progress = Progress::Open;
        for &(early, late) in &literals {
            if self.assume((late, early)) == Progress::Contradiction {
                progress = Progress::Contradiction;
            }
        }
        for word in words {
            if progress == Progress::Open {
                progress = self.infer(word)?;
            }
        }
        require(progress == Progress::Contradiction, || "its inferences lead to no contradiction".into())?;
        self.take_back(0);

        let is_refuted = match literals[..] {
            [] => true,
            [fact] => self.assume(fact) == Progress::Contradiction,
            _ => false,
        };
        self.earlier.clear();
        self.clauses.insert(id, literals);
        Ok(if is_refuted { Shown::NoOrder } else { Shown::Lemma })
    }

    fn infer(&mut self, word: &str) -> Result<Progress, Fault> {
        if let Some(id) = word.strip_prefix('#') {
            self.by_clause(word, words::number(id)?)
        } else if let Some((firing, rest)) = word.split_once('@') {
            self.by_place(word, self.instance.firing(firing)?, rest)
        } else {
            self.by_path(word)
        }
    }

    /// `#ID`: all literals of that clause but one are false, so that one holds.
    fn by_clause(&mut self, word: &str, id: u64) -> Result<Progress, Fault> {
        let literals = self.clauses.get(&id).ok_or_else(|| Fault::Fails(format!("there is no clause {word}")))?;
        let mut open = literals.iter().copied().filter(|&(early, late)| !self.holds((late, early)));
        match (open.next(), open.next()) {
            (None, _) => Ok(Progress::Contradiction),
            (Some(literal), None) => Ok(self.assume(literal)),
            _ => Err(Fault::Fails(format!("two literals of clause {word} may hold"))),
        }
    }

    /// `A<B<…<Z`: each is known to precede the next, so A precedes Z.
    fn by_path(&mut self, word: &str) -> Result<Progress, Fault> {
        let (first, rest) = words::split(word, '<')?;
        let first = self.instance.firing(first)?;
        let mut last = first;
        for next in rest.split('<') {
            let next = self.instance.firing(next)?;
            require(self.holds((last, next)), || format!("a link of {} is not known", words::quoted(word)))?;
            last = next;
        }
        Ok(self.assume((first, last)))
    }

    /// `FIRING@PLACE`: the firing lacks tokens there. `FIRING@PLACE:LITERAL`: it would if the literal were false.
    fn by_place(&mut self, word: &str, firing: Firing, rest: &str) -> Result<Progress, Fault> {
        let (place, literal) = match rest.split_once(':') {
            Some((place, literal)) => (self.instance.place(place)?, Some(self.literal(literal)?)),
            None => (self.instance.place(rest)?, None),
        };
        let known = self.earlier.len();
        if literal.is_none_or(|(early, late)| self.assume((late, early)) == Progress::Open) {
            let most = self.most_tokens(firing, place);
            let lacks = self.instance.lacks(firing.transition, place, most);
            require(lacks, || format!("in {word}, the firing may find {most} tokens, enough to fire"))?;
        }
        self.take_back(known);
        Ok(literal.map_or(Progress::Contradiction, |literal| self.assume(literal)))
    }

    /// The most that a firing can find on a place.
    fn most_tokens(&self, firing: Firing, place: usize) -> i128 {
        let mut tokens = self.instance.tokens[place];
        for link in &self.instance.at_place[place] {
            let (fewest, most) = self.fired_before(firing, link.transition);
            tokens += link.change() * i128::from(if link.change() > 0 { most } else { fewest });
        }
        for pair in &self.pairs[place] {
            let is_gift_counted = pair.giver.rank <= self.fired_before(firing, pair.giver.transition).1;
            if is_gift_counted && !self.holds((pair.taker, firing)) {
                tokens -= pair.tokens;
            }
        }
        tokens
    }

    /// The fewest and the most firings of `transition` that can precede `firing`.
    fn fired_before(&self, firing: Firing, transition: usize) -> (u64, u64) {
        if transition == firing.transition {
            return (firing.rank - 1, firing.rank - 1);
        }
        self.bounds.get(&(firing, transition)).copied().unwrap_or((0, self.instance.counts[transition]))
    }

    fn holds(&self, (early, late): Literal) -> bool {
        early.rank <= self.fired_before(late, early.transition).0
    }

    fn assume(&mut self, (early, late): Literal) -> Progress {
        if early == late || self.holds((late, early)) {
            return Progress::Contradiction;
        }
        if early.transition != late.transition {
            self.narrow((late, early.transition), early.rank, u64::MAX);
            self.narrow((early, late.transition), 0, late.rank - 1);
        }
        Progress::Open
    }

    fn narrow(&mut self, key: (Firing, usize), fewest: u64, most: u64) {
        let old = self.fired_before(key.0, key.1);
        self.earlier.push((key, old));
        self.bounds.insert(key, (old.0.max(fewest), old.1.min(most)));
    }

    fn take_back(&mut self, kept: usize) {
        self.bounds.extend(self.earlier.drain(kept..).rev());
    }

    /// `A<B`. The two must differ, since the negation of a literal is taken to be `B<A`.
    fn literal(&self, word: &str) -> Result<Literal, Fault> {
        let (early, late) = words::split(word, '<')?;
        let (early, late) = (self.instance.firing(early)?, self.instance.firing(late)?);
        if early == late { Err(words::unexpected("two different firings", word)) } else { Ok((early, late)) }
    }
}
