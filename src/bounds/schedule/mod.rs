//! The one loop that raises the bound.
//!
//! The next step goes to the method that should gain most for its work, until none gains enough for the patience.
//! The method whose estimate leads is proved now and then, and at the end. Proofs and the search run beside the
//! steps, for as long as their counted work lasts, so that the result is the same on any number of threads.

mod choice;
mod forecast;
mod settings;

use choice::{Candidate, Choice, Standing, choose};
use forecast::Forecast;
pub use settings::Settings;

use super::{Outlook, Prover, Step, Task};
use crate::certificate::Envelope;
use crate::control::Control;
use crate::diagnostics::{Embedding, Round};
use crate::hypergraph::order_by;
use crate::problem::Cut;
use crate::search::PacedSearch;

/// The run that the schedule works for.
pub trait Host: Send {
    /// The value of the best cut, and the bound that would be enough.
    fn best_and_goal(&self) -> (f64, f64);

    /// Takes note of the bound so far, and says whether it is enough.
    fn accepts(&mut self, bound: f64) -> bool;

    fn take_cut(&mut self, cut: &Cut);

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

struct Schedule<'a, 's, H> {
    entrants: Vec<Entrant<'a, 's>>,
    envelope: &'s mut Envelope<'a>,
    host: &'s mut H,
    settings: &'s Settings,
    control: &'s Control,
    /// The work of all steps and proofs, and the sides that the search has yet to get.
    work: f64,
    sides: Vec<Vec<bool>>,
}

/// Raises the envelope until it is high enough, the time is up, or no method gains enough for its work.
///
/// Returns the vectors of the method that worked most, among those that have any.
pub fn raise<'a>(
    envelope: &mut Envelope<'a>,
    provers: Vec<&mut dyn Prover<'a>>,
    search: &mut PacedSearch,
    host: &mut impl Host,
    settings: &Settings,
    control: &Control,
) -> Option<Embedding> {
    let entrant = |prover| Entrant {
        prover,
        forecast: Forecast::default(),
        rounded_at: 0.0,
        seconds: 0.0,
        bytes: 0.0,
        is_retired: false,
    };
    let entrants = provers.into_iter().map(|prover| entrant(prover as &mut dyn Prover<'a>)).collect();
    let mut schedule = Schedule { entrants, envelope, host, settings, control, work: 0.0, sides: Vec::new() };
    while let Some(choice) = schedule.choice() {
        // No step will follow that proof, so the search may as well end beside it.
        let is_ending = choice.step.is_none() && !choice.should_end;
        let (before, lasts) = (schedule.work, if is_ending { 0.0 } else { search.due_work() });
        let searching = || if is_ending { search.finish(control) } else { search.work(control) };
        rayon::join(|| schedule.work_until(choice, before + lasts), searching);
        schedule.host.take_cut(search.best());
        search.earn(schedule.work - before, std::mem::take(&mut schedule.sides));
    }
    schedule.entrants.sort_by(|a, b| b.forecast.work().total_cmp(&a.forecast.work()));
    schedule.entrants.iter().find_map(|it| it.prover.embedding())
}

fn task_of<'a, 't>(envelope: &'t Envelope<'a>, host: &impl Host, control: &'t Control) -> Task<'a, 't> {
    let (best, goal) = host.best_and_goal();
    Task { envelope, best, goal, control }
}

impl<H: Host> Schedule<'_, '_, H> {
    /// None if the work is over.
    fn choice(&mut self) -> Option<Choice> {
        if self.host.accepts(self.envelope.bound) || self.control.is_over() {
            return None;
        }
        let task = task_of(self.envelope, self.host, self.control);
        let totals =
            self.entrants.iter().fold((1.0, 0.0), |sum, it| (sum.0 + it.forecast.work(), sum.1 + it.seconds));
        let candidates = self.entrants.iter().map(|it| {
            let (work, seconds) = if it.seconds > 0.0 { (it.forecast.work(), it.seconds) } else { totals };
            let outlook =
                if it.is_retired { Outlook::new(f64::INFINITY, 0.0) } else { it.prover.outlook(&task) };
            Candidate {
                outlook,
                forecast: &it.forecast,
                work_left: self.control.seconds_left() * work / seconds,
            }
        });
        let standing = Standing { bound: self.envelope.bound, goal: task.goal, best: task.best };
        Some(choose(&Vec::from_iter(candidates), standing, self.settings))
            .filter(|it| it.step.is_some() || it.proof.is_some())
    }

    /// Carries out a choice, and further ones until the work so far is `end`.
    fn work_until(&mut self, first: Choice, end: f64) {
        let mut next = Some(first);
        while let Some(choice) = next {
            match choice.proof {
                Some(index) => self.prove(index, &choice),
                None => self.step(&choice),
            }
            next = (self.work < end).then(|| self.choice()).flatten().filter(|it| it.step.is_some());
        }
    }

    fn prove(&mut self, index: usize, choice: &Choice) {
        let (control, task) = (self.control, task_of(self.envelope, self.host, self.control));
        let held: f64 = self.entrants.iter().map(|it| it.bytes).sum();
        let Entrant { prover, forecast, .. } = &mut self.entrants[index];
        let (Outlook { proof_work, bytes, .. }, best) = (prover.outlook(&task), task.best);
        let (proof, claim) = (control.timed("proofs", || prover.start_proof(&task)), forecast.claim(best));
        let has_room = !choice.should_end && held + bytes <= self.settings.bytes;
        // About half of a proof's work is done by now.
        let end = self.work + if has_room { 0.5 * proof_work } else { 0.0 };
        let steps = || {
            while let Some(choice) = (self.work < end).then(|| self.choice()).flatten()
                && choice.step == Some(index)
            {
                self.step(&choice);
            }
        };
        let ((), witnesses) = rayon::join(steps, || control.timed("proofs", || proof(control)));
        witnesses.into_iter().for_each(|witness| self.envelope.add(witness));
        self.entrants[index].forecast.note_proof(claim, self.envelope.bound);
        self.work += proof_work;
    }

    fn step(&mut self, choice: &Choice) {
        let Some(index) = choice.step else { return };
        self.make_room(index, &choice.paces);
        let (control, task) = (self.control, task_of(self.envelope, self.host, self.control));
        let Entrant { prover, forecast, rounded_at, seconds, .. } = &mut self.entrants[index];
        let start = control.seconds();
        let Step { work, estimate, witness } = control.timed(prover.name(), || prover.step(&task));
        *seconds += control.seconds() - start;
        forecast.note_step(work, estimate);
        self.work += work;
        witness.into_iter().for_each(|witness| self.envelope.add(witness));
        if forecast.work() >= self.settings.rounding_growth * *rounded_at && !control.is_over() {
            *rounded_at = forecast.work();
            self.sides.extend(control.timed("search", || prover.sides()));
        }
        self.host.accepts(self.envelope.bound);
        self.host.report(Round { alpha: estimate, ..Round::of(prover.name()) });
    }

    /// Retires methods, the slowest first, until the chosen one has room for its step.
    fn make_room(&mut self, chosen: usize, paces: &[f64]) {
        let outlook = self.entrants[chosen].prover.outlook(&task_of(self.envelope, self.host, self.control));
        let mut held = outlook.bytes;
        for index in order_by(paces.iter().map(|pace| -pace)).into_iter().filter(|&it| it as usize != chosen)
        {
            let entrant = &mut self.entrants[index as usize];
            if entrant.bytes > 0.0 && held + entrant.bytes > self.settings.bytes {
                entrant.prover.retire();
                (entrant.is_retired, entrant.bytes) = (true, 0.0);
            }
            held += entrant.bytes;
        }
        self.entrants[chosen].bytes = outlook.resting_bytes;
    }
}
