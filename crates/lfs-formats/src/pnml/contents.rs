//! Which of a file's nets are read.

use super::{labels, tapaal};
use crate::choice::{self, Heading};
use crate::notes::Notes;
use crate::xml::{Parser, Tree};
use crate::{Note, ReadError, ReadOptions};

/// What must be known of a file before its nets are read.
pub(super) struct Contents {
    /// The indices of the nets that make up the model, in order.
    chosen: Vec<usize>,
    choice: Choice,
    pub(super) tapaal: tapaal::Declarations,
}

enum Choice {
    First,
    Active,
    Named,
}

/// Opens the next child of the root or of a `<module>`, in which Oryx and older ProM wrap their net.
pub(super) fn open_next<'a>(parser: &mut Parser<'a>, tree: &mut Tree<'a>) -> Result<bool, ReadError> {
    while parser.depth() > 0 {
        if parser.open_child(tree)? && tree.root().name() != "module" {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Contents {
    /// Passes over the whole file only if a net was asked for, or if its nets are TAPAAL's components.
    pub(super) fn survey(text: &str, options: &ReadOptions) -> Result<Self, ReadError> {
        let (mut parser, mut tree) = (Parser::new(text, &options.budget), Tree::default());
        let mut contents = Self { chosen: vec![0], choice: Choice::First, tapaal: Default::default() };
        let (mut headings, mut active) = (Vec::new(), Vec::new());
        parser.open_root(&mut tree)?;
        let root = tree.root().span();
        while open_next(&mut parser, &mut tree)? {
            if tree.root().name() != "net" {
                contents.tapaal.declare(tree.root())?;
                parser.skip()?;
            } else if options.net.is_none() && headings.is_empty() && !tapaal::is_component(tree.root()) {
                return Ok(contents);
            } else {
                if tree.root().attribute("active") != Some("false") {
                    active.push(headings.len());
                }
                headings.push(heading(&mut parser, &mut tree)?);
            }
        }
        (contents.choice, contents.chosen) = match &options.net {
            _ if headings.is_empty() => return Err(ReadError::new("no-net", "the file holds no <net>").at(root)),
            Some(choice) => (Choice::Named, vec![choice::find(&headings, choice)?]),
            None if active.is_empty() => {
                let error = ReadError::new("no-net", "no component of the model is active");
                return Err(error.with_hint(choice::choices(&headings)));
            }
            None => (Choice::Active, active),
        };
        Ok(contents)
    }

    pub(super) fn is_chosen(&self, net: usize) -> bool {
        self.chosen.binary_search(&net).is_ok()
    }

    pub(super) fn has_several_components(&self) -> bool {
        self.chosen.len() > 1
    }

    pub(super) fn note_other_nets(&self, nets: usize, notes: &mut Notes) {
        let left_out = nets.saturating_sub(self.chosen.len());
        match self.choice {
            Choice::First if left_out > 0 => notes.push(choice::first_of(nets)),
            Choice::Active if left_out > 0 => {
                let message = format!("inactive components were left out, as in TAPAAL ({left_out} of {nets})");
                notes.push(Note::remark("other-nets", message));
            }
            _ => {}
        }
    }
}

fn heading<'a>(parser: &mut Parser<'a>, tree: &mut Tree<'a>) -> Result<Heading, ReadError> {
    let owned = |attribute| tree.root().attribute(attribute).map(str::to_owned);
    let mut heading = Heading { id: owned("id"), name: owned("name") };
    while parser.open_child(tree)? {
        if tree.root().name() == "name" {
            parser.complete(tree)?;
            heading.name = Some(labels::text(tree.root()).to_owned());
        } else {
            parser.skip()?;
        }
    }
    Ok(heading)
}
