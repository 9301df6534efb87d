//! The numbers of a supernodal Cholesky factor, a panel of columns at a time, so that the work can be stopped.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::{Accum, MatMut, Par};

use super::cholesky::Column;
use crate::control::Control;

const WIDEST_PANEL: usize = 128;

/// Turns a matrix's lower triangle into its factor. None if it is not definite, or `control` ends the work.
///
/// Columns whose rows end at the same place in `rows` form a dense block.
pub(super) fn factorise(
    columns: &[Column],
    rows: &[u32],
    values: &mut [f64],
    control: &Control,
) -> Option<()> {
    let in_one_block = |places: &mut dyn Iterator<Item = usize>, first: usize| {
        places
            .take(WIDEST_PANEL)
            .take_while(|&place| columns[place].rows.end == columns[first].rows.end)
            .count()
    };
    let mut scratch =
        MemBuffer::new(cholesky_in_place_scratch::<f64>(WIDEST_PANEL, Par::Seq, Default::default()));
    let (mut panel, mut update, mut positions, mut first) = (Vec::new(), Vec::new(), Vec::new(), 0);
    while first < columns.len() {
        let width = in_one_block(&mut (first..columns.len()), first);
        let own = &rows[columns[first].span()];
        let height = own.len();
        panel.clear();
        for (offset, column) in columns[first..first + width].iter().enumerate() {
            panel.extend(std::iter::repeat_n(0.0, offset));
            panel.extend_from_slice(&values[column.values()]);
        }
        let (mut top, below) =
            MatMut::from_column_major_slice_mut(&mut panel, height, width).split_at_row_mut(width);
        let stack = MemStack::new(&mut scratch);
        cholesky_in_place(top.as_mut(), Default::default(), Par::Seq, stack, Default::default()).ok()?;
        solve_lower_triangular_in_place(top.as_ref(), below.transpose_mut(), Par::Seq);
        for (offset, (column, done)) in columns[first..].iter().zip(panel.chunks(height)).enumerate() {
            values[column.values()].copy_from_slice(&done[offset..]);
        }

        // Each run of rows that are columns of one later block takes its part of the panel's square.
        let (done, mut start) = (faer::MatRef::from_column_major_slice(&panel, height, width), width);
        while start < height {
            if control.is_over() {
                return None;
            }
            let (lower, target) = (&own[start..], own[start] as usize);
            let count = in_one_block(&mut lower.iter().map(|&row| row as usize), target);
            update.resize(lower.len() * count, 0.0);
            let product = MatMut::from_column_major_slice_mut(&mut update, lower.len(), count);
            let (left, right) = (done.subrows(start, lower.len()), done.subrows(start, count).transpose());
            matmul(product, Accum::Replace, left, right, 1.0, Par::Seq);
            let (mut at, end) = (columns[target].span().start, columns[target].span().end);
            positions.clear();
            for &row in lower {
                at += if rows[at] == row { 0 } else { rows[at..end].partition_point(|&other| other < row) };
                positions.push(at);
                at += 1;
            }
            for (offset, sums) in update.chunks(lower.len()).enumerate() {
                let (column, top) =
                    (&mut values[columns[lower[offset] as usize].values()], positions[offset]);
                positions[offset..].iter().zip(&sums[offset..]).for_each(|(at, sum)| column[at - top] -= sum);
            }
            start += count;
        }
        first += width;
    }
    Some(())
}
