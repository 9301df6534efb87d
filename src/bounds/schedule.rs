//! The one loop that raises the bound: the next piece of work goes to the method that should gain most by it.

use super::forecast::Forecast;
use super::{Prover, Step, Task};
use crate::certificate::Envelope;
use crate::control::Control;
use crate::diagnostics::{Embedding, Round};
use crate::hypergraph::{Incidence, order_by, position_of_max};

/// The work that it is worth to raise the bound by a factor of e: for each pin, and on top for each of the first.
const PATIENCE: (f64, f64) = (8e5, 4e7);
const FIRST_PINS: usize = 5000;
/// Each time that a method has had this part of the patience, further work on it must gain that much more again.
const USUAL_WORK: f64 = 0.02;
/// The methods together may hold so many bytes for each pin, or so many in all.
const MEMORY: (f64, f64) = (170.0, 1e9);
/// A method that needs no more than this may always run, if alone.
const MEMORY_ALONE: f64 = 2e9;
/// What is left of the hope in an untried method if it seems unable to prove anything in time.
const LATE_HOPE: f64 = 0.05;
/// A method's sides go to the search whenever its work has grown by this factor.
const ROUNDING_GROWTH: f64 = 1.4;

/// The run that the schedule works for.
pub trait Host {
    /// The value of the best cut, and the bound that would be enough.
    fn best_and_goal(&self) -> (f64, f64);

    /// Takes note of the bound so far, and says whether it is enough.
    fn accepts(&mut self, bound: f64) -> bool;

    /// Runs a method's step, and perhaps its own work beside it.
    fn beside(&mut self, step: impl FnOnce() -> Step + Send) -> Step;

    /// Takes sides that a method points to.
    fn offer(&mut self, sides: Vec<Vec<bool>>);

    fn report(&mut self, round: Round);
}

/// A method, and the record of its work.
struct Entrant<'a, 'p> {
    prover: &'p mut dyn Prover<'a>,
    forecast: Forecast,
    rounded_at: f64,
    seconds: f64,
    /// The memory that it holds, and whether it has given that back for good.
    bytes: f64,
    is_retired: bool,
}

impl<'a, 'p> Entrant<'a, 'p> {
    fn new(prover: &'p mut dyn Prover<'a>) -> Self {
        Self {
            prover,
            forecast: Forecast::default(),
            rounded_at: 0.0,
            seconds: 0.0,
            bytes: 0.0,
            is_retired: false,
        }
    }

    /// Whether a proof is worth its work now. `is_last` says that no more steps would follow.
    fn is_proof_due(&self, task: &Task, least_pace: f64, is_last: bool) -> bool {
        let (estimate, cost) = (self.forecast.unproved(self.prover, task), self.prover.proof_work());
        let (gain, since) = ((estimate / task.envelope.bound).ln(), self.forecast.work_since_proof());
        let is_late = task.control.seconds_left() < 1.5 * cost * self.seconds / self.forecast.work();
        // The more a proof gains, the less work must lie between it and the last.
        let wait = if is_late || estimate >= task.goal { 0.5 } else { (0.5 / gain).clamp(0.7, 5.0) };
        gain > least_pace * cost && (is_last || since >= wait * cost)
    }
}

/// What the methods may spend.
struct Allowance {
    /// The work that it is worth to raise the bound by a factor of e.
    patience: f64,
    /// What they may hold together, and what one may hold alone.
    bytes: f64,
    bytes_alone: f64,
}

impl Allowance {
    fn new(graph: &Incidence, effort: f64, memory: f64) -> Self {
        let pins = graph.members.items().len();
        let bytes = effort.max(1.0) * MEMORY.1.max(MEMORY.0 * pins as f64);
        Self {
            patience: effort * (PATIENCE.0 * pins as f64 + PATIENCE.1 * pins.min(FIRST_PINS) as f64),
            bytes: bytes.min(memory),
            bytes_alone: bytes.max(MEMORY_ALONE).min(memory),
        }
    }

    /// By entrant: how fast it should raise the bound, or 0 if that is too slow or would not fit the memory.
    fn paces(&self, entrants: &[Entrant], task: &Task, expected: f64) -> Vec<f64> {
        let work: f64 = entrants.iter().map(|it| it.forecast.work()).sum();
        let seconds: f64 = entrants.iter().map(|it| it.seconds).sum();
        let work_left = task.control.seconds_left() * (work + 1.0) / seconds;
        let pace = |it: &Entrant| {
            let (work, pace) = (it.forecast.work(), it.forecast.pace(it.prover, task, expected));
            let is_worthwhile = pace * self.patience > 1.0 + work / (USUAL_WORK * self.patience);
            let is_late = work == 0.0 && it.prover.warm_up(task) > work_left;
            match !it.is_retired && is_worthwhile && it.prover.bytes() <= self.bytes_alone {
                true if is_late => LATE_HOPE * pace,
                true => pace,
                false => 0.0,
            }
        };
        entrants.iter().map(pace).collect()
    }

    /// Retires methods, the slowest first, until the fastest has room for its step.
    fn make_room(&self, entrants: &mut [Entrant], paces: &[f64], fastest: usize) {
        let mut held = entrants[fastest].prover.bytes();
        for index in order_by(paces.iter().map(|pace| -pace)).into_iter().map(|index| index as usize) {
            let entrant = &mut entrants[index];
            if index != fastest && entrant.bytes > 0.0 && held + entrant.bytes > self.bytes {
                entrant.prover.retire();
                (entrant.is_retired, entrant.bytes) = (true, 0.0);
            }
            held += if index == fastest { 0.0 } else { entrant.bytes };
        }
    }
}

/// Raises the envelope until it is high enough, the time is up, or no method gains enough for its work.
///
/// Returns the vectors of the method that worked most, among those that have any.
pub fn raise<'a>(
    envelope: &mut Envelope<'a>,
    provers: Vec<&mut dyn Prover<'a>>,
    (effort, memory): (f64, f64),
    host: &mut impl Host,
    control: &Control,
) -> Option<Embedding> {
    let mut entrants: Vec<Entrant> = provers.into_iter().map(Entrant::new).collect();
    let allowance = Allowance::new(&envelope.domain.problem.graph, effort, memory);
    while !host.accepts(envelope.bound) && !control.is_over() {
        let (best, goal) = host.best_and_goal();
        let task = Task { envelope, best, goal, control };
        let unproved: Vec<f64> = entrants.iter().map(|it| it.forecast.unproved(it.prover, &task)).collect();
        let leader = position_of_max(&unproved);
        let paces = allowance.paces(&entrants, &task, unproved[leader].max(envelope.bound));
        let fastest = position_of_max(&paces);
        let has_stalled = paces[fastest] == 0.0;
        // A method that may have to make room is proved first.
        let is_crowded =
            fastest != leader && entrants[fastest].prover.bytes() + entrants[leader].bytes > allowance.bytes;

        if entrants[leader].is_proof_due(&task, allowance.patience.recip(), has_stalled || is_crowded) {
            entrants[leader].prover.prove(&task).into_iter().for_each(|witness| envelope.add(witness));
            entrants[leader].forecast.note_proof(envelope.bound, best);
            continue;
        }
        if has_stalled {
            break;
        }
        allowance.make_room(&mut entrants, &paces, fastest);
        let Entrant { prover, forecast, rounded_at, seconds, bytes, .. } = &mut entrants[fastest];
        *bytes = prover.resting_bytes();
        let step = host.beside(|| {
            let start = control.seconds();
            let step = prover.step(&task);
            *seconds += control.seconds() - start;
            step
        });
        forecast.note_step(step.work, step.estimate);
        if prover.proof_work() == 0.0 {
            // What costs nothing to prove is kept at once, in case this round is the last.
            prover.prove(&task).into_iter().for_each(|witness| envelope.add(witness));
            host.accepts(envelope.bound);
        }
        if forecast.work() >= ROUNDING_GROWTH * *rounded_at && !control.is_over() {
            *rounded_at = forecast.work();
            host.offer(prover.sides());
        }
        host.report(step.round);
    }
    entrants.sort_by(|a, b| b.forecast.work().total_cmp(&a.forecast.work()));
    entrants.iter().find_map(|it| it.prover.embedding())
}
