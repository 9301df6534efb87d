//! What a caller can choose.

use crate::control::{Control, MAX_THREADS};
use crate::error::{Error, Result};
use crate::paper::Changes;

/// What an infinite effort counts as, for the steps that must leave time for others.
const FINITE_EFFORT: f64 = 4.0;

/// How to solve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Method {
    /// Enumeration up to 20 vertices, and the tuned solver above.
    #[default]
    Auto,
    /// The tuned solver.
    PrimalDual,
    /// The paper's algorithm alone.
    ChanSun,
    /// Enumeration up to 30 vertices, and branch and bound above.
    Exact,
}

/// How to run. What to solve is a [`Request`](crate::problem::Request).
#[derive(Clone)]
pub struct Options {
    pub method: Method,
    /// A side to improve on.
    pub initial: Option<Vec<bool>>,
    /// Whether to work on the bound.
    pub certify: bool,
    /// Stop once the value is within this factor of the bound.
    pub target_ratio: f64,
    /// Multiplies the budget of work. Infinity needs a time limit, and uses it unless the target is reached.
    pub effort: f64,
    pub seed: u64,
    /// `None` for every core.
    pub threads: Option<usize>,
    /// The bytes that the work on the bound may hold, whatever the effort.
    pub memory: f64,
    /// For [`Method::ChanSun`].
    pub changes: Changes,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            initial: None,
            certify: true,
            target_ratio: 1.01,
            effort: 1.0,
            seed: 0,
            threads: None,
            memory: f64::INFINITY,
            changes: Changes::default(),
        }
    }
}

impl Options {
    pub(super) fn check(&self, vertex_count: usize, control: &Control) -> Result<()> {
        let require = |holds: bool, name: &str, value: f64, need: &str| {
            if holds { Ok(()) } else { Err(Error::Invalid(format!("{name} is {value}, but must be {need}"))) }
        };
        require(self.target_ratio >= 1.0, "target_ratio", self.target_ratio, "at least 1")?;
        require(self.effort > 0.0, "effort", self.effort, "positive")?;
        let ends = self.effort.is_finite() || control.seconds_left().is_finite();
        require(ends, "effort", self.effort, "finite unless there is a time_limit")?;
        let threads = self.threads.unwrap_or(1);
        require((1..=MAX_THREADS).contains(&threads), "threads", threads as f64, "from 1 to 1024")?;
        self.changes.check(vertex_count)?;
        match &self.initial {
            Some(side) if side.len() != vertex_count => {
                Err(Error::WrongLength { what: "initial", found: side.len(), expected: vertex_count })
            }
            _ => Ok(()),
        }
    }

    /// A count of work, times the effort. It saturates.
    pub(super) fn scaled(&self, count: usize) -> usize {
        (count as f64 * self.effort).ceil() as usize
    }

    /// The effort of a step that must end even if the run's is infinite.
    pub(super) fn finite_effort(&self) -> f64 {
        if self.effort.is_finite() { self.effort } else { FINITE_EFFORT }
    }
}
