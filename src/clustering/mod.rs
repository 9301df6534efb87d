//! Splitting a hypergraph into clusters at once, without regard to direction.
//!
//! For a given number, [`search`] cuts a spectral embedding into many cells, and merges them while moving
//! vertices. Otherwise [`resolution`] chooses the number. Both maximise a [`score`], on weights that are rid
//! of [`outliers`], and [`pieces`] keeps every cluster connected whatever the score prefers. Last, the
//! vertices that are too light for it are parted at the [`barriers`].

mod barriers;
mod cells;
mod embedding;
mod labelling;
mod level;
mod moves;
mod outliers;
mod pieces;
mod resolution;
mod score;
mod search;
mod watch;

pub use search::{Request, partition};
