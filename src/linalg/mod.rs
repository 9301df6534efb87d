//! Laplacians, their pencils, and iterative methods for both.

mod conjugate_gradient;
mod estimate;
mod laplacian;
mod pencil;

pub use conjugate_gradient::{conjugate_gradient, dot};
pub use estimate::{Eigenpairs, lowest_eigenvalue};
pub use laplacian::{Lanes, Laplacian};
pub use pencil::Pencil;
