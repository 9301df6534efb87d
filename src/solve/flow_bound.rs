//! The tuned loop on the unconstrained problem: when to prove its estimates, and when to give up.

use super::budget::{Budget, Schedule};
use super::run::Run;
use super::unconstrained::Unconstrained;
use crate::certificate::Bound;
use crate::control::{Control, Random};
use crate::sdp::Embedding;
use crate::sdp::tuned::{FlowOracle, RoutingOracle, TreeOracle, TunedLoop};

/// A proof usually keeps this share of an estimate.
const USUALLY_PROVED: f64 = 0.998;

/// The loop, with the record of its progress.
pub struct FlowBound<'a> {
    whole: &'a Unconstrained,
    tuned: TunedLoop<'a>,
    schedule: Schedule,
    /// By round: the highest estimate so far.
    peaks: Vec<f64>,
}

impl<'a> FlowBound<'a> {
    pub fn new(whole: &'a Unconstrained, random: Random, control: &Control) -> Self {
        let problem = &whole.problem;
        let (flows, trees) = rayon::join(|| FlowOracle::new(problem), || TreeOracle::new(problem));
        let oracles: Vec<Box<dyn RoutingOracle>> = vec![Box::new(flows), Box::new(trees)];
        let tuned = TunedLoop::new(problem, whole.best_value, oracles, random, control);
        Self { whole, tuned, schedule: Schedule::new(control), peaks: Vec::new() }
    }

    pub fn embedding(&self) -> &Embedding {
        self.tuned.embedding()
    }

    /// Computes the matrix weights, and with them an estimate of the bound.
    pub fn weigh(&mut self, control: &Control) {
        self.tuned.weigh(control);
    }

    /// Records the round's estimate, and proves it if that is due. Says whether the round is the last.
    pub fn prove_if_due(&mut self, round: usize, budget: &Budget, run: &mut Run) -> bool {
        let (estimate, proved) = (self.tuned.promise(), run.bound.value);
        self.peaks.push(estimate.max(self.peaks.last().copied().unwrap_or(0.0)));
        let is_late = self.schedule.is_late(run.control);
        run.out_of_time |= is_late;
        let has_stalled = self.has_stalled(budget, run);
        let would_end = self.whole.suffices(USUALLY_PROVED * estimate, run);
        if estimate > proved
            && (is_late || has_stalled || self.schedule.is_proof_due(round, would_end, estimate / proved))
        {
            self.prove(round, run);
        }
        is_late || (has_stalled && self.has_stalled(budget, run))
    }

    /// Routes more demand, and reports the round. Returns the sides that stood in the way.
    pub fn improve(&mut self, run: &mut Run) -> Vec<Vec<bool>> {
        let (figures, sides) = self.tuned.improve(run.control);
        run.report(figures);
        sides
    }

    fn has_stalled(&self, budget: &Budget, run: &Run) -> bool {
        budget.has_stalled(&self.peaks, run.bound.value, run.cut.score.value.min(self.whole.best_value))
    }

    fn prove(&mut self, round: usize, run: &mut Run) {
        if let Some(proof) = self.schedule.time_proof(round, run.control, || self.tuned.prove(run.control)) {
            run.bound.keep_higher(Bound::of_proofs(vec![proof]));
        }
        // Estimates that the proof did not bear out are no reason to stop.
        self.peaks.iter_mut().for_each(|peak| *peak = peak.min(run.bound.value * 1.01));
    }
}
