//! What more work on a method should gain, from how its estimate has grown so far.
//!
//! A gap is the logarithm of a ratio. Each doubling of the work is taken to shrink it as the last steps did.

use crate::bounds::Outlook;

/// A gap counts as at most this, so that no bound at all is a gap like any other.
const WIDEST_GAP: f64 = 50.0;
/// An untried method is hoped to close half of a gap this wide. A narrow gap says that another method suits the input.
const USUAL_GAP: f64 = 0.5;
/// The doublings that are looked ahead, so that a method may be behind at first.
const FORESIGHT: i32 = 3;
/// The trend is read from so many of the last steps, or from this part of the work on if that is more.
const RECENT: (usize, f64) = (4, 0.7);
/// A proof that should lose less than this is not put off in the hope of losing less.
const NARROW_LOSS: f64 = 0.1;
/// What a doubling leaves of the gap between an estimate and its proof, until two proofs have shown it.
const USUALLY_LASTING: f64 = 0.7;

#[derive(Default)]
pub struct Forecast {
    /// After each step: the work so far, and the estimate.
    history: Vec<(f64, f64)>,
    /// The work at the last proof, its gap to its estimate, and what a doubling leaves of that.
    proved_at: f64,
    loss: f64,
    lasting: f64,
}

impl Forecast {
    pub fn work(&self) -> f64 {
        self.history.last().map_or(0.0, |&(work, _)| work)
    }

    pub fn has_proof(&self) -> bool {
        self.proved_at > 0.0
    }

    pub fn work_since_proof(&self) -> f64 {
        self.work() - self.proved_at
    }

    pub fn note_step(&mut self, work: f64, estimate: f64) {
        self.history.push((self.work() + work.max(1.0), estimate));
    }

    /// For a proof that starts now: the work so far, and the estimate. None counts for more than the best cut.
    pub fn claim(&self, best: f64) -> (f64, f64) {
        (self.work(), self.estimate_after(1.0).min(best))
    }

    /// Notes the bound after the proof of a claim.
    pub fn note_proof(&mut self, (work, estimate): (f64, f64), bound: f64) {
        let loss = (estimate / bound).ln().clamp(0.0, WIDEST_GAP);
        let lasting = (loss / self.loss).powf((work / self.proved_at).log2().clamp(1.0, WIDEST_GAP).recip());
        self.lasting = match self.loss {
            // A wide loss is that of a rough start, and goes fast.
            _ if loss > USUAL_GAP && (self.loss == 0.0 || loss < self.loss) => 0.5,
            0.0 => USUALLY_LASTING,
            // Two early proofs say little of how long a wide loss lasts.
            _ if loss > 0.5 * USUAL_GAP => lasting.clamp(0.5, USUALLY_LASTING),
            _ => lasting.clamp(0.5, 1.0),
        };
        (self.proved_at, self.loss) = (work, loss);
    }

    /// What a proof should give now, or 0 if none is called for.
    pub fn unproved(&self, outlook: &Outlook, best: f64) -> f64 {
        let is_ripe = outlook.is_ripe && self.work_since_proof() > 0.0;
        if is_ripe { self.claim(best).1 / self.loss_after(0).exp() } else { 0.0 }
    }

    /// By how much more steps and their proof should raise the logarithm of the bound, from `expected`, for each unit.
    pub fn pace(&self, &Outlook { warm_up, ceiling, proof_work, .. }: &Outlook, expected: f64) -> f64 {
        let work = self.work();
        let room = if ceiling > expected { (ceiling / expected).ln().min(WIDEST_GAP) } else { 0.0 };
        if work < warm_up {
            return room * room / (room + USUAL_GAP) / (warm_up - work + proof_work).max(0.5 * warm_up);
        }
        let gap_after = |part: f64| (ceiling / self.estimate_after(part)).ln().clamp(1e-9, WIDEST_GAP);
        let now = gap_after(1.0);
        // A few steps without a gain may be chance, and many are not. A method that is behind has the more to show.
        let steps = (self.history.len() + 1) as f64;
        let by_chance = 1.0 - if now > 1.1 * room { 0.7 / steps.sqrt() } else { 1.0 / steps };
        let earlier = self
            .history
            .iter()
            .rev()
            .nth(RECENT.0)
            .map_or(0.0, |&(then, _)| then / work)
            .clamp(0.5, RECENT.1);
        let shrinking = (now / gap_after(earlier)).powf(-earlier.log2().recip()).min(by_chance);
        // An old proof says too little of what the next will lose. Once the estimate levels off, a proof must tell.
        let is_stale = self.doublings_since_proof() >= 1.0 && self.loss_after(0) < NARROW_LOSS;
        let pace = |doublings: i32| {
            let reached =
                now * shrinking.powi(doublings) + self.loss_after(if is_stale { 0 } else { doublings });
            (room - reached) / (work * (2f64.powi(doublings) - 1.0) + proof_work)
        };
        (1..=FORESIGHT).map(pace).fold(0.0, f64::max)
    }

    /// The estimate after a part of the work so far. One that a later step took back does not count.
    fn estimate_after(&self, part: f64) -> f64 {
        let index = self.history.partition_point(|&(work, _)| work <= part * self.work());
        self.history[index.saturating_sub(1)..]
            .iter()
            .map(|&(_, estimate)| estimate)
            .reduce(f64::min)
            .unwrap_or(0.0)
    }

    fn doublings_since_proof(&self) -> f64 {
        (self.work() / self.proved_at).log2().min(WIDEST_GAP)
    }

    /// What a proof should lose of its estimate after so many more doublings.
    fn loss_after(&self, doublings: i32) -> f64 {
        self.loss * self.lasting.powf(self.doublings_since_proof() + f64::from(doublings))
    }
}

#[cfg(test)]
mod tests {
    use super::Forecast;

    #[test]
    fn an_estimate_that_was_taken_back_does_not_count() {
        let mut forecast = Forecast::default();
        [9.0, 1.0, 2.0, 3.0].into_iter().for_each(|estimate| forecast.note_step(10.0, estimate));
        assert_eq!([0.25, 0.75, 1.0].map(|part| forecast.estimate_after(part)), [1.0, 2.0, 3.0]);
    }

    #[test]
    fn a_narrow_loss_that_two_proofs_share_is_expected_to_last() {
        let mut forecast = Forecast::default();
        let mut after_proof = || {
            forecast.note_step(10.0, 4.0);
            forecast.note_proof(forecast.claim(5.0), 3.5);
            forecast.loss_after(3) / (4.0 / 3.5_f64).ln()
        };
        assert!(after_proof() < 0.5);
        assert_eq!(after_proof(), 1.0);
    }
}
