//! LoLA's format for place/transition nets, as versions 1 and 2 and the Petri Net API read it.
//!
//! ```text
//! PLACE raw, baked;
//! MARKING raw: 4;
//! TRANSITION bake CONSUME raw: 2; PRODUCE baked;
//! ```

use lfs_net::Node;

use crate::draft::{Draft, Entry, Link, LinkKind, Side};
use crate::error::{Span, quoted};
use crate::notes::Topic;
use crate::words::{Lexicon, Words};
use crate::{Dialect, Model, ReadError, ReadOptions};

const LEXICON: Lexicon = Lexicon { code: "lola-syntax", is_sign, comment };

/// No node may have one of these for its name.
const KEYWORDS: [&str; 9] = ["CONSUME", "FAIR", "MARKING", "PLACE", "PRODUCE", "SAFE", "STRONG", "TRANSITION", "WEAK"];

/// What may stand before the places of a high-level net.
const DECLARATIONS: [&str; 3] = ["SORT", "FUNCTION", "CONSTANT"];

/// What starts the question that LoLA 1 takes after the net.
const TASKS: [&str; 3] = ["FORMULA", "ANALYSE", "AUTOMATON"];

const SAFE: Topic = Topic::remark("bounds", "SAFE was left out: it is a promise to LoLA, and no capacity");
const FAIRNESS: Topic = Topic::remark("fairness", "fairness was left out");
const CONFIDENCE: Topic = Topic::remark("confidence", "levels of confidence were left out");

/// Whether a text starts as LoLA's files do. Woflan's may start with `PLACE` too, but then a name in quotes follows.
pub(crate) fn recognises(text: &str, options: &ReadOptions) -> bool {
    let text = text.trim_start();
    match Words::new(text, &LEXICON, &options.budget) {
        Ok(mut words) => match words.peek() {
            "PLACE" => words.take().is_err() || !words.peek().starts_with('"'),
            word => DECLARATIONS.contains(&word),
        },
        // The reader says what is wrong with the comment.
        Err(_) => text.contains("PLACE"),
    }
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Model, ReadError> {
    let mut reader = Reader { words: Words::new(text, &LEXICON, &options.budget)?, draft: Draft::new(options) };
    reader.places()?;
    reader.marking()?;
    while reader.words.eat("TRANSITION")? {
        reader.transition()?;
    }
    reader.task()?;
    reader.draft.finish(Dialect::Lola)
}

/// Whether a character may stand in a name.
pub(crate) fn is_name_char(c: char) -> bool {
    !(is_sign(c) || c.is_whitespace() || c.is_control())
}

/// Whether a run of such characters is something other than a name.
pub(crate) fn is_reserved(word: &str) -> bool {
    KEYWORDS.contains(&word) || word.starts_with("/*") || word.starts_with('"')
}

struct Reader<'a> {
    words: Words<'a>,
    draft: Draft<'a>,
}

impl<'a> Reader<'a> {
    /// The places come in groups, each of which may have a bound.
    fn places(&mut self) -> Result<(), ReadError> {
        self.refuse_high_level(&DECLARATIONS)?;
        self.words.expect("PLACE")?;
        while !self.words.eat("MARKING")? {
            let is_bounded = self.words.eat("SAFE")?;
            if is_bounded && !self.words.eat(":")? {
                self.words.number("bound")?;
                self.words.expect(":")?;
            }
            self.list(|this, name| {
                this.refuse_high_level(&[":"])?;
                if is_bounded {
                    this.draft.notes.mention(SAFE, name);
                }
                this.declare(Side::Place, name)
            })?;
        }
        Ok(())
    }

    fn marking(&mut self) -> Result<(), ReadError> {
        self.list(|this, name| {
            let (tokens, span) = this.amount(name, "marking")?;
            let place = this.draft.symbols.intern(name);
            this.draft.tokens.push(Entry::new(place, tokens, span));
            Ok(())
        })
    }

    fn transition(&mut self) -> Result<(), ReadError> {
        let transition = self.name()?;
        self.declare(Side::Transition, transition)?;
        if self.words.eat("WEAK")? || self.words.eat("STRONG")? {
            self.words.expect("FAIR")?;
            self.draft.notes.mention(FAIRNESS, transition);
        } else if self.words.eat("LOW")? || self.words.eat("HIGH")? || self.words.eat("DOWN")? {
            self.draft.notes.mention(CONFIDENCE, transition);
        }
        self.refuse_high_level(&["VAR", "GUARD"])?;
        for (keyword, from) in [("CONSUME", Side::Place), ("PRODUCE", Side::Transition)] {
            self.words.expect(keyword)?;
            self.list(|this, place| {
                let (weight, span) = this.amount(place, "weight")?;
                let ends = if from == Side::Place { [place, transition] } else { [transition, place] };
                let link = Link { from: Some(from), ..Link::new(LinkKind::Flow, weight, span) };
                this.draft.link(ends.map(Into::into), link, Vec::new())
            })?;
        }
        Ok(())
    }

    /// Passes over the question after the net, unless more of the net hides in it.
    fn task(&mut self) -> Result<(), ReadError> {
        if TASKS.contains(&self.words.peek()) {
            while !matches!(self.words.peek(), "" | "CONSUME" | "PRODUCE") {
                self.words.take()?;
            }
        } else if !self.words.peek().is_empty() {
            return Err(self.words.expected("TRANSITION or the end of the file"));
        }
        match self.words.peek() {
            "" => Ok(()),
            _ => Err(self.words.expected("the end of the file").with_hint("put the question after all transitions")),
        }
    }

    /// Reads names between commas, up to a semicolon. `item` reads what follows each.
    fn list(&mut self, mut item: impl FnMut(&mut Self, &'a str) -> Result<(), ReadError>) -> Result<(), ReadError> {
        while !self.words.eat(";")? {
            let name = self.name()?;
            item(self, name)?;
            if self.words.peek() != ";" && !self.words.eat(",")? {
                return Err(self.words.expected("a comma or a semicolon"));
            }
        }
        Ok(())
    }

    fn name(&mut self) -> Result<&'a str, ReadError> {
        if !self.words.at_bare_word() || KEYWORDS.contains(&self.words.peek()) {
            return Err(self
                .words
                .expected("a name")
                .with_hint("a name is no keyword, and holds none of , ; : ( ) { }"));
        }
        self.words.take()
    }

    /// The number after a place's name, which is 1 if there is none, and the spot of the name.
    fn amount(&mut self, place: &str, what: &str) -> Result<(u64, Span), ReadError> {
        let amount = if self.words.eat(":")? { self.words.number(what)? } else { 1 };
        Ok((amount, self.words.span_of(place)))
    }

    fn declare(&mut self, side: Side, name: &str) -> Result<(), ReadError> {
        self.draft.declare(side, Node::new(name)).map(drop).map_err(|error| error.at(self.words.span_of(name)))
    }

    fn refuse_high_level(&self, signs: &[&str]) -> Result<(), ReadError> {
        let word = self.words.peek();
        if !signs.contains(&word) {
            return Ok(());
        }
        let message = format!("this {} belongs to a high-level net, and LoLA's are not read", quoted(word));
        let error = ReadError::new("unsupported-colours", message).at(self.words.span_of(word));
        Err(error.with_hint("LoLA 1 writes the unfolded net with its option -n"))
    }
}

fn is_sign(c: char) -> bool {
    matches!(c, ',' | ';' | ':' | '(' | ')' | '{' | '}')
}

/// LoLA ends a comment in braces at the last `}` of its line, and the Petri Net API at the first, on whatever line.
fn comment(text: &str) -> Result<usize, &'static str> {
    const UNCLOSED: &str = "this comment is never closed";
    if let Some(body) = text.strip_prefix("/*") {
        return body.find("*/").map(|length| length + 4).ok_or(UNCLOSED);
    }
    if !text.starts_with('{') {
        return Ok(0);
    }
    let first = text.find('}').ok_or(UNCLOSED)?;
    let line_end = text[first..].find(['\n', '\r']).map_or(text.len(), |end| first + end);
    let longest = &text[..=text[..line_end].rfind('}').unwrap_or(first)];
    let mut pieces = longest.split_inclusive('}');
    let are_comments = pieces.clone().all(|piece| piece.matches('{').count() == 1);
    if are_comments && pieces.any(|piece| !piece.trim_start().starts_with('{')) {
        return Err("LoLA takes the text between the comments on this line for a comment, and other tools for a \
                    part of the net: give each comment a line of its own");
    }
    Ok(longest.len())
}
