//! Many short lists in one allocation.

use std::ops::{Index, IndexMut, Range};

/// Compressed rows: row `i` is `items[offsets[i]..offsets[i + 1]]`.
#[derive(Debug, Clone, PartialEq)]
pub struct Rows<T = u32> {
    offsets: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self { offsets: vec![0], items: Vec::new() }
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Wraps offsets and items, or returns `None` unless the offsets rise from 0 to the item count.
    pub fn from_parts(offsets: Vec<u32>, items: Vec<T>) -> Option<Self> {
        let spans =
            offsets.first() == Some(&0) && offsets.last().map(|&end| end as usize) == Some(items.len());
        (spans && offsets.is_sorted()).then_some(Self { offsets, items })
    }

    /// Sorts `(row, item)` pairs into rows, keeping their order within each.
    pub fn group(row_count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut offsets = vec![0u32; row_count + 2];
        pairs.clone().for_each(|(row, _)| offsets[row as usize + 2] += 1);
        for row in 2..offsets.len() {
            offsets[row] += offsets[row - 1];
        }
        let mut items = vec![T::default(); offsets[row_count + 1] as usize];
        pairs.for_each(|(row, item)| {
            let next = &mut offsets[row as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        offsets.pop();
        Self { offsets, items }
    }

    /// Appends a row.
    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.offsets.push(self.items.len() as u32);
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Where a row lies in [`Self::items`].
    #[inline]
    pub fn span(&self, row: usize) -> Range<usize> {
        self.offsets[row] as usize..self.offsets[row + 1] as usize
    }

    /// Where each row starts, and where the last one ends.
    pub fn offsets(&self) -> &[u32] {
        &self.offsets
    }

    /// All rows, end to end.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The rows in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.offsets.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    /// The rows in order, to be changed.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut [T]> {
        let mut rest = self.items.as_mut_slice();
        self.offsets.windows(2).filter_map(move |ends| rest.split_off_mut(..(ends[1] - ends[0]) as usize))
    }

    /// Every item with the index of its row.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, T)> + Clone {
        self.iter().enumerate().flat_map(|(row, items)| items.iter().map(move |&item| (row as u32, item)))
    }
}

impl Rows {
    /// For each of `item_count` items, the rows that hold it.
    pub fn transpose(&self, item_count: usize) -> Self {
        Self::group(item_count, self.pairs().map(|(row, item)| (item, row)))
    }
}

impl<T: Copy + Default> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.span(row)]
    }
}

impl<T: Copy + Default> IndexMut<usize> for Rows<T> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        let span = self.span(row);
        &mut self.items[span]
    }
}

impl<T: Copy + Default, Row: IntoIterator<Item = T>> FromIterator<Row> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let mut all = Self::default();
        rows.into_iter().for_each(|row| all.push(row));
        all
    }
}
