//! The double description method, on the solutions of the equations (Motzkin et al. 1953; Fukuda and Prodon 1996).
//!
//! It starts from a basis, which spans the solutions whose free coordinates are not negative, and then demands the
//! same of one other coordinate at a time. Rays that are negative there go, and each leaves a new ray towards every
//! adjacent one that is positive. A ray without any negative coordinate will never go, so it is listed at once.

use std::cmp::Ordering;

use lfs_internal::Meter;

use super::listing::{Listing, Term};
use super::number::{Number, bytes, cancelling, normalize};
use super::supports::Supports;
use super::{Halt, check_memory};

/// Coordinates that are not 0, in rising order, with their values.
type Ray<N> = Vec<(u32, N)>;

pub(super) struct Cone<N> {
    /// What each coordinate stands for.
    pub(super) terms: Vec<Term>,
    /// Each has a free coordinate of its own, where it is positive and the others are 0.
    pub(super) basis: Vec<Ray<N>>,
}

pub(super) fn enumerate<N: Number>(cone: Cone<N>, listing: &mut Listing<N>, meter: &mut Meter) -> Result<(), Halt> {
    let Cone { terms, basis } = cone;
    let (dimension, signs) = (basis.len(), vec![[0; 2]; terms.len()]);
    let mut search = DoubleDescription { terms, rays: Vec::new(), signs, bytes: 0, listing, meter };
    basis.into_iter().try_for_each(|ray| search.add(ray))?;
    if search.next_coordinate().is_none() {
        return Ok(());
    }
    let mut supports = Supports::of_basis(dimension)?;
    while let Some(coordinate) = search.next_coordinate() {
        supports = search.demand(coordinate, supports, dimension)?;
    }
    Ok(())
}

struct DoubleDescription<'a, N> {
    terms: Vec<Term>,
    rays: Vec<Ray<N>>,
    /// For each coordinate, how many rays are positive there and how many negative.
    signs: Vec<[usize; 2]>,
    bytes: usize,
    listing: &'a mut Listing<N>,
    meter: &'a mut Meter,
}

impl<N: Number> DoubleDescription<'_, N> {
    /// The coordinate with the fewest pairs to try. One where no ray is negative never needs a turn.
    fn next_coordinate(&self) -> Option<u32> {
        let open = self.signs.iter().zip(0..).filter(|([_, negative], _)| *negative > 0);
        open.min_by_key(|([positive, negative], _)| positive * negative).map(|(_, coordinate)| coordinate)
    }

    /// Cuts off the part of the cone where `coordinate` is negative, and returns the supports of the new rays.
    fn demand(&mut self, coordinate: u32, supports: Supports, dimension: usize) -> Result<Supports, Halt> {
        self.meter.spend(self.rays.len() + self.signs.len())?;
        let sides: Vec<_> = self.rays.iter().map(|ray| value(ray, coordinate).cmp(&N::zero())).collect();
        let on = |side| (0..sides.len()).filter(|&ray| sides[ray] == side).collect::<Vec<_>>();
        let (positive, negative) = (on(Ordering::Greater), on(Ordering::Less));
        let mut next = supports.widened();
        for ray in (0..sides.len()).filter(|&ray| sides[ray].is_ge()) {
            next.push(supports.get(ray).iter().copied(), sides[ray].is_gt());
        }
        let mut adjacency = supports.adjacency(dimension);
        for &inside in &positive {
            for &outside in &negative {
                if adjacency.holds(inside, outside, self.meter)? {
                    next.push(supports.union(inside, outside), false);
                    self.add(between(&self.rays[inside], &self.rays[outside], coordinate)?)?;
                    check_memory(self.bytes + supports.bytes() + next.bytes())?;
                }
            }
        }
        for &outside in &negative {
            let ray = std::mem::take(&mut self.rays[outside]);
            self.bytes -= footprint(&ray);
            ray.iter().for_each(|(at, value)| self.signs[*at as usize][usize::from(value.is_negative())] -= 1);
        }
        self.rays.retain(|ray| !ray.is_empty());
        Ok(next)
    }

    fn add(&mut self, ray: Ray<N>) -> Result<(), Halt> {
        self.meter.spend(bytes(&ray) / 8)?;
        self.bytes += footprint(&ray);
        ray.iter().for_each(|(at, value)| self.signs[*at as usize][usize::from(value.is_negative())] += 1);
        if ray.iter().all(|(_, value)| value.is_positive()) {
            let terms: Vec<_> = ray.iter().map(|(at, value)| (self.terms[*at as usize], value.clone())).collect();
            self.listing.list(&terms, self.meter)?;
        }
        self.rays.push(ray);
        Ok(())
    }
}

/// The positive combination of two rays that is 0 at `coordinate`.
fn between<N: Number>(first: &[(u32, N)], second: &[(u32, N)], coordinate: u32) -> Result<Ray<N>, Halt> {
    let (a, b) = cancelling(&value(first, coordinate), &value(second, coordinate));
    let (mut sum, mut rest) = (Vec::with_capacity(first.len() + second.len()), second.iter().peekable());
    for (at, own) in first {
        while let Some((before, other)) = rest.next_if(|(next, _)| next < at) {
            sum.push((*before, other.times(&b)?));
        }
        let other = rest.next_if(|(next, _)| next == at).map_or(Ok(N::zero()), |(_, other)| other.times(&b))?;
        sum.extend(Some((*at, own.mul_add(&a, &other)?)).filter(|(_, value)| !value.is_zero()));
    }
    for (at, other) in rest {
        sum.push((*at, other.times(&b)?));
    }
    normalize(&mut sum);
    sum.shrink_to_fit();
    Ok(sum)
}

fn value<N: Number>(ray: &[(u32, N)], coordinate: u32) -> N {
    ray.binary_search_by_key(&coordinate, |&(at, _)| at).map_or_else(|_| N::zero(), |found| ray[found].1.clone())
}

fn footprint<N: Number>(ray: &[(u32, N)]) -> usize {
    2 * size_of::<Ray<N>>() + bytes(ray)
}
