//! TINA's textual format: `tr t [0,2] p*2 q?-1 -> r` and `pl p (3)`. Nodes come into being when they are first named.

use std::borrow::Cow;

use super::scanner::{Scanner, syntax};
use super::{KEYWORDS, SCRIPT_WORDS, is_reserved};
use crate::draft::{Draft, Entry, Link, LinkKind, Side, Symbol};
use crate::error::{Span, quoted};
use crate::notes::Topic;
use crate::{Dialect, Model, Note, ReadError, ReadOptions};

const RUN_ON: Topic =
    Topic::warning("continued-line", "a line starts with no keyword, and was read as further arcs of the line before");
const MARKED_TWICE: Topic = Topic::warning("repeated-marking", "a place is marked twice, and its tokens were added up");
const KEYWORD_AS_NAME: Topic =
    Topic::remark("keyword-as-name", "{} does not start its line, and was read as a name, as in TINA");

/// Where a keyword starts a declaration.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Keywords {
    /// As TINA reads and writes a file. Elsewhere the word is a name.
    AtLineStart,
    /// As its manual has it, for which a line end is just a blank.
    Anywhere,
}

/// TINA's own reading holds. The manual's is for a file that has no other.
pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Model, ReadError> {
    match Reader::parse(text, options, Keywords::AtLineStart) {
        Ok(reader) => match &reader.doubt {
            Some(keyword) if Reader::parse(text, options, Keywords::Anywhere).is_ok() => {
                let word = quoted(&text[keyword.clone()]);
                let message = format!("{word} may start a declaration, but TINA takes it for a transition's name");
                let hint = "start a new line before it, or put the name in {braces}";
                Err(ReadError::new("ambiguous-keyword", message).at(keyword.clone()).with_hint(hint))
            }
            _ => reader.finish(),
        },
        Err(error) if error.code() == "tina-syntax" => {
            let mut reader = Reader::parse(text, options, Keywords::Anywhere).map_err(|_| error)?;
            let message = "declarations share a line, which TINA does not allow: no keyword was read as a name";
            reader.draft.notes.push(Note::warning("shared-line", message));
            reader.finish()
        }
        Err(error) => Err(error),
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    draft: Draft<'a>,
    keywords: Keywords,
    /// The first keyword among the arcs of a `pl` line. TINA writes no arcs there.
    doubt: Option<Span>,
    /// From `lb` lines, which may come before their node and do not say which side it is on.
    labels: Vec<(Symbol, String)>,
    /// How many nodes have been named, to pace the checks of the budget.
    names: usize,
}

impl<'a> Reader<'a> {
    fn parse(text: &'a str, options: &'a ReadOptions, keywords: Keywords) -> Result<Self, ReadError> {
        let (scanner, draft) = (Scanner::new(text), Draft::new(options));
        let mut reader = Self { scanner, draft, keywords, doubt: None, labels: Vec::new(), names: 0 };
        while !reader.scanner.rest().is_empty() {
            reader.declaration()?;
        }
        Ok(reader)
    }

    fn declaration(&mut self) -> Result<(), ReadError> {
        let (start, keyword) = (self.scanner.start(), self.scanner.peek_word());
        if SCRIPT_WORDS.contains(&keyword) {
            let message = format!("{} is a command of a .tpn script, and scripts are not run", quoted(keyword));
            let hint = "let TINA's ndrio turn the script into a .net file";
            return Err(ReadError::new("unsupported-script", message).at(start..start + keyword.len()).with_hint(hint));
        }
        if !KEYWORDS.contains(&keyword) {
            return Err(self.scanner.expected("tr, pl, net, pr, nt or lb"));
        }
        self.scanner.eat(keyword);
        match keyword {
            "tr" => self.node(Side::Transition)?,
            "pl" => self.node(Side::Place)?,
            "net" => self.draft.name = self.name()?.into_owned(),
            "pr" => self.priority()?,
            "lb" => {
                let (node, label) = (self.name()?, self.name()?);
                self.labels.push((self.draft.symbols.intern(&node), label.into_owned()));
            }
            _ => self.note()?,
        }
        Ok(())
    }

    /// A note has a name, a flag and a text.
    fn note(&mut self) -> Result<(), ReadError> {
        self.name()?;
        if !matches!(self.scanner.peek_word(), "0" | "1") {
            return Err(self.scanner.expected("the 0 or 1 of a note"));
        }
        (0..2).try_for_each(|_| self.name().map(drop))
    }

    /// A name that must come. The keyword that starts the next line is none.
    fn name(&mut self) -> Result<Cow<'a, str>, ReadError> {
        if self.scanner.at_line_end() && !self.at_name() {
            return Err(self.scanner.expected("a name"));
        }
        self.scanner.name()
    }

    fn node(&mut self, side: Side) -> Result<(), ReadError> {
        let node = self.named_node(side)?;
        if self.scanner.eat(":") {
            let label = self.name()?;
            self.draft.amend(side, node, |node| node.named(&label));
        }
        match side {
            Side::Place => self.marking(node)?,
            Side::Transition => self.intervals(node)?,
        }
        if self.at_name() || self.scanner.rest().starts_with("->") {
            self.arcs(node, side, side.other())?;
            self.scanner.expect("->")?;
            self.arcs(node, side, side)?;
        }
        Ok(())
    }

    fn named_node(&mut self, side: Side) -> Result<Symbol, ReadError> {
        self.names += 1;
        if self.names.is_multiple_of(4096) {
            self.draft.options.budget.check()?;
        }
        let (start, name) = (self.scanner.start(), self.name()?);
        self.draft.mention(side, &name).map_err(|error| error.at(start..self.scanner.position()))
    }

    fn marking(&mut self, place: Symbol) -> Result<(), ReadError> {
        if self.scanner.eat("(") {
            let (start, tokens) = (self.scanner.start(), self.scanner.number()?);
            self.draft.tokens.extend((tokens > 0).then(|| Entry::new(place, tokens, start..self.scanner.position())));
            self.scanner.expect(")")?;
        }
        Ok(())
    }

    fn intervals(&mut self, transition: Symbol) -> Result<(), ReadError> {
        let mut limit = None;
        while self.scanner.rest().starts_with(['[', ']']) {
            let is_closed = self.scanner.eat("[") || !self.scanner.eat("]");
            let earliest = self.scanner.number()?;
            self.scanner.expect(",")?;
            let latest = if self.scanner.eat("w") { None } else { Some(self.scanner.number()?) };
            if !self.scanner.eat("[") {
                self.scanner.expect("]")?;
            }
            if !is_closed || earliest > 0 || latest.is_some() {
                limit = limit.max(Some(earliest));
            }
        }
        if let Some(earliest) = limit {
            let title = self.draft.symbols.text(transition).to_owned();
            self.draft.set_interval(transition, &earliest.to_string(), &title);
        }
        Ok(())
    }

    /// Reads the list on one side of the arrow, whose arcs all start `from` one side of the net.
    fn arcs(&mut self, node: Symbol, side: Side, from: Side) -> Result<(), ReadError> {
        while self.at_name() {
            if self.scanner.at_line_end() {
                self.draft.notes.mention(RUN_ON, self.draft.symbols.text(node));
            }
            let (start, word) = (self.scanner.start(), self.scanner.peek_word());
            if KEYWORDS.contains(&word) {
                self.draft.notes.mention_with(KEYWORD_AS_NAME, word, self.draft.symbols.text(node));
                if side == Side::Place && word != "an" {
                    self.doubt.get_or_insert(start..start + word.len());
                }
            }
            let other = self.named_node(side.other())?;
            let kind = self.scanner.special_kind()?;
            let weight = if kind.is_some() || self.scanner.eat("*") { self.scanner.number()? } else { 1 };
            let span = start..self.scanner.position();
            if kind.is_some() && from == Side::Transition {
                let error = syntax("a read or inhibitor arc must lead from a place to a transition", span);
                return Err(error.with_hint("move it to the other side of the arrow"));
            }
            let ends =
                if from == side { [node, other] } else { [other, node] }.map(|end| self.draft.symbols.text(end).into());
            let link = Link::new(kind.unwrap_or(LinkKind::Flow), weight, span);
            self.draft.link(ends, Link { from: Some(from), ..link }, Vec::new())?;
        }
        Ok(())
    }

    fn priority(&mut self) -> Result<(), ReadError> {
        let first = self.transitions()?;
        if !self.scanner.eat("<") {
            self.scanner.expect(">")?;
        }
        self.transitions()?;
        self.draft.notes.mention(Topic::PRIORITIES, self.draft.symbols.text(first));
        Ok(())
    }

    /// Reads one or more transitions, and returns the first.
    fn transitions(&mut self) -> Result<Symbol, ReadError> {
        let first = self.named_node(Side::Transition)?;
        while self.at_name() {
            self.named_node(Side::Transition)?;
        }
        Ok(first)
    }

    /// A list runs up to the next declaration.
    fn at_name(&self) -> bool {
        match self.scanner.peek_word() {
            "" => self.scanner.rest().starts_with('{'),
            word if !is_reserved(word) => true,
            _ if self.scanner.at_line_end() => false,
            word => self.keywords == Keywords::AtLineStart || word == "an" || SCRIPT_WORDS.contains(&word),
        }
    }

    fn finish(mut self) -> Result<Model, ReadError> {
        for (node, label) in &self.labels {
            self.draft.amend(Side::Place, *node, |node| node.named(label));
            self.draft.amend(Side::Transition, *node, |node| node.named(label));
        }
        self.draft.tokens.sort_by_key(|entry| entry.node);
        for entries in self.draft.tokens.chunk_by(|a, b| a.node == b.node).filter(|entries| entries.len() > 1) {
            self.draft.notes.mention(MARKED_TWICE, self.draft.symbols.text(entries[0].node));
        }
        self.draft.finish(Dialect::TinaNet)
    }
}
