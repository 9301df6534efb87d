//! Laplacians, their pencils, and iterative methods for both.

mod aligned;
mod chebyshev;
mod cholesky;
mod conjugate_gradient;
mod definiteness;
mod elimination;
mod estimate;
mod laplacian;
mod panels;
mod pencil;
mod sparse;

pub use aligned::{Aligned, written_zeros};
pub use chebyshev::{Block, Deflated, LANES};
pub use cholesky::{Factor, Pattern, RIDGE};
pub use conjugate_gradient::{conjugate_gradient, dot};
pub use definiteness::{
    CAUTION, MAX_FACTORISED, is_positive_definite, passes_random_test, seems_positive_definite,
};
pub use elimination::{ApproximateFactor, GroundedLaplacian};
pub use estimate::lowest_eigenvalue;
pub use laplacian::{Lanes, Laplacian, Pair};
pub use pencil::Pencil;
pub use sparse::SparseMatrix;

/// Left to see through this sum, the compiler would compute its terms two at a time, or gather them across rows.
#[inline(always)]
pub fn sum_of_lanes<T: Copy + std::ops::Add<Output = T>>(lanes: [T; 4]) -> T {
    let lanes = std::hint::black_box(lanes);
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}

/// Runs `kernel` with the widest vector instructions that this processor has. It must be inlined.
#[inline(always)]
pub fn vectorised<T>(kernel: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(kernel)
}
