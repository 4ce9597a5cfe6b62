//! The markings of a state space, packed so that a firing costs only the places that it changes.
//!
//! A marking is kept as the bits in which it differs from the first. A bit of a place gets a position when it first
//! differs, so no bound has to be known, and the markings that are stored already need no change. Markings are compared
//! in full: a hash collision cannot hide one.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use lfs_net::Stop;
use rustc_hash::FxBuildHasher;

use super::cursor::Cursor;

/// Numbers stay below this, so that the top bit is free for a flag.
const MOST_MARKINGS: usize = 1 << 31;

/// The work of looking a marking up, beside that for its words. It is mostly a wait for memory.
const LOOKUP: u64 = 25;

/// Markings, numbered in the order of their arrival from 0.
pub(super) struct Packed {
    /// For each place, the positions of its lowest bits.
    positions: Vec<Vec<u32>>,
    /// For each position, its place and the value of its bit.
    owners: Vec<(usize, u64)>,
    /// The words of one marking.
    stride: usize,
    words: Vec<u64>,
    table: HashTable<u32>,
    /// It refuses to widen its markings to more than twice so many bytes. Their number is for its user to watch.
    memory: usize,
}

impl Packed {
    /// A store that holds the first marking.
    pub(super) fn new(places: usize, memory: usize) -> Self {
        let mut table = HashTable::new();
        table.insert_unique(hash(&[0]), 0, |_| hash(&[0]));
        Self { positions: vec![Vec::new(); places], owners: Vec::new(), stride: 1, words: vec![0], table, memory }
    }

    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    /// The bytes held.
    pub(super) fn memory(&self) -> usize {
        self.words.len() * size_of::<u64>() + self.table.allocation_size()
    }

    /// The work of one [`follow`](Self::follow).
    pub(super) fn work(&self) -> u64 {
        LOOKUP + self.stride as u64
    }

    /// The number of the marking that `transition` leads to from `cursor`, whose number is `from`; and whether it is new.
    /// Fails if the store is full, or a place would exceed 64 bits.
    #[inline]
    pub(super) fn follow(&mut self, from: u32, cursor: &Cursor<'_>, transition: usize) -> Result<(u32, bool), Stop> {
        let number = self.len();
        self.words.extend_from_within(from as usize * self.stride..(from as usize + 1) * self.stride);
        for touch in cursor.system.touches(transition) {
            let (place, before) = (touch.need.place, cursor.marking()[touch.need.place]);
            let mut changed = before ^ touch.after(before).ok_or(Stop::Limit)?;
            while changed != 0 {
                let bit = changed.trailing_zeros() as usize;
                while self.positions[place].len() <= bit {
                    self.add_position(place)?;
                }
                let position = self.positions[place][bit] as usize;
                self.words[number * self.stride + position / 64] ^= 1 << (position % 64);
                changed &= changed - 1;
            }
        }
        let key = |&number: &u32| &self.words[number as usize * self.stride..][..self.stride];
        let new = key(&(number as u32));
        match self.table.entry(hash(new), |old| key(old).iter().eq(new), |old| hash(key(old))) {
            Entry::Occupied(old) => {
                let old = *old.get();
                self.words.truncate(number * self.stride);
                Ok((old, false))
            }
            Entry::Vacant(_) if number + 1 >= MOST_MARKINGS => Err(Stop::Limit),
            Entry::Vacant(slot) => Ok((*slot.insert(number as u32).get(), true)),
        }
    }

    /// Moves `cursor` from the marking numbered `from` to that numbered `to`.
    #[inline]
    pub(super) fn jump(&self, cursor: &mut Cursor<'_>, from: u32, to: u32) {
        for word in 0..self.stride {
            let [old, new] = [from, to].map(|number| self.words[number as usize * self.stride + word]);
            let mut changed = old ^ new;
            while changed != 0 {
                let (place, value) = self.owners[64 * word + changed.trailing_zeros() as usize];
                cursor.set(place, cursor.marking()[place] ^ value);
                changed &= changed - 1;
            }
        }
    }

    #[cold]
    fn add_position(&mut self, place: usize) -> Result<(), Stop> {
        if self.owners.len() == 64 * self.stride {
            self.widen()?;
        }
        self.owners.push((place, 1 << self.positions[place].len()));
        self.positions[place].push(self.owners.len() as u32 - 1);
        Ok(())
    }

    /// Gives every marking more words, also the one that is being put together.
    fn widen(&mut self) -> Result<(), Stop> {
        let (old, new, markings) = (self.stride, self.stride + self.stride.div_ceil(4), self.len() + 1);
        if markings * new * size_of::<u64>() / 2 > self.memory {
            return Err(Stop::Limit);
        }
        self.words.resize(markings * new, 0);
        for number in (0..markings).rev() {
            self.words.copy_within(number * old..(number + 1) * old, number * new);
            self.words[number * new + old..(number + 1) * new].fill(0);
        }
        self.stride = new;
        self.table.clear();
        let hash_of = |&number: &u32| hash(&self.words[number as usize * new..][..new]);
        for number in 0..markings as u32 - 1 {
            self.table.insert_unique(hash_of(&number), number, hash_of);
        }
        Ok(())
    }
}

#[inline]
fn hash(words: &[u64]) -> u64 {
    FxBuildHasher.hash_one(words)
}
