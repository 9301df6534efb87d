//! What a solve returns.

use crate::certificate::Certificate;
use crate::control::Phases;
use crate::diagnostics::{Embedding, Round};

/// Why a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// The bound is within a millionth of the value.
    Optimal,
    TargetReached,
    /// Progress ended, or the budget of work did.
    Stalled,
    TimeLimit,
    Stopped,
    /// No work went into the bound.
    Uncertified,
    /// The paper's search came to its end.
    Completed,
}

impl Status {
    /// The name that Python shows.
    pub fn name(self) -> &'static str {
        ["optimal", "target_reached", "stalled", "time_limit", "stopped", "uncertified", "completed"]
            [self as usize]
    }
}

/// A cut, and a proof of how far from optimal it can be.
#[derive(Debug, Clone)]
pub struct Solution {
    /// The side that the cut edges leave.
    pub side: Vec<bool>,
    pub lower_bound: f64,
    pub status: Status,
    pub certificate: Certificate,
    pub rounds: Vec<Round>,
    pub phases: Phases,
    /// The last primal vectors, or the side's own if there were none.
    pub embedding: Embedding,
    /// The flow that the certificate puts on each edge, scaled to fit the weights.
    pub edge_load: Vec<f64>,
}
