//! Writes the log of a refutation as the `clause` and `pair` steps of a certificate.

use lfs_internal::sat::{Inference, Lit, Log, Rule};
use lfs_net::Budget;

use super::Theories;
use super::precedence::TRANSITIVITY;
use crate::certificate::Refutation;

/// None if the time runs out.
pub(super) fn write(log: &Log, theories: &Theories, budget: &Budget) -> Option<Refutation> {
    let board = theories.firings.board;
    let mut writer = Writer { log, theories, text: Refutation::new(board.places(), board.transitions()) };
    let mut has_its_pairs = vec![false; board.places()];
    for (step, _) in log.needed().into_iter().enumerate().filter(|&(_, is_needed)| is_needed) {
        budget.check().ok()?;
        for inference in log.inferences(step) {
            if let Rule::Theory(constraint) = inference.rule
                && constraint != TRANSITIVITY
            {
                let place = theories.reservoirs.constraint(constraint).place;
                if !std::mem::replace(&mut has_its_pairs[place], true) {
                    writer.pairs(place);
                }
            }
        }
        writer.clause(step);
    }
    Some(writer.text)
}

struct Writer<'a> {
    log: &'a Log,
    theories: &'a Theories<'a>,
    text: Refutation,
}

impl Writer<'_> {
    fn pairs(&mut self, place: usize) {
        for pair in self.theories.reservoirs.pairs(place) {
            write!(self.text, "pair {} ", place + 1);
            self.literal(pair.order);
            writeln!(self.text, " {}", pair.tokens);
        }
    }

    fn clause(&mut self, step: usize) {
        write!(self.text, "clause {}", step + 1);
        for &lit in self.log.clause(step) {
            write!(self.text, " ");
            self.literal(lit);
        }
        write!(self.text, " by");
        for inference in self.log.inferences(step) {
            write!(self.text, " ");
            match inference.rule {
                Rule::Step(cited) => write!(self.text, "#{}", cited + 1),
                Rule::Theory(TRANSITIVITY) => self.path(inference),
                Rule::Theory(constraint) => {
                    let constraint = self.theories.reservoirs.constraint(constraint);
                    write!(self.text, "{}@{}", self.theories.firings.name(constraint.firing), constraint.place + 1);
                    if inference.lit != Lit::FALSE {
                        write!(self.text, ":");
                        self.literal(inference.lit);
                    }
                }
            }
        }
        writeln!(self.text);
    }

    fn literal(&mut self, lit: Lit) {
        let (early, late) = self.theories.precedence.ends(lit);
        write!(self.text, "{}<{}", self.theories.firings.name(early), self.theories.firings.name(late));
    }

    /// Between two premises the path may run along the firings of one transition.
    fn path(&mut self, inference: &Inference) {
        let Theories { precedence, firings, .. } = self.theories;
        let (mut last, end) = precedence.ends(inference.lit);
        write!(self.text, "{}", firings.name(last));
        let premises = self.log.premises(inference).iter().rev();
        for firing in premises.flat_map(|&premise| <[usize; 2]>::from(precedence.ends(premise))).chain([end]) {
            if std::mem::replace(&mut last, firing) != firing {
                write!(self.text, "<{}", firings.name(firing));
            }
        }
    }
}
