//! How much work the tuned solver does. Without a time limit it is counted, so that no clock sways a result.

use super::Options;
use crate::control::Control;
use crate::hypergraph::Problem;

/// The loop has stalled if this many rounds close less than this share of the gap.
const PATIENCE: usize = 24;
const LEAST_PROGRESS: f64 = 0.05;
/// The gap between the cut and the bound at which the loop gets its budget of rounds in full.
const TYPICAL_GAP: f64 = 0.15;

/// Counts of work for a problem's size.
pub struct Budget {
    pub generations: usize,
    pub connectivity_passes: usize,
    rounds: usize,
    patience: usize,
}

impl Budget {
    pub fn new(problem: &Problem, options: &Options) -> Self {
        // Each count is what so many visits to pins can pay for, within limits that fall for huge input.
        let affordable = |visits: usize| visits / problem.graph.size();
        let generations = affordable(1_500_000).clamp(affordable(4_000_000).min(2), 4);
        let rounds = affordable(2_500_000).clamp(affordable(30_000_000).clamp(4, 20), 160);
        Self {
            // A balance leaves fewer kinds of start, and a harder problem.
            generations: options.scaled_finitely(if problem.balance > 0.0 {
                2 * generations.max(1)
            } else {
                generations
            }),
            connectivity_passes: options.scaled_finitely(affordable(400_000_000).min(20_000)),
            rounds: options.scaled(rounds),
            patience: options.scaled(PATIENCE),
        }
    }

    /// Whether the loop should end, given each round's highest estimate so far, the bound and the cut.
    pub fn has_stalled(&self, peaks: &[f64], proved: f64, goal: f64) -> bool {
        let rounds_ago = |rounds: usize| peaks.iter().rev().nth(rounds).copied();
        let now = rounds_ago(0).unwrap_or(0.0);
        // A wide gap earns more rounds, and a narrow one fewer.
        let gap = (1.0 - now.max(proved) / goal).max(0.0);
        let earned = (gap / TYPICAL_GAP).sqrt().clamp(0.4, 1.3) * self.rounds as f64;
        let is_slow =
            rounds_ago(self.patience).is_some_and(|then| now - then < LEAST_PROGRESS * (goal - then));
        // Flows that are far behind a bound from connectivity will not catch up.
        let is_behind =
            rounds_ago(self.patience.div_ceil(4)).is_some_and(|then| now + 2.0 * (now - then) < proved);
        peaks.len() as f64 > earned || is_slow || is_behind
    }
}

/// When to prove an estimate. A proof costs several rounds, so they grow ever rarer.
pub struct Schedule {
    last_proof: Option<usize>,
    next_proof: usize,
    proof_seconds: f64,
    round_start: f64,
}

impl Schedule {
    pub fn new(control: &Control) -> Self {
        // Under a time limit, the first round may be the only one.
        let next_proof = if control.seconds_left().is_finite() { 0 } else { 5 };
        Self { last_proof: None, next_proof, proof_seconds: 0.0, round_start: control.seconds() }
    }

    /// Whether another round would leave too little time to prove its result. Call it once a round.
    pub fn is_late(&mut self, control: &Control) -> bool {
        let round_seconds = control.seconds() - std::mem::replace(&mut self.round_start, control.seconds());
        self.last_proof.is_some() && control.seconds_left() < 1.5 * (round_seconds + self.proof_seconds)
    }

    /// Whether to prove an estimate that is `gain` times the bound, and which may be enough to end the run.
    pub fn is_proof_due(&self, round: usize, would_end: bool, gain: f64) -> bool {
        let has_rested = self.last_proof.is_none_or(|last| round >= last + 3 + last / 8);
        (would_end && has_rested) || (round >= self.next_proof && gain > 1.02)
    }

    /// Runs a proof, and notes how long it took.
    pub fn time_proof<T>(&mut self, round: usize, control: &Control, prove: impl FnOnce() -> T) -> T {
        let (start, proof) = (control.seconds(), prove());
        self.proof_seconds = control.seconds() - start;
        self.round_start += self.proof_seconds;
        (self.last_proof, self.next_proof) = (Some(round), 3 * round + 3);
        proof
    }
}
