//! Many short lists in one allocation: compressed sparse rows.

use std::ops::Index;

/// Lists stored back to back. They are filled one after the other.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// No lists.
    pub fn new() -> Self {
        Self { bounds: vec![0], items: Vec::new() }
    }

    /// Adds a list at the end.
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.bounds.push(u32::try_from(self.items.len()).expect("a net has fewer than 2^32 arcs"));
    }

    /// The number of lists.
    #[expect(clippy::len_without_is_empty, reason = "no caller asks")]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The items of all lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The lists, in order.
    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|list| &self[list])
    }

    /// Lists the items the other way round. `entry` takes a list's index and an item, and tells in which of the
    /// `columns` new lists it goes, if any, and as what.
    pub fn transposed<U: Copy + Default>(
        &self,
        columns: usize,
        entry: impl Fn(usize, &T) -> Option<(usize, U)>,
    ) -> Lists<U> {
        let entry = &entry;
        let entries =
            || self.iter().enumerate().flat_map(|(row, list)| list.iter().filter_map(move |item| entry(row, item)));
        // Shifted by one while filling, so that each bound moves from its list's start to its end.
        let mut bounds = vec![0_u32; columns + 2];
        entries().for_each(|(column, _)| bounds[column + 2] += 1);
        (2..bounds.len()).for_each(|at| bounds[at] += bounds[at - 1]);
        let mut items = vec![U::default(); bounds.pop().unwrap_or(0) as usize];
        entries().for_each(|(column, item)| {
            items[bounds[column + 1] as usize] = item;
            bounds[column + 1] += 1;
        });
        Lists { bounds, items }
    }
}

impl<T: Copy + Default> Default for Lists<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Copy + Default, L: IntoIterator<Item = T>> FromIterator<L> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::new();
        lists.into_iter().for_each(|list| all.push(list));
        all
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.bounds[list] as usize..self.bounds[list + 1] as usize]
    }
}
