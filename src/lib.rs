//! The core of the Python package `hypercut`. Its only surface is the extension module.
//!
//! Each module imports only from those in the groups above its own. `tests/test_layout.py` holds that order.

// Without the bindings nothing is reachable. Clippy runs with them, and so reports what is really dead.
#![cfg_attr(not(feature = "python"), allow(dead_code, unused_imports))]

mod error;

mod control;
mod diagnostics;

mod hypergraph;

mod problem;

mod replay;

mod flow;
mod linalg;

mod certificate;

mod search;

mod bounds;

mod branch;

mod paper;

mod clustering;
mod kway;
mod local;

mod solve;

#[cfg(feature = "python")]
mod python;
