//! What the schedule needs of a method.

use crate::certificate::{Curve, Envelope, Witness};
use crate::control::Control;
use crate::diagnostics::{Embedding, Round};

/// What a method is told before each piece of work.
pub struct Task<'a, 't> {
    /// What is proved so far.
    pub envelope: &'t Envelope<'a>,
    /// The value of the best cut, and the bound that would be enough.
    pub best: f64,
    pub goal: f64,
    pub control: &'t Control,
}

impl Task<'_, '_> {
    /// The bound if every side were also proved to score this much.
    pub fn bound_with_score(&self, score: f64) -> f64 {
        self.envelope.bound_with(&[Curve::of_score(score, self.envelope.domain.problem.objective.as_ratio())])
    }
}

/// What a step did.
pub struct Step {
    /// Work is counted, so that no clock sways a result. Its unit is about a nanosecond of one core.
    pub work: f64,
    /// The bound that a proof would now give, by an estimate that may be high.
    pub estimate: f64,
    pub round: Round,
}

/// A method that raises the bound in steps, and can prove what it has after any of them.
pub trait Prover<'a>: Send {
    /// About the work before its estimate means anything. It is infinite once the method has nothing more to give.
    fn warm_up(&self, task: &Task) -> f64;

    /// The most that it could prove.
    fn ceiling(&self, task: &Task) -> f64 {
        task.best
    }

    /// About the memory that it holds during its next step.
    fn bytes(&self) -> f64;

    /// What it keeps of that between steps, as far as it matters.
    fn resting_bytes(&self) -> f64 {
        self.bytes()
    }

    /// Gives its memory back. It takes no more steps.
    fn retire(&mut self);

    fn step(&mut self, task: &Task<'a, '_>) -> Step;

    /// Whether its estimate is steady enough to try a proof.
    fn is_ripe(&self, _: &Task) -> bool {
        true
    }

    /// About the work of [`Self::prove`].
    fn proof_work(&self) -> f64;

    fn prove(&mut self, task: &Task) -> Vec<Witness>;

    /// Sides that its state points to, for the search to refine.
    fn sides(&mut self) -> Vec<Vec<bool>>;

    fn embedding(&self) -> Option<Embedding> {
        None
    }
}
