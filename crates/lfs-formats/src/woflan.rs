//! Woflan's `.tpn`, which ProM and WoPeD export. A place that is listed twice has an arc of weight 2.
//!
//! ```text
//! place "start" init 1;
//! place "end";
//! trans "t1"~"cut" in "start" out "end";
//! ```

use lfs_net::Node;

use crate::draft::{Draft, Entry, Link, LinkKind, Side};
use crate::notes::Topic;
use crate::pnml::prom::INVISIBLE;
use crate::words::{Lexicon, Words};
use crate::{Dialect, Model, ReadError, ReadOptions};

const LEXICON: Lexicon = Lexicon { code: "woflan-syntax", is_sign: |c| matches!(c, ';' | ',' | '~' | '"'), comment };

/// In any letter case. A node that is called so needs quotes.
const KEYWORDS: [&str; 6] = ["place", "trans", "init", "bound", "in", "out"];

const BOUNDS: Topic = Topic::warning("bounds", "the bound of a place was left out, as ProM does");
const UNDECLARED: Topic = Topic::warning("undeclared-place", "a place that is not declared was added, as ProM does");

/// Whether a text starts as Woflan's files do.
pub(crate) fn recognises(text: &str, options: &ReadOptions) -> bool {
    let starts_node = |word: &str| word.eq_ignore_ascii_case("place") || word.eq_ignore_ascii_case("trans");
    // A table with a column of places starts with the same word, but no name follows it.
    Words::new(text, &LEXICON, &options.budget).is_ok_and(|mut words| {
        starts_node(words.peek()) && (words.take().is_err() || !matches!(words.peek(), "" | "," | ";"))
    })
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Model, ReadError> {
    let words = Words::new(text, &LEXICON, &options.budget)?;
    let mut reader = Reader { words, draft: Draft::new(options), awaited: Vec::new() };
    while !reader.words.peek().is_empty() {
        if reader.keyword("place")? {
            reader.place()?;
        } else if reader.keyword("trans")? {
            reader.transition()?;
        } else {
            return Err(reader.words.expected("place or trans"));
        }
        reader.words.expect(";")?;
    }
    reader.finish()
}

struct Reader<'a> {
    words: Words<'a>,
    draft: Draft<'a>,
    /// Names in quotes that an arc used while no place had them. A bare word may be anything, and must be declared.
    awaited: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn place(&mut self) -> Result<(), ReadError> {
        let id = self.name()?;
        let span = self.words.span_of(id);
        let place = self.draft.declare(Side::Place, Node::new(id)).map_err(|error| error.at(span.clone()))?;
        self.bound(id)?;
        if self.keyword("init")? {
            self.draft.tokens.push(Entry::new(place, self.words.number("marking")?, span));
        }
        self.bound(id)
    }

    fn bound(&mut self, place: &str) -> Result<(), ReadError> {
        if self.keyword("bound")? {
            self.words.number("bound")?;
            self.draft.notes.mention(BOUNDS, place);
        }
        Ok(())
    }

    fn transition(&mut self) -> Result<(), ReadError> {
        let id = self.name()?;
        let label = if self.words.eat("~")? { self.name()? } else { id };
        self.draft.declare(Side::Transition, labelled(id, label)).map_err(|error| error.at(self.words.span_of(id)))?;
        for (keyword, from) in [("in", Side::Place), ("out", Side::Transition)] {
            if self.keyword(keyword)? {
                self.arcs(id, from)?;
            }
        }
        Ok(())
    }

    fn arcs(&mut self, transition: &str, from: Side) -> Result<(), ReadError> {
        while self.at_name() {
            let (is_bare, place) = (self.words.at_bare_word(), self.name()?);
            let symbol = self.draft.symbols.intern(place);
            let ends = if from == Side::Place { [place, transition] } else { [transition, place] };
            let link = Link { from: Some(from), ..Link::new(LinkKind::Flow, 1, self.words.span_of(place)) };
            self.draft.link(ends.map(Into::into), link, Vec::new())?;
            if !is_bare && self.draft.symbols.node(symbol, Side::Place).is_none() {
                self.awaited.push(place);
            }
            self.words.eat(",")?;
        }
        Ok(())
    }

    fn keyword(&mut self, keyword: &str) -> Result<bool, ReadError> {
        let word = self.words.peek();
        Ok(word.eq_ignore_ascii_case(keyword) && self.words.eat(word)?)
    }

    fn at_name(&self) -> bool {
        let word = self.words.peek();
        let is_keyword = || KEYWORDS.iter().any(|keyword| word.eq_ignore_ascii_case(keyword));
        word.starts_with('"') || self.words.at_bare_word() && !is_keyword()
    }

    fn name(&mut self) -> Result<&'a str, ReadError> {
        if !self.at_name() {
            return Err(self.words.expected("a name").with_hint("put a name in quotes if it is a keyword"));
        }
        Ok(self.words.take()?.trim_matches('"'))
    }

    fn finish(mut self) -> Result<Model, ReadError> {
        for place in self.awaited {
            let symbol = self.draft.symbols.intern(place);
            if self.draft.symbols.node(symbol, Side::Place).is_none() {
                self.draft.declare(Side::Place, Node::new(place))?;
                self.draft.notes.mention(UNDECLARED, place);
            }
        }
        self.draft.finish(Dialect::Woflan)
    }
}

/// ProM ends a label with the two characters `\n` and the kind of event. Logs have `complete` where they name none.
fn labelled(id: &str, label: &str) -> Node {
    let (name, is_silent) = match label.rsplit_once("\\n") {
        Some((activity, event @ ("complete" | INVISIBLE))) => (activity, event == INVISIBLE),
        _ => (label, label == INVISIBLE),
    };
    Node::new(id).named(if name == id { "" } else { name }).silent(is_silent)
}

fn comment(text: &str) -> Result<usize, &'static str> {
    Ok(if text.starts_with("--") { text.find(['\n', '\r']).unwrap_or(text.len()) } else { 0 })
}
