//! Sets of small numbers, for searches that change them at every step.

/// A set of small numbers that is emptied in constant time, by time stamps.
#[derive(Clone, Debug)]
pub struct Marks {
    stamps: Vec<u32>,
    current: u32,
}

impl Marks {
    /// An empty set, for numbers below `len`.
    pub fn new(len: usize) -> Self {
        Self { stamps: vec![0; len], current: 1 }
    }

    /// Removes all.
    #[inline]
    pub fn clear(&mut self) {
        if self.current == u32::MAX {
            self.stamps.fill(0);
            self.current = 0;
        }
        self.current += 1;
    }

    /// Tells whether `item` is new.
    #[inline]
    pub fn insert(&mut self, item: usize) -> bool {
        std::mem::replace(&mut self.stamps[item], self.current) != self.current
    }

    /// Whether `item` is a member.
    #[inline]
    pub fn contains(&self, item: usize) -> bool {
        self.stamps[item] == self.current
    }

    /// Makes `items` the whole set.
    pub fn assign(&mut self, items: &[usize]) {
        self.clear();
        items.iter().for_each(|&item| self.stamps[item] = self.current);
    }
}

/// A set of small numbers that can be listed, with changes in constant time: the sparse set of Briggs and Torczon (1993).
#[derive(Clone, Debug)]
pub struct IndexSet {
    items: Vec<usize>,
    positions: Vec<usize>,
}

impl IndexSet {
    /// An empty set, for numbers below `len`.
    pub fn new(len: usize) -> Self {
        Self { items: Vec::new(), positions: vec![0; len] }
    }

    /// The members, in no fixed order.
    #[inline]
    pub fn items(&self) -> &[usize] {
        &self.items
    }

    /// Whether `item` is a member.
    #[inline]
    pub fn contains(&self, item: usize) -> bool {
        self.items.get(self.positions[item]) == Some(&item)
    }

    /// Adds a number that is not a member.
    #[inline]
    pub fn insert(&mut self, absent: usize) {
        self.positions[absent] = self.items.len();
        self.items.push(absent);
    }

    /// Takes out a member.
    #[inline]
    pub fn remove(&mut self, present: usize) {
        let position = self.positions[present];
        self.items.swap_remove(position);
        if let Some(&moved) = self.items.get(position) {
            self.positions[moved] = position;
        }
    }
}

/// The members in the word at `index` of a bit set, the least first.
#[inline]
pub fn set_bits(index: usize, mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let least = (word != 0).then(|| 64 * index + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        least
    })
}
