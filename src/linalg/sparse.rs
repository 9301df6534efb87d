//! A sparse matrix that is laid out for many products.

use rayon::prelude::*;

use crate::hypergraph::{Rows, order_by};

/// Rows that are multiplied together. Their sums do not wait for each other.
const ROWS: usize = 4;
/// About the entries from which a part of a product is worth another thread.
const ENTRIES_PER_TASK: usize = 30_000;

/// Rows go by length, a few to a slice, so that the processor foresees where each loop ends.
#[derive(Default)]
pub struct SparseMatrix {
    /// By row: its place among the slices' rows.
    places: Vec<u32>,
    /// A column and a value for each row of the slice. Short rows are padded with zeros.
    slices: Rows<([u32; ROWS], [f64; ROWS])>,
    /// The first slice of each task, and the end of the last.
    tasks: Vec<usize>,
}

impl SparseMatrix {
    /// From each row's columns and values. Those that repeat a column add up.
    pub fn new(rows: &Rows<(u32, f64)>) -> Self {
        let order = order_by(rows.iter().map(|row| row.len() as f64));
        let mut matrix = Self { places: vec![0; rows.len()], slices: Rows::default(), tasks: vec![0] };
        order.iter().zip(0..).for_each(|(&row, place)| matrix.places[row as usize] = place);
        for members in order.chunks(ROWS) {
            let own: [&[_]; ROWS] =
                std::array::from_fn(|lane| members.get(lane).map_or(&[][..], |&row| &rows[row as usize]));
            matrix.slices.push((0..own[members.len() - 1].len()).map(|rank| {
                let entries = own.map(|row| row.get(rank).copied().unwrap_or_default());
                (entries.map(|entry| entry.0), entries.map(|entry| entry.1))
            }));
        }
        let (offsets, total) = (matrix.slices.offsets(), matrix.slices.items().len());
        let count = (ROWS * total / ENTRIES_PER_TASK / 2 * 2).max(1);
        let end = |task: usize| offsets.partition_point(|&offset| (offset as usize) < total * task / count);
        matrix.tasks.extend((1..count).map(end).chain([matrix.slices.len()]));
        matrix
    }

    /// The entries that it holds, padding included.
    pub fn stored_count(&self) -> usize {
        ROWS * self.slices.items().len()
    }

    /// The row, the column and the value of each.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.places.iter().enumerate().flat_map(|(row, &place)| {
            let (slice, lane) = (&self.slices[place as usize / ROWS], place as usize % ROWS);
            slice.iter().map(move |(columns, values)| (row, columns[lane] as usize, values[lane]))
        })
    }

    /// The product with `x`, by row.
    pub fn times(&self, x: &[f64]) -> impl Iterator<Item = f64> + use<'_> {
        let mut sums = vec![[0.0; ROWS]; self.slices.len()];
        let mut rest = &mut sums[..];
        let task = |ends: &[usize]| Some((ends[0], rest.split_off_mut(..ends[1] - ends[0])?));
        Vec::from_iter(self.tasks.windows(2).filter_map(task)).into_par_iter().for_each(|(first, sums)| {
            for (slice, sums) in (first..).zip(sums) {
                let mut own = [0.0; ROWS];
                for (columns, values) in &self.slices[slice] {
                    for lane in 0..ROWS {
                        own[lane] += values[lane] * x[columns[lane] as usize];
                    }
                }
                *sums = own;
            }
        });
        self.places.iter().map(move |&place| sums.as_flattened()[place as usize])
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::control::seeded;

    #[test]
    fn a_product_is_the_sum_along_each_row() {
        for count in [1, 6, 9_001] {
            let random = &mut seeded(0);
            let mut row = |_| {
                let length = random.random_range(0..40);
                Vec::from_iter((0..length).map(|rank| (random.random_range(0..count), f64::from(rank))))
            };
            let rows: Rows<(u32, f64)> = (0..count).map(&mut row).collect();
            let x = Vec::from_iter((0..count).map(|column| f64::from(column % 17)));
            let sum = |row: &[(u32, f64)]| row.iter().map(|&(at, value)| value * x[at as usize]).sum::<f64>();
            assert!(SparseMatrix::new(&rows).times(&x).eq(rows.iter().map(sum)));
        }
    }
}
