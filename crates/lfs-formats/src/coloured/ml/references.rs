//! References. Models keep their parameters in them, and one that nothing can change is a constant.

use foldhash::HashSet;
use lfs_unfold::{ColouredNet, Term};

use super::colour_sets::ids;
use super::lexer::tokens;
use super::parser::Parser;
use super::{Code, Read, Scope, Symbol};
use crate::coloured::fault::Fault;
use crate::xml::Element;

/// The names of the `globref`s that no code mentions but after `!`. Code in a file that `use` names is not known.
pub(super) fn fixed_references(cpnet: Element<'_>) -> HashSet<&str> {
    let mut fixed: HashSet<_> = cpnet.descendants().filter(|it| it.name() == "globref").flat_map(ids).collect();
    for element in cpnet.descendants() {
        let code = match element.name() {
            _ if fixed.is_empty() => break,
            "use" => return HashSet::default(),
            "ml" => element.text(),
            "annot" | "initmark" | "cond" | "time" | "code" | "priority" => {
                element.child("text").map_or("", Element::text)
            }
            _ => continue,
        };
        let mut before = "";
        for token in tokens(code) {
            if before != "!" {
                fixed.remove(token.text);
            }
            before = token.text;
        }
    }
    fixed
}

impl<'t> Scope<'t> {
    /// Reads a `<globref>`. A fixed one stands for its value, since it only ever follows a `!`.
    pub(in crate::coloured) fn declare_reference(&mut self, declaration: Element<'t>, net: &mut ColouredNet) {
        for name in ids(declaration) {
            let value = match declaration.child("ml").filter(|_| self.fixed_references.contains(name)) {
                Some(code) => self.expression(&Code::from(code), net).map(|it| Term::Defined(net.define(it.term))),
                None => Err(Fault::of(declaration, format!("{name} is a reference, whose value can change"))),
            };
            self.symbols.insert(name, Symbol::value(value));
        }
    }
}

impl Parser<'_, '_> {
    /// What follows `!`.
    pub(super) fn dereference(&mut self) -> Read<Term> {
        if self.peek().is_some_and(|token| self.scope.fixed_references.contains(token.text)) {
            return self.atom();
        }
        let error = self.error("the value of a reference can change");
        self.nested(|this| this.skipping(Self::atom))?;
        self.lenient(Err(error))
    }
}
