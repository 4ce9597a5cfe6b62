//! Remembers what each variable of the reduced system stands for, and spells its rays out in the net's own nodes.

use std::collections::BinaryHeap;

use lfs_internal::Meter;
use lfs_net::Stop;

use super::matrix::Combination;
use super::number::{Number, bytes, cancelling, normalize};
use super::{Halt, Invariant, check_memory};

/// A variable. The net's nodes come first, and each later one is defined by earlier ones.
pub(super) type Term = u32;

enum Definition<N> {
    Sum(Term, Term, Combination<N>),
    /// Any one of these.
    Either(Vec<Term>),
}

pub(super) struct Listing<N> {
    nodes: usize,
    definitions: Vec<Definition<N>>,
    found: Vec<Invariant<u32>>,
    limit: usize,
    bytes: usize,
    /// The terms that are still to be spelled out. Only their `amounts` are not 0.
    pending: BinaryHeap<Term>,
    amounts: Vec<N>,
}

impl<N: Number> Listing<N> {
    pub(super) fn new(nodes: usize, limit: usize) -> Self {
        let (definitions, found, pending) = (Vec::new(), Vec::new(), BinaryHeap::new());
        Self { nodes, definitions, found, limit, bytes: 0, pending, amounts: vec![N::zero(); nodes] }
    }

    pub(super) fn finish(self) -> Vec<Invariant<u32>> {
        self.found
    }

    pub(super) fn sum(&mut self, own: Term, pivot: Term, combination: Combination<N>) -> Result<Term, Halt> {
        let Combination { own: a, pivot: b, divisor } = &combination;
        self.bytes += size_of::<Definition<N>>() + 8 * (a.bulk() + b.bulk() + divisor.bulk());
        check_memory(self.bytes)?;
        Ok(self.define(Definition::Sum(own, pivot, combination)))
    }

    /// Nothing may be defined by the two terms yet, so their own alternatives can move into one flat list.
    pub(super) fn either(&mut self, first: Term, second: Term) -> Term {
        let mut lists = [first, second].map(|term| {
            match (term as usize).checked_sub(self.nodes).map(|at| &mut self.definitions[at]) {
                Some(Definition::Either(alternatives)) => std::mem::take(alternatives),
                _ => vec![term],
            }
        });
        lists.sort_by_key(Vec::len);
        let [shorter, mut longer] = lists;
        longer.extend(shorter);
        self.define(Definition::Either(longer))
    }

    fn define(&mut self, definition: Definition<N>) -> Term {
        self.definitions.push(definition);
        self.amounts.push(N::zero());
        self.amounts.len() as Term - 1
    }

    /// Lists the invariants that an extreme ray stands for: one for each way to choose among its alternatives.
    pub(super) fn list(&mut self, ray: &[(Term, N)], meter: &mut Meter) -> Result<(), Halt> {
        // An odometer: for each `Either` in the order met, how many of its alternatives are still to come.
        let mut choices = Vec::new();
        loop {
            if self.found.len() == self.limit {
                return Err(Halt::Stop(Stop::Limit));
            }
            let invariant = self.spell_out(ray, &mut choices, meter)?;
            self.bytes += 2 * size_of::<Vec<()>>() + bytes(&invariant) * 3 / 2;
            check_memory(self.bytes)?;
            self.found.push(Invariant(invariant.iter().rev().map(|(node, n)| (*node, n.to_weight())).collect()));
            let Some(last) = choices.iter().rposition(|&to_come| to_come > 0) else { return Ok(()) };
            choices.truncate(last + 1);
            choices[last] -= 1;
        }
    }

    /// The latest term goes first, so each is met once, with its whole amount.
    fn spell_out(
        &mut self,
        ray: &[(Term, N)],
        choices: &mut Vec<usize>,
        meter: &mut Meter,
    ) -> Result<Vec<(u32, N)>, Halt> {
        let Self { nodes, definitions, pending, amounts, .. } = self;
        let mut work = Pending { terms: pending, amounts };
        ray.iter().try_for_each(|(term, amount)| work.add(*term, amount, &N::one()))?;
        let (mut invariant, mut met) = (Vec::new(), 0);
        while let Some(term) = work.terms.pop() {
            let amount = std::mem::replace(&mut work.amounts[term as usize], N::zero());
            meter.spend(1 + amount.bulk())?;
            match (term as usize).checked_sub(*nodes).map(|at| &definitions[at]) {
                None => invariant.push((term, amount)),
                Some(Definition::Either(alternatives)) => {
                    if met == choices.len() {
                        choices.push(alternatives.len() - 1);
                    }
                    work.add(alternatives[alternatives.len() - 1 - choices[met]], &amount, &N::one())?;
                    met += 1;
                }
                Some(Definition::Sum(own, pivot, combination)) => {
                    let share = work.divide(amount, &combination.divisor, meter)?;
                    work.add(*own, &share, &combination.own)?;
                    work.add(*pivot, &share, &combination.pivot)?;
                }
            }
        }
        normalize(&mut invariant);
        Ok(invariant)
    }
}

struct Pending<'a, N> {
    terms: &'a mut BinaryHeap<Term>,
    amounts: &'a mut [N],
}

impl<N: Number> Pending<'_, N> {
    fn add(&mut self, term: Term, amount: &N, factor: &N) -> Result<(), Halt> {
        let total = &mut self.amounts[term as usize];
        if total.is_zero() {
            self.terms.push(term);
        }
        *total = amount.mul_add(factor, total)?;
        Ok(())
    }

    /// `amount / divisor`, after scaling the whole invariant so that it is whole. No node has left the heap yet.
    fn divide(&mut self, amount: N, divisor: &N, meter: &mut Meter) -> Result<N, Halt> {
        if divisor.is_one() {
            return Ok(amount);
        }
        let (scale, share) = cancelling(&amount, divisor);
        if !scale.is_one() {
            for &term in self.terms.iter() {
                let total = &mut self.amounts[term as usize];
                meter.spend(1 + total.bulk())?;
                *total = total.times(&scale)?;
            }
        }
        Ok(-share)
    }
}
