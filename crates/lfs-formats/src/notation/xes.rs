//! An event log in XES (IEEE 1849), if it has one trace.

use lfs_net::Budget;

use super::entries::Word;
use super::log::{changes, more_than_one, two_stages};
use super::steps::Steps;
use crate::xml::{Parser, Tree};
use crate::{ReadError, Source};

pub(super) fn is_log(text: &str) -> bool {
    text.starts_with("<?xml") || (text.starts_with('<') && text.ends_with("</log>"))
}

pub(super) fn read(source: &Source, steps: &mut Steps) -> Result<(), ReadError> {
    let (mut parser, mut tree) = (Parser::new(source.text(), &Budget::unlimited()), Tree::default());
    parser.open_root(&mut tree)?;
    if tree.root().name() != "log" {
        return Err(tree.root().error("unknown-format", "this is XML, but no event log in XES"));
    }
    let (mut has_trace, mut stage) = (false, String::new());
    while parser.open_child(&mut tree)? {
        if tree.root().name() != "trace" {
            parser.skip()?;
            continue;
        }
        if std::mem::replace(&mut has_trace, true) {
            return Err(more_than_one("a second trace starts here").at(tree.root().span()));
        }
        while parser.open_child(&mut tree)? {
            if tree.root().name() == "event" {
                event(source, &mut parser, &mut tree, &mut stage, steps)?;
            } else {
                parser.skip()?;
            }
        }
    }
    parser.close_document()
}

fn event<'a>(
    source: &Source,
    parser: &mut Parser<'a>,
    tree: &mut Tree<'a>,
    stage: &mut String,
    steps: &mut Steps,
) -> Result<(), ReadError> {
    let mut unnamed = Some(tree.root().span());
    while parser.open_child(tree)? {
        let attribute = tree.root();
        let (text, span) = (attribute.attribute("value").unwrap_or_default(), attribute.attribute_span("value"));
        match attribute.attribute("key") {
            Some("concept:name") if unnamed.take().is_some() => {
                steps.push(&Word { raw: &source.text()[span], text: text.into() })?
            }
            Some("lifecycle:transition") if changes(stage, &text.to_lowercase()) => {
                return Err(two_stages(stage, text).at(span));
            }
            _ => {}
        }
        parser.skip()?;
    }
    unnamed.map_or(Ok(()), |span| Err(ReadError::new("missing-name", "this event has no concept:name").at(span)))
}
