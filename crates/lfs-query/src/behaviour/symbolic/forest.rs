//! Sets of markings as quasi-reduced multi-valued decision diagrams.
//!
//! Each level stands for a place, and a node has an edge for each number of tokens that occurs there. Equal sets are the
//! same node. Nodes are never freed.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use lfs_net::Stop;
use num_bigint::BigUint;
use rustc_hash::FxBuildHasher;

/// A set of markings of the places from some level down.
pub(super) type Node = u32;

/// The empty set, at any level.
pub(super) const EMPTY: Node = 0;

/// What is left of a marking below the lowest level.
pub(super) const LEAF: Node = 1;

/// Tokens, and the set that goes with them, which is never empty.
pub(super) type Edge = (u32, Node);

/// An operation, and its two operands.
pub(super) type Key = [u32; 3];

pub(super) struct Forest {
    /// Each node's are sorted.
    edges: Vec<Edge>,
    /// Where each node starts in `edges`, and where the last ends.
    starts: Vec<u32>,
    table: HashTable<Node>,
    /// The results of operations. A new one overwrites whatever has its slot.
    cache: Vec<(Key, Node)>,
    cached: usize,
    memory: usize,
}

impl Forest {
    /// A forest that takes no more than `memory` bytes.
    pub(super) fn new(memory: usize) -> Self {
        let cache = vec![([0, EMPTY, EMPTY], EMPTY); 1 << 8];
        Self { edges: Vec::new(), starts: vec![0; 3], table: HashTable::new(), cache, cached: 0, memory }
    }

    #[inline]
    pub(super) fn edges(&self, node: Node) -> &[Edge] {
        &self.edges[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// The set that goes with `tokens` in `node`.
    #[inline]
    pub(super) fn child(&self, node: Node, tokens: u32) -> Node {
        let edges = self.edges(node);
        edges.binary_search_by_key(&tokens, |edge| edge.0).map_or(EMPTY, |found| edges[found].1)
    }

    /// The node with these sorted `edges`. Fails if the memory is full.
    pub(super) fn node(&mut self, edges: &[Edge]) -> Result<Node, Stop> {
        if edges.is_empty() {
            return Ok(EMPTY);
        }
        let of =
            |&node: &Node| &self.edges[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize];
        let hash = |edges: &[Edge]| FxBuildHasher.hash_one(edges);
        let node = self.starts.len() as Node - 1;
        match self.table.entry(hash(edges), |old| of(old) == edges, |old| hash(of(old))) {
            Entry::Occupied(old) => return Ok(*old.get()),
            Entry::Vacant(slot) => slot.insert(node),
        };
        self.edges.extend_from_slice(edges);
        self.starts.push(u32::try_from(self.edges.len()).map_err(|_| Stop::Limit)?);
        let held = size_of_val(self.edges.as_slice()) + 4 * self.starts.len() + self.table.allocation_size();
        // The cache has up to a third, and the table may double.
        if held > self.memory / 2 { Err(Stop::Limit) } else { Ok(node) }
    }

    /// The result of an operation whose first operand is not empty, if it is still known.
    #[inline]
    pub(super) fn recall(&self, key: Key) -> Option<Node> {
        let (known, result) = self.cache[self.slot(key)];
        (known == key).then_some(result)
    }

    #[inline]
    pub(super) fn remember(&mut self, key: Key, result: Node) -> Node {
        self.cached += 1;
        if 2 * self.cached > self.cache.len() && 6 * size_of_val(self.cache.as_slice()) <= self.memory {
            self.grow_cache();
        }
        let slot = self.slot(key);
        self.cache[slot] = (key, result);
        result
    }

    /// Each entry is copied to both slots that it may now have.
    #[cold]
    fn grow_cache(&mut self) {
        self.cache.extend_from_within(..);
    }

    #[inline]
    fn slot(&self, [operation, first, second]: Key) -> usize {
        FxBuildHasher.hash_one((operation, first, second)) as usize & (self.cache.len() - 1)
    }

    /// The nodes of a set that is not empty, level by level from the top, and last the leaf.
    pub(super) fn levels(&self, set: Node) -> Vec<Vec<Node>> {
        let below = |nodes: &Vec<Node>| {
            let mut children: Vec<Node> = nodes.iter().flat_map(|&node| self.edges(node)).map(|edge| edge.1).collect();
            children.sort_unstable();
            children.dedup();
            (!children.is_empty()).then_some(children)
        };
        std::iter::successors(Some(vec![set]), below).collect()
    }

    /// The number of markings in the set with these [`levels`](Self::levels).
    pub(super) fn count(&self, levels: &[Vec<Node>]) -> BigUint {
        let mut counts = vec![BigUint::from(1_u8)];
        for pair in levels.windows(2).rev() {
            let count_of = |edge: &Edge| &counts[pair[1].partition_point(|&child| child < edge.1)];
            counts = pair[0].iter().map(|&node| self.edges(node).iter().map(count_of).sum()).collect();
        }
        counts.swap_remove(0)
    }

    /// The tokens, from the top level down, of a marking of `set` that is not in `other`; none if there is no such.
    /// `other` must be a part of `set`.
    pub(super) fn pick(&self, mut set: Node, mut other: Node) -> Option<Vec<u32>> {
        let mut marking = Vec::new();
        while set != other && set != LEAF {
            let &(tokens, child) = self.edges(set).iter().find(|edge| edge.1 != self.child(other, edge.0))?;
            marking.push(tokens);
            (set, other) = (child, self.child(other, tokens));
        }
        (set != other).then_some(marking)
    }
}
