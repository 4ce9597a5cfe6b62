//! The delays that `@+` puts on transitions and output arcs.

use lfs_unfold::{ColouredNet, Pattern, Term};

use super::declarations::depths;
use super::lexer::{Token, tokens};
use super::parser::Parser;
use super::{Code, Expression, Scope, Segment};
use crate::coloured::bind;

impl<'t> Scope<'t> {
    /// The delay in a transition's time inscription, unless there is only the editor's placeholder.
    pub(in crate::coloured) fn delay(
        &self,
        code: &Code<'t>,
        segment: Option<&Segment<'t>>,
        net: &mut ColouredNet,
    ) -> Option<Term> {
        match &tokens(code.text)[..] {
            [sign] if is_delay_sign(sign) => None,
            [sign, amount @ ..] if is_delay_sign(sign) => Some(self.amount(amount, code, segment, net)),
            _ => Some(unknown()),
        }
    }

    /// The parts of an output inscription `tokens @+ delay +++ tokens @+ delay …`, or `None` if it has another form.
    ///
    /// As in CPN Tools, the first delay holds for all that stands before it, even for a whole `if`.
    pub(in crate::coloured) fn delayed(
        &self,
        code: &Code<'t>,
        segment: Option<&Segment<'t>>,
        net: &mut ColouredNet,
    ) -> Option<Vec<(Expression, Option<Term>)>> {
        let all = tokens(code.text);
        let (mut rest, mut parts) = (&all[..], Vec::new());
        while !rest.is_empty() {
            let (colours, after) = split(rest, is_delay_sign);
            if after.is_none() && parts.is_empty() {
                return None;
            }
            let (amount, more) = after.map(|after| split(after, |token| token.text == "+++")).unzip();
            let part = Parser::over(colours.to_vec(), code, self, net).in_transition().finish().ok()?;
            if let Some(amount) = amount {
                Parser::over(amount.to_vec(), code, self, net).skipping(Parser::whole_expression).ok()?;
            }
            parts.push((part, amount.map(|amount| self.amount(amount, code, segment, net))));
            rest = more.flatten().unwrap_or_default();
        }
        Some(parts)
    }

    /// A delay that cannot be read, as a random one cannot, becomes a term without a value.
    fn amount(
        &self,
        tokens: &[Token<'t>],
        code: &Code<'t>,
        segment: Option<&Segment<'t>>,
        net: &mut ColouredNet,
    ) -> Term {
        let mut parser = Parser::over(tokens.to_vec(), code, self, net).in_transition();
        let is_used = |&(output, _): &(&str, _)| tokens.iter().any(|token| token.text == output);
        let Some(segment) = segment.filter(|segment| segment.outputs.iter().any(is_used)) else {
            return parser.whole_expression().unwrap_or_else(|_| unknown());
        };
        parser.locals.extend(segment.outputs.iter().map(|(name, _)| name));
        let outputs =
            if let [_] = segment.outputs[..] { bind() } else { Pattern::Tuple(vec![bind(); segment.outputs.len()]) };
        match (segment.action.clone(), parser.whole_expression()) {
            (Ok(action), Ok(delay)) => Term::Match(Box::new(action), vec![(outputs, delay)]),
            _ => unknown(),
        }
    }
}

fn unknown() -> Term {
    Term::Fail("the delay is not known".into())
}

fn is_delay_sign(token: &Token<'_>) -> bool {
    matches!(token.text, "@+" | "@++")
}

/// What stands before the first such token outside all brackets, and what follows it if there is one.
fn split<'a, 't>(
    tokens: &'a [Token<'t>],
    is_sign: fn(&Token<'_>) -> bool,
) -> (&'a [Token<'t>], Option<&'a [Token<'t>]>) {
    match tokens.iter().zip(depths(tokens)).position(|(token, depth)| depth == 0 && is_sign(token)) {
        Some(at) => (&tokens[..at], Some(&tokens[at + 1..])),
        None => (tokens, None),
    }
}
