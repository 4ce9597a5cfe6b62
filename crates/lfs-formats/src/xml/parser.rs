//! Turns quick-xml's events into trees, and makes the checks that quick-xml leaves to its caller.

use std::borrow::Cow;
use std::fmt::Display;

use lfs_net::Budget;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Attribute, Entry, MAX_DEPTH, MAX_PARTS, Tree};
use crate::ReadError;
use crate::error::{Span, quoted};
use crate::source::span_in;

/// The most attributes of one element. Each is compared with those before it.
const MAX_ATTRIBUTES: usize = 256;

/// Walks a document. After opening an element, a caller completes it, skips it, or opens its children until none is
/// left.
pub(crate) struct Parser<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    budget: Budget,
    events: u32,
    /// The names of the open elements, as slices of the text.
    open: Vec<&'a str>,
    /// Whether the innermost open element was written `<so/>`.
    self_closed: bool,
}

enum Token<'a> {
    /// What stands between the angle brackets, and the length of the name in it.
    Start(&'a str, usize),
    Text(Cow<'a, str>, Span),
    End,
    Eof,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(text: &'a str, budget: &Budget) -> Self {
        let reader = Reader::from_str(text);
        Self { text, reader, budget: budget.clone(), events: 0, open: Vec::new(), self_closed: false }
    }

    /// Opens the document's root, and makes its start tag the whole of `tree`.
    pub(crate) fn open_root(&mut self, tree: &mut Tree<'a>) -> Result<(), ReadError> {
        match self.open_child(tree)? {
            true => Ok(()),
            false => Err(broken("there is no element", self.text.len()..self.text.len())),
        }
    }

    /// Opens the next child of the open element, and makes its start tag the whole of `tree`. If there is none, closes
    /// the open element and returns false.
    pub(crate) fn open_child(&mut self, tree: &mut Tree<'a>) -> Result<bool, ReadError> {
        loop {
            match self.next()? {
                Token::Start(tag, name_length) => {
                    tree.entries.clear();
                    tree.attributes.clear();
                    self.add_element(tree, tag, name_length)?;
                    return Ok(true);
                }
                Token::Text(..) => {}
                Token::End | Token::Eof => return Ok(false),
            }
        }
    }

    /// Adds the content of the element just opened to its tree, and closes it.
    pub(crate) fn complete(&mut self, tree: &mut Tree<'a>) -> Result<(), ReadError> {
        // While an element is open, its `end` holds its parent.
        let mut current = 0;
        loop {
            match self.next()? {
                Token::Start(tag, name_length) => {
                    self.add_element(tree, tag, name_length)?;
                    let parent = std::mem::replace(&mut current, tree.entries.len() - 1);
                    tree.entries[current].end = parent;
                }
                Token::Text(piece, span) => add_text(&mut tree.entries[current], piece, span),
                Token::End | Token::Eof => {
                    let end = tree.entries.len();
                    let parent = std::mem::replace(&mut tree.entries[current].end, end);
                    if current == 0 {
                        return Ok(());
                    }
                    current = parent;
                }
            }
        }
    }

    /// Passes over what is left of the open element, and closes it.
    pub(crate) fn skip(&mut self) -> Result<(), ReadError> {
        let depth = self.open.len();
        while depth > 0 && self.open.len() >= depth {
            self.next()?;
        }
        Ok(())
    }

    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// Checks that nothing follows the root.
    pub(crate) fn close_document(&mut self) -> Result<(), ReadError> {
        match self.next()? {
            Token::Start(tag, _) => Err(broken("a second root element follows the first", span_in(self.text, tag))),
            _ => Ok(()),
        }
    }

    #[inline]
    fn next(&mut self) -> Result<Token<'a>, ReadError> {
        if std::mem::take(&mut self.self_closed) {
            self.open.pop();
            return Ok(Token::End);
        }
        loop {
            self.events = self.events.wrapping_add(1);
            if self.events.is_multiple_of(1 << 14) {
                self.budget.check()?;
            }
            let start = self.position();
            let event = self.reader.read_event();
            let span = start..self.position();
            let piece = match event {
                Ok(Event::Start(tag)) => return self.start(span.start + 1..span.end - 1, tag.name().0.len()),
                Ok(Event::Empty(tag)) => {
                    self.self_closed = true;
                    return self.start(span.start + 1..span.end - 2, tag.name().0.len());
                }
                Ok(Event::End(_)) => {
                    self.open.pop();
                    return Ok(Token::End);
                }
                Ok(Event::Text(text)) => text.into_inner(),
                Ok(Event::CData(data)) => data.into_inner(),
                Ok(Event::GeneralRef(reference)) => resolve(&reference, span.clone())?,
                Ok(Event::Eof) => return self.end_of_file(),
                Ok(_) => continue,
                Err(error) => return Err(self.rejected(&error)),
            };
            if !self.open.is_empty() {
                return Ok(Token::Text(piece, span));
            }
            // Some editors leave zeros or DOS's end-of-file mark after the root.
            if let Some(stray) = piece.find(|c: char| !c.is_whitespace() && !c.is_control()) {
                return Err(broken("there is text outside the root element", span.start + stray..span.end));
            }
        }
    }

    #[inline]
    fn start(&mut self, inside: Span, name_length: usize) -> Result<Token<'a>, ReadError> {
        if self.open.len() >= MAX_DEPTH {
            return Err(ReadError::new("too-deep", format!("elements nest more than {MAX_DEPTH} deep")).at(inside));
        }
        let tag = &self.text[inside];
        self.open.push(&tag[..name_length]);
        Ok(Token::Start(tag, name_length))
    }

    fn add_element(&self, tree: &mut Tree<'a>, tag: &'a str, name_length: usize) -> Result<(), ReadError> {
        let inside = span_in(self.text, tag);
        let span = inside.start - 1..self.position();
        let first = tree.attributes.len();
        if tree.entries.len() + first >= MAX_PARTS {
            let message = format!("more than {MAX_PARTS} elements and attributes would have to be held at once");
            return Err(ReadError::new("file-too-large", message).at(span));
        }
        if tag.len() > name_length {
            self.add_attributes(tree, tag, name_length).map_err(|error| error.at(span.clone()))?;
        }
        let (name, attributes) = (local(&tag[..name_length]), first..tree.attributes.len());
        let end = tree.entries.len() + 1;
        tree.entries.push(Entry { name, tag: span, attributes, text: Cow::Borrowed(""), text_span: 0..0, end });
        Ok(())
    }

    fn add_attributes(&self, tree: &mut Tree<'a>, tag: &'a str, name_length: usize) -> Result<(), ReadError> {
        let first = tree.attributes.len();
        // Its own check for repeats allocates for each tag.
        for attribute in Attributes::new(tag, name_length).with_checks(false) {
            let attribute = attribute.map_err(|_| malformed("attributes must have the form name=\"value\""))?;
            let (name, span) = (attribute.key.0, span_in(self.text, &attribute.value));
            let earlier = &tree.attributes[first..];
            if earlier.iter().any(|other| other.name == name) {
                return Err(broken(format!("the attribute {} is given twice", quoted(name)), span_in(self.text, name)));
            }
            if earlier.len() >= MAX_ATTRIBUTES {
                return Err(malformed(format!("an element has more than {MAX_ATTRIBUTES} attributes")));
            }
            let value = if attribute.value.bytes().any(|byte| byte == b'&' || byte < b' ') {
                attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|_| bad_reference(span.clone()))?
            } else {
                attribute.value
            };
            tree.attributes.push(Attribute { name, value, span });
        }
        Ok(())
    }

    fn end_of_file(&self) -> Result<Token<'a>, ReadError> {
        let Some(name) = self.open.last() else { return Ok(Token::Eof) };
        let message = format!("the file ends before the element {} is closed", quoted(name));
        Err(broken(message, span_in(self.text, name)).with_hint("the file was cut off: save or copy it again"))
    }

    #[cold]
    fn rejected(&self, error: &quick_xml::Error) -> ReadError {
        let span = self.reader.error_position() as usize..self.position();
        match error {
            quick_xml::Error::Syntax(error) => broken(error, span),
            quick_xml::Error::IllFormed(error) => broken(error, span),
            error => broken(error, span),
        }
    }

    #[inline]
    fn position(&self) -> usize {
        self.reader.buffer_position() as usize
    }
}

/// References split a text into pieces. Blanks before the first are dropped, so most texts stay borrowed.
fn add_text<'a>(entry: &mut Entry<'a>, piece: Cow<'a, str>, span: Span) {
    let blank = piece.trim_ascii().is_empty();
    if entry.text.is_empty() && blank {
        return;
    }
    if !blank {
        entry.text_span.end = span.end - (piece.len() - piece.trim_ascii_end().len());
    }
    let leading = piece.len() - piece.trim_ascii_start().len();
    let piece = if piece.contains("\r\n") { piece.replace("\r\n", "\n").into() } else { piece };
    if entry.text.is_empty() {
        entry.text_span.start = span.start + leading;
        entry.text = piece;
    } else {
        entry.text.to_mut().push_str(&piece);
    }
}

fn resolve(reference: &BytesRef<'_>, span: Span) -> Result<Cow<'static, str>, ReadError> {
    match reference.resolve_char_ref() {
        Ok(Some(c)) => Ok(c.to_string().into()),
        _ => resolve_xml_entity(reference).map(Cow::Borrowed).ok_or_else(|| bad_reference(span)),
    }
}

#[inline]
fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

fn bad_reference(span: Span) -> ReadError {
    broken("an & starts neither a character reference nor one of XML's five entities", span)
        .with_hint("write & as &amp;, and other characters as they are: declared entities are never expanded")
}

fn broken(cause: impl Display, span: Span) -> ReadError {
    malformed(cause).at(span)
}

fn malformed(cause: impl Display) -> ReadError {
    ReadError::new("broken-xml", format!("the XML is broken: {cause}"))
        .with_hint("mend this spot, or save the net again from its editor")
}
