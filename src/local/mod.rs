//! The group around some seeds, without regard to direction.
//!
//! A truncated random walk ranks the vertices near the seeds. A sweep over them finds a side, which single moves
//! and minimum cuts then improve. No step looks further than the edges of a few times the group's weight. The
//! arrays over all vertices start as zeros, which the allocator supplies without touching them.

mod diffusion;
mod improve;
mod joining;
mod region;
mod search;
mod stopping;

pub use search::{LocalIndex, Request};
