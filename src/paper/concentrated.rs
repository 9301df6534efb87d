//! Case 1: a quarter of the weight lies in one small ball (Lemma 5.2).

use super::{Answer, Candidate, Case, PaperOracle};

/// A flow within this share of its supply counts as saturating.
const SATURATION: f64 = 1e-10;

impl PaperOracle<'_> {
    /// Routes between the ball and the rest, toward whichever lies further from the pivot.
    pub(super) fn concentrated(
        &mut self,
        candidate: &Candidate,
        ball: Vec<bool>,
        alpha: f64,
    ) -> (Case, Answer) {
        let (inside, outside) = self.problem.split(&ball);
        let gamma = outside / inside;
        let rate = |in_ball: bool| 8.0 * alpha * if in_ball { gamma } else { -1.0 };
        let mut supply: Vec<f64> =
            ball.iter().zip(&self.problem.shares).map(|(&b, share)| rate(b) * share).collect();
        // The paper's Q_L - Q_R, times 8α.
        let lean: f64 =
            supply.iter().zip(candidate.distances.col(self.pivot).iter()).map(|(s, d)| s * d).sum();
        if lean > 0.0 {
            supply.iter_mut().for_each(|amount| *amount = -*amount);
        }
        if self.route(&supply) < 8.0 * alpha * outside * (1.0 - SATURATION) {
            let side = self.network.largest_source_side();
            return (Case::ConcentratedCut, Answer::Cut { side, guarantee: 32.0 * gamma.max(1.0) });
        }
        (Case::ConcentratedFlow, Answer::flow(self.paths(&supply)))
    }
}
