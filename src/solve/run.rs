//! What every method keeps up to date: the best cut, the best bound and the record of rounds.

use super::{Options, Status};
use crate::certificate::Bound;
use crate::control::Control;
use crate::hypergraph::Cut;
use crate::sdp::{Embedding, Round};

const OPTIMAL_RATIO: f64 = 1.0 + 1e-6;

/// A solve in progress. The cut and the bound are for vertex weights that sum to 1.
pub struct Run<'a> {
    pub options: &'a Options,
    pub control: &'a Control,
    pub cut: Cut,
    pub bound: Bound,
    /// Whether some work was cut short to keep to the time limit.
    pub out_of_time: bool,
    /// What it took to set the problem up: the yardstick for what else fits in a time limit.
    pub setup_seconds: f64,
    pub embedding: Option<Embedding>,
    pub rounds: Vec<Round>,
    /// Divides a value to give it in the caller's vertex weights.
    pub divisor: f64,
    pub progress: &'a mut (dyn FnMut(&Round) + Send),
}

impl Run<'_> {
    /// Completes a round with where the run stands, and tells the caller.
    pub fn report(&mut self, round: Round) {
        self.report_with(0.0, round);
    }

    /// The same, given a bound whose certificate is yet to be written.
    pub fn report_with(&mut self, bound: f64, round: Round) {
        let value = if self.cut.score.shortfall > 0.0 { f64::INFINITY } else { self.cut.score.value };
        let round = Round {
            alpha: round.alpha / self.divisor,
            value: value / self.divisor,
            lower_bound: self.bound.value.max(bound).min(value) / self.divisor,
            seconds: self.control.seconds(),
            ..round
        };
        (self.progress)(&round);
        self.rounds.push(round);
    }

    /// Whether a bound would put the cut within the target.
    pub fn meets_target(&self, bound: f64) -> bool {
        self.cut.score.shortfall == 0.0
            && self.cut.score.value <= bound * self.options.target_ratio.max(OPTIMAL_RATIO)
    }

    /// Whether there is time for work that takes so many times as long as the set-up.
    pub fn has_time_for(&self, setups: f64) -> bool {
        self.control.seconds_left() > setups * self.setup_seconds
    }

    /// The same, for work that is skipped if the answer is no. The status then says so.
    pub fn can_afford(&mut self, setups: f64) -> bool {
        let has_time = self.has_time_for(setups);
        self.out_of_time |= !has_time;
        has_time
    }

    /// The cut's value over the bound.
    pub fn ratio(&self) -> f64 {
        self.cut.score.value / self.bound.value
    }

    /// Whether branching should go on past the target. Only a looser target than the default says no.
    pub fn aims_at_optimum(&self) -> bool {
        self.options.target_ratio <= Options::default().target_ratio
    }

    /// Whether more work is pointless or forbidden.
    pub fn is_done(&self) -> bool {
        self.meets_target(self.bound.value) || self.control.is_over()
    }

    pub fn status(&self) -> Status {
        match () {
            () if self.cut.score.value <= self.bound.value * OPTIMAL_RATIO => Status::Optimal,
            () if self.meets_target(self.bound.value) => Status::TargetReached,
            () if self.control.is_stopped() => Status::Stopped,
            () if self.out_of_time || self.control.is_over() => Status::TimeLimit,
            () if !self.options.certify => Status::Uncertified,
            () => Status::Stalled,
        }
    }
}
