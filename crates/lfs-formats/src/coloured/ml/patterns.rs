//! Patterns. Each function adds the names that it binds to `names`, from left to right.

use lfs_unfold::Pattern;

use super::lexer::Kind;
use super::parser::Parser;
use super::{Meaning, Read};
use crate::coloured::bind;

impl<'t> Parser<'_, 't> {
    pub(super) fn pattern(&mut self, names: &mut Vec<&'t str>) -> Read<Pattern> {
        self.nested(|this| {
            let first = this.applied_pattern(names)?;
            this.skip_type();
            if matches!(first, Pattern::Bind(_)) && this.eat("as") {
                Ok(Pattern::Bind(Box::new(this.pattern(names)?)))
            } else if this.eat("::") {
                Ok(Pattern::List(vec![first], Some(Box::new(this.pattern(names)?))))
            } else {
                Ok(first)
            }
        })
    }

    fn applied_pattern(&mut self, names: &mut Vec<&'t str>) -> Read<Pattern> {
        let symbol = self.peek().and_then(|token| self.scope.symbol(token.text));
        let Some(&Ok(Meaning::Wrapper(set, rank))) = symbol.map(|symbol| &symbol.meaning) else {
            return self.atomic_pattern(names);
        };
        self.advance();
        Ok(Pattern::Variant(set, rank, Box::new(self.atomic_pattern(names)?)))
    }

    pub(super) fn atomic_pattern(&mut self, names: &mut Vec<&'t str>) -> Read<Pattern> {
        if let Some(literal) = self.literal()? {
            Ok(Pattern::Equal(literal))
        } else if self.eat("#") {
            self.character().map(Pattern::Equal)
        } else if self.eat("_") {
            Ok(Pattern::Any)
        } else if self.eat("(") {
            let mut parts = self.separated(")", |this| this.pattern(names))?;
            Ok(if parts.len() == 1 { parts.remove(0) } else { Pattern::Tuple(parts) })
        } else if self.eat("[") {
            Ok(Pattern::List(self.separated("]", |this| this.pattern(names))?, None))
        } else if self.eat("{") {
            let fields = self.separated("}", |this| this.field_pattern(names))?;
            Ok(Pattern::Record(fields.into_iter().flatten().map(|(label, field)| (label.into(), field)).collect()))
        } else {
            self.name_pattern(names)
        }
    }

    fn name_pattern(&mut self, names: &mut Vec<&'t str>) -> Read<Pattern> {
        let token = self.peek().filter(|token| token.kind == Kind::Name).ok_or_else(|| self.expected("a pattern"))?;
        let constructor = self.scope.symbol(token.text).filter(|symbol| symbol.is_constructor);
        let pattern = match constructor.map(|symbol| symbol.meaning.clone()).transpose()? {
            Some(Meaning::Value(constant)) => Pattern::Equal(constant),
            Some(Meaning::Wrapper(..)) => return Err(self.error("this constructor needs an argument, in brackets")),
            None => {
                names.push(token.text);
                bind()
            }
        };
        self.advance();
        Ok(pattern)
    }

    /// `None` for `...`.
    fn field_pattern(&mut self, names: &mut Vec<&'t str>) -> Read<Option<(&'t str, Pattern)>> {
        if self.eat("...") {
            return Ok(None);
        }
        let label = self.label()?;
        if self.eat("=") {
            return Ok(Some((label, self.pattern(names)?)));
        }
        self.skip_type();
        names.push(label);
        Ok(Some((label, bind())))
    }
}
