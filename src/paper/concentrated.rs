//! Case 1: a quarter of the weight lies in one small ball (Lemma 5.2).

use super::Candidate;
use super::oracle::{Oracle, Rules, Terminals};

impl Oracle<'_> {
    /// The ball and the rest. The paper routes toward whichever lies further from the pivot.
    pub(super) fn concentrated(&self, candidate: &Candidate, ball: &[bool]) -> Terminals {
        let (inside, outside) = self.problem.split(ball);
        let gamma = outside / inside;
        let rate = |in_ball: bool| 8.0 * if in_ball { gamma } else { -1.0 };
        let mut supply: Vec<f64> =
            ball.iter().zip(&self.problem.shares).map(|(&b, share)| rate(b) * share).collect();
        let Rules::Paper { pivot, .. } = self.rules else { return self.balanced(true, supply) };
        // The paper's Q_L - Q_R, times 8.
        let lean: f64 = supply
            .iter()
            .enumerate()
            .map(|(vertex, amount)| amount * candidate.distance(vertex, pivot))
            .sum();
        if lean > 0.0 {
            supply.iter_mut().for_each(|amount| *amount = -*amount);
        }
        // A flow that lacks no more than rounding saturates.
        Terminals { is_concentrated: true, supply, enough: 1.0 - 1e-10, guarantee: 32.0 * gamma.max(1.0) }
    }
}
