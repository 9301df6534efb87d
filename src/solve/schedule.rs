//! The one loop that raises the bound: the next piece of work goes to the method that should gain most by it.

use super::forecast::Forecast;
use super::provers::{Prover, Task};
use super::solver::Solver;
use crate::certificate::Envelope;
use crate::hypergraph::position_of_max;

/// The work that it is worth to raise the bound by a factor of e: for each pin, and on top for each of the first.
const PATIENCE: (f64, f64) = (8e5, 4e7);
const FIRST_PINS: usize = 5000;
/// Each time that a method has had this part of the patience, further work on it must gain that much more again.
const USUAL_WORK: f64 = 0.02;
/// A method's sides go to the search whenever its work has grown by this factor.
const ROUNDING_GROWTH: f64 = 1.4;

/// A method, and the record of its work.
struct Entrant<'a, 'p> {
    prover: &'p mut dyn Prover<'a>,
    forecast: Forecast,
    rounded_at: f64,
    seconds: f64,
}

impl Entrant<'_, '_> {
    /// Whether a proof is worth its work now. `is_last` says that no more steps would follow.
    fn is_proof_due(&self, task: &Task, least_pace: f64, is_last: bool) -> bool {
        let (promise, cost) = (self.forecast.unproved(self.prover, task), self.prover.proof_work());
        let (gain, since) = ((promise / task.envelope.bound).ln(), self.forecast.work_since_proof());
        let is_late = task.control.seconds_left() < 1.5 * cost * self.seconds / self.forecast.work();
        // The more a proof gains, the less work must lie between it and the last.
        let wait = if is_late || promise >= task.goal { 0.5 } else { gain.clamp(0.2, 1.0).recip() };
        gain > least_pace * cost && (is_last || since >= wait * cost)
    }
}

impl<'a> Solver<'a, '_> {
    /// Raises the envelope until it is high enough, the time is up, or no method gains enough for its work.
    pub fn raise(&mut self, envelope: &mut Envelope<'a>, provers: Vec<&mut dyn Prover<'a>>, effort: f64) {
        let enter = |prover| Entrant { prover, forecast: Forecast::default(), rounded_at: 0.0, seconds: 0.0 };
        let mut entrants: Vec<Entrant> = provers.into_iter().map(enter).collect();
        let (pins, control) = (self.problem.graph.members.items().len(), self.run.control);
        let patience = 1.0
            * effort
            * (PATIENCE.0 * pins as f64 + PATIENCE.1 * pins.min(FIRST_PINS) as f64);
        while !self.run.meets_target(envelope.bound) && !control.is_over() {
            let task = Task { envelope, best: self.run.cut.score.value, goal: self.run.goal(), control };
            let unproved: Vec<f64> =
                entrants.iter().map(|it| it.forecast.unproved(it.prover, &task)).collect();
            let leader = position_of_max(&unproved);
            let promised = unproved[leader].max(envelope.bound);
            let (work, seconds) =
                entrants.iter().fold((1.0, 0.0), |sum, it| (sum.0 + it.forecast.work(), sum.1 + it.seconds));
            let work_left = control.seconds_left() * work / seconds;
            let least_pace = |it: &Entrant| (1.0 + it.forecast.work() / (USUAL_WORK * patience)) / patience;
            let pace = |it: &Entrant| {
                let is_in_time =
                    it.prover.lead_in(&task) - it.forecast.work() + it.prover.proof_work() < work_left;
                Some(it.forecast.pace(it.prover, &task, promised))
                    .filter(|&pace| is_in_time && pace > least_pace(it))
            };
            let paces: Vec<f64> = entrants.iter().map(|it| pace(it).unwrap_or(0.0)).collect();
            let fastest = position_of_max(&paces);
            let has_stalled = paces[fastest] == 0.0;

            if entrants[leader].is_proof_due(&task, patience.recip(), has_stalled) {
                let (best, reasons) = (task.best, entrants[leader].prover.prove(&task));
                reasons.into_iter().for_each(|reason| envelope.add(reason));
                entrants[leader].forecast.note_proof(envelope.bound, best);
                self.run.proved = envelope.bound;
                continue;
            }
            if has_stalled {
                break;
            }
            let Entrant { prover, forecast, rounded_at, seconds } = &mut entrants[fastest];
            let step = self.beside_search(
                || {
                    let start = control.seconds();
                    let step = prover.step(&task);
                    *seconds += control.seconds() - start;
                    step
                },
                |step| step.work,
            );
            forecast.note_step(step.work, step.promise);
            if prover.proof_work() == 0.0 {
                // What costs nothing to prove is kept at once, in case this round is the last.
                prover.prove(&task).into_iter().for_each(|reason| envelope.add(reason));
                self.run.proved = envelope.bound;
            }
            if forecast.work() >= ROUNDING_GROWTH * *rounded_at && !control.is_over() {
                *rounded_at = forecast.work();
                self.offer(prover.sides());
            }
            self.run.report(step.round);
        }
        entrants.sort_by(|a, b| b.forecast.work().total_cmp(&a.forecast.work()));
        self.run.embedding = entrants.iter().find_map(|it| it.prover.embedding());
    }
}
