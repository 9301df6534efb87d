//! What the schedule needs of a method.

use crate::certificate::{Curve, Envelope, Witness};
use crate::control::Control;
use crate::diagnostics::Embedding;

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

/// What a method says of itself between steps.
///
/// Work is counted, so that no clock sways a result. Its unit is about a nanosecond of one core.
#[derive(Debug, Clone, Copy)]
pub struct Outlook {
    /// The work before its estimate means anything. It is infinite once the method has nothing more to give.
    pub warm_up: f64,
    /// The most that it could prove, if that is less than the best cut.
    pub ceiling: f64,
    /// The memory that it holds during its next step, and after it.
    pub bytes: f64,
    pub resting_bytes: f64,
    /// The work of a proof, which is 0 if each step brings its own.
    pub proof_work: f64,
    /// Whether its estimate is steady enough to try a proof.
    pub is_ripe: bool,
}

impl Outlook {
    /// Of a method whose steps prove themselves.
    pub fn new(warm_up: f64, bytes: f64) -> Self {
        Self { warm_up, ceiling: f64::INFINITY, bytes, resting_bytes: bytes, proof_work: 0.0, is_ripe: false }
    }
}

/// What a step did.
pub struct Step {
    pub work: f64,
    /// The bound that a proof would now give, by an estimate that may be high.
    pub estimate: f64,
    /// What it proved on the way.
    pub witness: Option<Witness>,
}

/// The rest of a proof. It works on copies, so the method can take more steps beside it.
pub type Proof<'a> = Box<dyn FnOnce(&Control) -> Vec<Witness> + Send + 'a>;

/// A method that raises the bound in steps.
pub trait Prover<'a>: Send {
    /// What the diagnostics call its rounds.
    fn name(&self) -> &'static str;

    fn outlook(&self, task: &Task) -> Outlook;

    fn step(&mut self, task: &Task<'a, '_>) -> Step;

    fn start_proof(&mut self, _: &Task) -> Proof<'a> {
        Box::new(|_| Vec::new())
    }

    /// Sides that its state points to, for the search to refine.
    fn sides(&mut self) -> Vec<Vec<bool>> {
        Vec::new()
    }

    /// Gives its memory back. It takes no more steps.
    fn retire(&mut self);

    fn embedding(&self) -> Option<Embedding> {
        None
    }
}
