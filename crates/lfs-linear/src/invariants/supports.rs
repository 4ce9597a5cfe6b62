//! Which rays are adjacent. Only their supports matter: the constrained coordinates where they are not 0.
//!
//! The combinatorial test (Fukuda and Prodon 1996): two rays are adjacent exactly when no third has its support
//! within the union of theirs.

use std::ops::Range;

use lfs_internal::{Meter, set_bits};

use super::{Halt, check_memory};

/// A set of bits for each ray, back to back.
pub(super) struct Supports {
    bits: usize,
    words: Vec<u64>,
}

impl Supports {
    /// Each ray has one bit, its own.
    pub(super) fn of_basis(rays: usize) -> Result<Self, Halt> {
        let stride = rays.div_ceil(64);
        check_memory(8 * stride * rays)?;
        let mut words = vec![0; stride * rays];
        (0..rays).for_each(|ray| words[ray * stride + ray / 64] = 1 << (ray % 64));
        Ok(Self { bits: rays, words })
    }

    /// No rays yet, and one bit more.
    pub(super) fn widened(&self) -> Self {
        Self { bits: self.bits + 1, words: Vec::with_capacity(self.words.len()) }
    }

    /// Adds a support from before the widening, and the new bit.
    pub(super) fn push(&mut self, old: impl Iterator<Item = u64>, new: bool) {
        let end = self.words.len() + self.stride();
        self.words.extend(old);
        self.words.resize(end, 0);
        self.words[end - 1] |= u64::from(new) << ((self.bits - 1) % 64);
    }

    pub(super) fn get(&self, ray: usize) -> &[u64] {
        &self.words[ray * self.stride()..][..self.stride()]
    }

    pub(super) fn union(&self, first: usize, second: usize) -> impl Iterator<Item = u64> {
        self.get(first).iter().zip(self.get(second)).map(|(a, b)| a | b)
    }

    /// With a share for the tree that [`Adjacency`] builds.
    pub(super) fn bytes(&self) -> usize {
        12 * self.words.len()
    }

    /// The test for a cone of `dimension`.
    pub(super) fn adjacency(&self, dimension: usize) -> Adjacency<'_> {
        let rays = self.words.len() / self.stride();
        Adjacency {
            supports: self,
            // An edge of the cone has `dimension - 2` zeros at least.
            most_bits: self.bits + 2 - dimension,
            union: vec![0; self.stride()],
            witness: 0,
            order: (0..rays).collect(),
            branches: vec![Branch { rays: 0..rays, children: None, scans: 0 }],
            shared: vec![0; self.stride()],
            stack: Vec::new(),
        }
    }

    fn stride(&self) -> usize {
        self.bits.div_ceil(64)
    }

    fn has(&self, ray: usize, bit: usize) -> bool {
        self.get(ray)[bit / 64] >> (bit % 64) & 1 == 1
    }
}

/// Looks for the third ray in a tree that knows which bits all rays of a branch share. A leaf is split only once it has
/// been scanned often, so that a step with few pairs pays nothing for the tree.
pub(super) struct Adjacency<'a> {
    supports: &'a Supports,
    most_bits: usize,
    union: Vec<u64>,
    /// The last third ray. It often serves for the next pair too.
    witness: usize,
    /// The rays, arranged so that each branch is a range.
    order: Vec<usize>,
    branches: Vec<Branch>,
    /// The bits that each branch's rays share, back to back.
    shared: Vec<u64>,
    stack: Vec<usize>,
}

struct Branch {
    rays: Range<usize>,
    /// The first of two in a row.
    children: Option<usize>,
    scans: usize,
}

const LEAF_SIZE: usize = 8;
const SCANS_BEFORE_SPLIT: usize = 8;
const SAMPLE_SIZE: usize = 32;

impl Adjacency<'_> {
    pub(super) fn holds(&mut self, first: usize, second: usize, meter: &mut Meter) -> Result<bool, Halt> {
        let (supports, stride) = (self.supports, self.union.len());
        meter.spend(stride)?;
        self.union.iter_mut().zip(supports.union(first, second)).for_each(|(word, both)| *word = both);
        let is_third = |ray: usize, union: &[u64]| is_subset(supports.get(ray), union) && ray != first && ray != second;
        if is_third(self.witness, &self.union)
            || self.union.iter().map(|word| word.count_ones() as usize).sum::<usize>() > self.most_bits
        {
            return Ok(false);
        }
        self.stack.clear();
        self.stack.push(0);
        while let Some(at) = self.stack.pop() {
            let branch = &mut self.branches[at];
            if !is_subset(&self.shared[at * stride..][..stride], &self.union) {
                continue;
            }
            if let Some(child) = branch.children {
                self.stack.extend([child, child + 1]);
                continue;
            }
            meter.spend(branch.rays.len())?;
            let third = self.order[branch.rays.clone()].iter().copied().find(|&ray| is_third(ray, &self.union));
            branch.scans += 1;
            if branch.scans == SCANS_BEFORE_SPLIT && branch.rays.len() > LEAF_SIZE {
                self.split(at);
            }
            if let Some(third) = third {
                self.witness = third;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Splits a leaf on the bit that best halves a sample of it.
    fn split(&mut self, at: usize) {
        let (supports, Range { start, end }) = (self.supports, self.branches[at].rays.clone());
        let rays = &mut self.order[start..end];
        let sample = rays.iter().step_by(rays.len().div_ceil(SAMPLE_SIZE));
        let (size, mut counts) = (sample.len(), vec![0usize; supports.bits]);
        for (position, &word) in sample.flat_map(|&ray| supports.get(ray).iter().enumerate()) {
            set_bits(position, word).for_each(|bit| counts[bit] += 1);
        }
        // Supports differ, so the best bit leaves neither side empty.
        let bit = (0..supports.bits).min_by_key(|&bit| (2 * counts[bit]).abs_diff(size)).unwrap_or(0);
        rays.sort_by_key(|&ray| supports.has(ray, bit));
        let middle = start + rays.partition_point(|&ray| !supports.has(ray, bit));
        self.branches[at].children = Some(self.branches.len());
        for rays in [start..middle, middle..end] {
            let shared =
                |position| self.order[rays.clone()].iter().fold(!0, |all, &ray| all & supports.get(ray)[position]);
            self.shared.extend((0..supports.stride()).map(shared));
            self.branches.push(Branch { rays, children: None, scans: 0 });
        }
    }
}

fn is_subset(part: &[u64], whole: &[u64]) -> bool {
    part.iter().zip(whole).all(|(part, whole)| part & !whole == 0)
}
