//! What every method keeps up to date: the best cut, the best bound and the record of rounds.

use super::{Method, Options, Status};
use crate::bounds::schedule::Host;
use crate::certificate::Certificate;
use crate::control::Control;
use crate::diagnostics::{Embedding, Round};
use crate::problem::Cut;

const OPTIMAL_RATIO: f64 = 1.0 + 1e-6;
/// What a proof aims at, so that rounding leaves it within that ratio.
const OPTIMAL_GOAL: f64 = OPTIMAL_RATIO - 1e-7;

/// A solve in progress. The cut and the bound are for vertex weights that sum to 1.
pub struct Run<'a> {
    pub options: &'a Options,
    pub control: &'a Control,
    pub cut: Cut,
    pub certificate: Certificate,
    /// A bound that is proved, but whose certificate may be yet to be written.
    pub proved: f64,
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
    /// Whether a bound would put the cut within the target.
    pub fn meets_target(&self, bound: f64) -> bool {
        self.cut.score.shortfall == 0.0
            && self.cut.score.value <= bound * self.options.target_ratio.max(OPTIMAL_RATIO)
    }

    /// The bound that would meet the target.
    pub fn goal(&self) -> f64 {
        self.optimal_goal().min(self.cut.score.value / self.options.target_ratio)
    }

    /// The bound that would prove the cut optimal.
    pub fn optimal_goal(&self) -> f64 {
        self.cut.score.value / OPTIMAL_GOAL
    }

    /// Whether there is time for work that takes so many times as long as the set-up. If not, the status says so.
    pub fn can_afford(&mut self, setups: f64) -> bool {
        let has_time = self.control.seconds_left() > setups * self.setup_seconds;
        self.out_of_time |= !has_time;
        has_time
    }

    /// The ratio at which branching ends. It goes on past the default target, but not past a looser one.
    pub fn branching_ratio(&self) -> f64 {
        let target = self.options.target_ratio;
        if target <= Options::default().target_ratio { OPTIMAL_GOAL } else { target }
    }

    /// Whether branching is pointless or forbidden.
    pub fn is_settled(&self) -> bool {
        self.control.is_over() || self.proved >= self.cut.score.value / self.branching_ratio()
    }

    /// Whether more work is pointless or forbidden.
    pub fn is_done(&self) -> bool {
        self.meets_target(self.certificate.bound) || self.control.is_over()
    }

    pub fn is_optimal(&self) -> bool {
        self.cut.score.shortfall == 0.0 && self.cut.score.value <= self.certificate.bound * OPTIMAL_RATIO
    }

    pub fn status(&self) -> Status {
        match () {
            () if self.is_optimal() => Status::Optimal,
            () if self.meets_target(self.certificate.bound) => Status::TargetReached,
            () if self.control.is_stopped() => Status::Stopped,
            () if self.out_of_time || self.control.is_over() => Status::TimeLimit,
            () if !self.options.certify => Status::Uncertified,
            () if self.options.method == Method::ChanSun => Status::Completed,
            () => Status::Stalled,
        }
    }
}

impl Host for Run<'_> {
    fn best_and_goal(&self) -> (f64, f64) {
        (self.cut.score.value, self.goal())
    }

    fn accepts(&mut self, bound: f64) -> bool {
        self.proved = bound.max(self.certificate.bound);
        self.meets_target(self.proved)
    }

    fn take_cut(&mut self, cut: &Cut) {
        if cut.score <= self.cut.score {
            self.cut.clone_from(cut);
        }
    }

    /// Completes a round with where the run stands, and tells the caller.
    fn report(&mut self, round: Round) {
        let value = if self.cut.score.shortfall > 0.0 { f64::INFINITY } else { self.cut.score.value };
        let round = Round {
            alpha: round.alpha / self.divisor,
            value: value / self.divisor,
            lower_bound: self.certificate.bound.max(self.proved).min(value) / self.divisor,
            seconds: self.control.seconds(),
            ..round
        };
        (self.progress)(&round);
        self.rounds.push(round);
    }
}
