//! Sparse Cholesky factors of Laplacians that share one pattern, and solves for many right-hand sides at once.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{SymbolicCholesky, SymbolicCholeskyRaw, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Par, Side};
use rayon::prelude::*;

use super::{panels, written_zeros};
use crate::control::Control;
use crate::hypergraph::Rows;

/// The diagonal is raised by this part, so that rounding leaves every pivot positive.
pub const RIDGE: f64 = 64.0 * f64::EPSILON;
/// The columns of a dense block that a solve takes together, so that it reads the rows below them once.
const ABREAST: usize = 4;

/// Where a column of the factor lies: its rows from the diagonal down, and its first value.
pub(super) struct Column {
    pub rows: Range<u32>,
    first_value: u32,
}

impl Column {
    pub fn span(&self) -> Range<usize> {
        self.rows.start as usize..self.rows.end as usize
    }

    pub fn values(&self) -> Range<usize> {
        self.first_value as usize..self.first_value as usize + self.rows.len()
    }
}

/// The pattern of a graph's Laplacian, and of its factor under an ordering that keeps that small.
pub struct Pattern {
    /// The matrix's own pattern. A factor of dense blocks needs none, since it is computed in the matrix's place.
    lower: Option<SymbolicSparseColMat<u32>>,
    /// By pair of nodes, and by node: its entry among the matrix's values.
    entries: Vec<u32>,
    diagonal: Vec<u32>,
    symbolic: SymbolicCholesky<u32>,
    columns: Vec<Column>,
    rows: Vec<u32>,
}

impl Pattern {
    /// None if the factor would have more than `most_entries`.
    pub fn new(node_count: usize, pairs: &[[u32; 2]], most_entries: usize) -> Option<Self> {
        let diagonal = (0..node_count as u32).map(|node| (node, node));
        let mut below =
            Rows::group(node_count, pairs.iter().map(|&[a, b]| (a.min(b), a.max(b))).chain(diagonal));
        below.iter_mut().for_each(<[u32]>::sort_unstable);
        let below: Rows = below.iter().map(|rows| rows.chunk_by(u32::eq).map(|same| same[0])).collect();
        let (starts, rows) = (below.offsets().to_vec(), below.items().to_vec());
        let lower = SymbolicSparseColMat::new_checked(node_count, node_count, starts, None, rows);
        let symbolic =
            factorize_symbolic_cholesky(lower.as_ref(), Side::Lower, Default::default(), Default::default())
                .ok()
                .filter(|symbolic| symbolic.len_val() <= most_entries)?;
        let (columns, rows) = columns_of(&symbolic);
        let is_blocked = matches!(symbolic.raw(), SymbolicCholeskyRaw::Supernodal(_));
        let places = symbolic.perm()?.arrays().1;
        let entry = |ends: [u32; 2]| {
            let [a, b] = if is_blocked { ends.map(|end| places[end as usize]) } else { ends };
            let (first, rows) = match a.min(b) as usize {
                at if is_blocked => (columns[at].values().start, &rows[columns[at].span()]),
                at => (below.span(at).start, &below[at]),
            };
            (first + rows.partition_point(|&row| row < a.max(b))) as u32
        };
        let entries = pairs.par_iter().copied().map(entry).collect();
        let diagonal = (0..node_count as u32).into_par_iter().map(|node| entry([node; 2])).collect();
        Some(Self { lower: (!is_blocked).then_some(lower), entries, diagonal, symbolic, columns, rows })
    }

    /// The nodes in the order of elimination, which keeps neighbours together, and each node's place in it.
    pub fn order_and_places(&self) -> (&[u32], &[u32]) {
        self.symbolic.perm().map_or((&[], &[]), |order| order.arrays())
    }

    /// The memory of a factor.
    pub fn factor_bytes(&self) -> f64 {
        8.0 * self.symbolic.len_val() as f64
    }

    /// The factor's entries, and the operations that compute them.
    pub fn entries_and_operations(&self) -> (f64, f64) {
        let heights = self.columns.iter().map(|column| column.rows.len() as f64);
        (heights.clone().sum(), heights.map(|height| height * height).sum())
    }

    /// The factor for these weights of the pairs, unless they are beyond what floats can hold.
    ///
    /// Tying one node to the `ground` changes no flow, and keeps the last pivot from vanishing.
    pub fn factorise(
        &self,
        pairs: &[[u32; 2]],
        weights: &[f64],
        ground: usize,
        control: &Control,
    ) -> Option<Factor> {
        let size = self.lower.as_ref().map_or(self.symbolic.len_val(), |lower| lower.row_idx().len());
        let (mut matrix, mut degrees) = (written_zeros(size), written_zeros::<f64>(self.columns.len()));
        for ((ends, &entry), weight) in pairs.iter().zip(&self.entries).zip(weights) {
            matrix[entry as usize] -= weight;
            ends.iter().for_each(|&end| degrees[end as usize] += weight);
        }
        for (&entry, degree) in self.diagonal.iter().zip(degrees) {
            matrix[entry as usize] = if degree > 0.0 { degree * (1.0 + RIDGE) } else { 1e-40 };
        }
        matrix[self.diagonal[ground] as usize] *= 2.0;
        let Some(lower) = &self.lower else {
            // Dense blocks can take seconds, and faer's own factorisation cannot be stopped.
            return panels::factorise(&self.columns, &self.rows, &mut matrix, control)
                .map(|()| Factor(matrix));
        };
        let (matrix, mut values) =
            (SparseColMatRef::new(lower.as_ref(), &matrix), vec![0.0; self.symbolic.len_val()]);
        let scratch = self.symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let (mut buffer, (regular, tuning)) = (MemBuffer::try_new(scratch).ok()?, Default::default());
        let stack = MemStack::new(&mut buffer);
        self.symbolic
            .factorize_numeric_llt(&mut values, matrix, Side::Lower, regular, Par::Seq, stack, tuning)
            .ok()?;
        Some(Factor(values))
    }

    /// The entry of the factor's diagonal.
    pub fn pivot(&self, factor: &Factor, place: usize) -> f64 {
        factor.0[self.columns[place].first_value as usize]
    }

    /// The places that elimination reaches from these, in order.
    pub fn ancestors<const LANES: usize>(&self, mut places: [u32; LANES]) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let least = places.into_iter().min()?;
            let parent =
                self.rows[self.columns.get(least as usize)?.span()].get(1).copied().unwrap_or(u32::MAX);
            places = places.map(|place| if place == least { parent } else { place });
            Some(least as usize)
        })
    }

    /// Divides each lane by the factor. Rows are by place, and `places` lists in order all that will not stay 0.
    #[inline(always)]
    pub fn forward<const LANES: usize>(
        &self,
        factor: &Factor,
        places: impl Iterator<Item = usize>,
        x: &mut [[f64; LANES]],
    ) {
        for place in places {
            let (rows, values) =
                (&self.rows[self.columns[place].span()], &factor.0[self.columns[place].values()]);
            let inverse = values[0].recip();
            x[place].iter_mut().for_each(|entry| *entry *= inverse);
            let own = x[place];
            for (&row, &value) in rows[1..].iter().zip(&values[1..]) {
                take_off(&mut x[row as usize], value, &own);
            }
        }
    }

    /// Takes `shift` off each lane, and divides it by the factor's transpose.
    ///
    /// A node's lanes lie side by side, so one pass over the factor serves them all.
    #[inline(always)]
    pub fn backward<const LANES: usize>(&self, factor: &Factor, shift: &[[f64; 1]], x: &mut [[f64; LANES]]) {
        let mut end = x.len();
        while end > 0 {
            let has = |width: usize| {
                end >= width && self.columns[end - width].rows.end == self.columns[end - 1].rows.end
            };
            end = match () {
                () if has(ABREAST) => self.substitute::<ABREAST, LANES>(factor, shift, x, end),
                () if has(2) => self.substitute::<2, LANES>(factor, shift, x, end),
                () => self.substitute::<1, LANES>(factor, shift, x, end),
            };
        }
    }

    /// Solves for the columns of one block that come before `end`, and returns the first.
    #[inline(always)]
    fn substitute<const WIDTH: usize, const LANES: usize>(
        &self,
        factor: &Factor,
        shift: &[[f64; 1]],
        x: &mut [[f64; LANES]],
        end: usize,
    ) -> usize {
        let (first, rows) = (end - WIDTH, &self.rows[self.columns[end - 1].span()][1..]);
        let (mut columns, mut below, mut sums) = ([&[][..]; WIDTH], [&[][..]; WIDTH], [[0.0; LANES]; WIDTH]);
        for own in 0..WIDTH {
            columns[own] = &factor.0[self.columns[first + own].values()];
            (below[own], sums[own]) = (&columns[own][WIDTH - own..][..rows.len()], x[first + own]);
        }
        for (rank, &row) in rows.iter().enumerate() {
            let known = &x[row as usize];
            for own in 0..WIDTH {
                take_off(&mut sums[own], below[own][rank], known);
            }
        }
        for own in (0..WIDTH).rev() {
            let (mut solved, inverse) = (sums[own], columns[own][0].recip());
            for later in own + 1..WIDTH {
                take_off(&mut solved, columns[own][later - own], &x[first + later]);
            }
            solved.iter_mut().for_each(|entry| *entry = (*entry - shift[first + own][0]) * inverse);
            x[first + own] = solved;
        }
        first
    }
}

#[inline(always)]
fn take_off<const LANES: usize>(row: &mut [f64; LANES], factor: f64, other: &[f64; LANES]) {
    for lane in 0..LANES {
        row[lane] -= factor * other[lane];
    }
}

/// The values of a factor.
pub struct Factor(Vec<f64>);

/// One layout for both of faer's: the columns of a supernode share its list of rows.
fn columns_of(symbolic: &SymbolicCholesky<u32>) -> (Vec<Column>, Vec<u32>) {
    match symbolic.raw() {
        SymbolicCholeskyRaw::Simplicial(factor) => {
            let column = |ends: &[u32]| Column { rows: ends[0]..ends[1], first_value: ends[0] };
            (factor.col_ptr().windows(2).map(column).collect(), factor.row_idx().to_vec())
        }
        SymbolicCholeskyRaw::Supernodal(factor) => {
            let (mut columns, mut rows) = (Vec::new(), Vec::new());
            for index in 0..factor.n_supernodes() {
                let (own, first) =
                    (factor.supernode_begin()[index]..factor.supernode_end()[index], rows.len());
                rows.extend(own.clone().chain(factor.supernode(index).pattern().iter().copied()));
                let (first, end, values) = (first as u32, rows.len() as u32, factor.col_ptr_for_val()[index]);
                columns.extend((0..own.len() as u32).map(|offset| Column {
                    rows: first + offset..end,
                    first_value: values + offset * (end - first + 1),
                }));
            }
            (columns, rows)
        }
    }
}

#[cfg(test)]
mod tests {
    use faer::sparse::linalg::cholesky::SymbolicCholeskyRaw;

    use super::Pattern;

    #[test]
    fn both_layouts_solve_a_laplacian_with_parallel_pairs() {
        for (count, strides, is_supernodal) in [(30, &[1, 1][..], false), (900, &[1, 31, 31, 187, 402], true)]
        {
            let pairs: Vec<[u32; 2]> = strides
                .iter()
                .flat_map(|stride| (0..count).map(move |a| [a, (a + stride) % count]))
                .collect();
            let weights: Vec<f64> = (0..pairs.len()).map(|pair| 1.0 + (pair % 5) as f64).collect();
            let pattern = Pattern::new(count as usize, &pairs, usize::MAX).unwrap();
            assert_eq!(matches!(pattern.symbolic.raw(), SymbolicCholeskyRaw::Supernodal(_)), is_supernodal);
            let (factor, places) = (
                pattern.factorise(&pairs, &weights, 5, &Default::default()).unwrap(),
                pattern.order_and_places().1,
            );
            let [mut x, mut sink] = [3, 17].map(|node| {
                Vec::from_iter((0..count).map(|place| [f64::from(u8::from(place == places[node]))]))
            });
            pattern.forward(&factor, pattern.ancestors([places[3]]), &mut x);
            pattern.forward(&factor, 0..count as usize, &mut sink);
            pattern.backward(&factor, &sink, &mut x);
            let mut surplus = vec![0.0; count as usize];
            (surplus[3], surplus[17]) = (-1.0, 1.0);
            for (&[a, b], weight) in pairs.iter().zip(&weights) {
                let flow = weight * (x[places[a as usize] as usize][0] - x[places[b as usize] as usize][0]);
                surplus[a as usize] += flow;
                surplus[b as usize] -= flow;
            }
            assert!(surplus.iter().all(|left| left.abs() < 1e-10));
            assert!(Pattern::new(count as usize, &pairs, 20).is_none());
        }
    }
}
