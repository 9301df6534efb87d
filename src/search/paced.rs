//! How much work the search gets: some generations of its own, and more as work goes into the bound.

use super::Settings;
use super::pool::Search;
use crate::control::{Control, Random};
use crate::problem::{Cut, Objective, Problem, Score};

/// The work of a fresh cut for each pin or vertex, and of which size no problem is cheaper.
const CUT_WORK: (f64, usize) = (700.0, 5_000);
/// A generation that improves the cut by a lower factor counts as idle.
const LEAST_GAIN: f64 = 1.0005;

pub struct PacedSearch<'a> {
    problem: &'a Problem,
    settings: Settings,
    search: Search<'a>,
    /// The generations that it gets whatever the bound does, and the work that it has earned.
    owed: usize,
    credit: f64,
    /// The generations since the cut last improved, and how many of those end what it is owed.
    idle: usize,
    patience: usize,
    /// Sides that a bound has pointed to.
    offered: Vec<Vec<bool>>,
    is_finished: bool,
    /// Whether the best cut is a small side that the first generation did not beat.
    has_withstood: bool,
}

impl<'a> PacedSearch<'a> {
    /// `effort` is finite. Work on a bound earns more generations, so a search that `is_alone` gets more of its own.
    pub fn new(
        problem: &'a Problem,
        settings: Settings,
        effort: f64,
        is_alone: bool,
        random: Random,
    ) -> Self {
        let (hardness, patience) = match problem.objective {
            Objective::CutWeight => settings.bisection,
            _ if problem.is_constrained() => settings.constrained,
            _ => settings.free,
        };
        let searched = settings.searched_pins / if is_alone { 1 } else { 2 };
        let usual = hardness * (searched / problem.graph.size()).clamp(1, settings.most_generations);
        Self {
            problem,
            settings,
            search: Search::new(problem, settings, random),
            owed: (usual as f64 * effort).ceil() as usize,
            credit: 0.0,
            idle: 0,
            patience: (patience * effort).ceil() as usize,
            offered: Vec::new(),
            is_finished: false,
            has_withstood: false,
        }
    }

    pub fn best(&self) -> &Cut {
        self.search.best()
    }

    pub fn is_owed_more(&self) -> bool {
        self.owed > 0 && self.idle < self.patience
    }

    /// Refines a given cut, and tries each kind of start that generations do not.
    pub fn explore(&mut self, given: Cut, control: &Control) {
        control.timed("search", || {
            self.search.offer(vec![given], control);
            self.search.explore(control);
        });
    }

    /// The first generation. Generations seek large sides, so a small one that withstands it will withstand most.
    pub fn start(&mut self, control: &Control) {
        let explored = self.best().score;
        self.generation(control);
        if !self.problem.is_constrained() && self.best().score == explored && self.search.has_small_side() {
            (self.owed, self.has_withstood) = (self.owed / 3, true);
        }
    }

    pub fn generation(&mut self, control: &Control) {
        let (width, before) = (self.width(), self.best().score);
        self.owed = self.owed.saturating_sub(1);
        if !control.is_over() {
            control.timed("search", || self.search.generation(width, control));
        }
        self.idle += 1;
        self.note_gain_on(before);
    }

    fn note_gain_on(&mut self, before: Score) {
        let now = self.best().score;
        if (Score { value: LEAST_GAIN * now.value, ..now }).beats(before) {
            (self.idle, self.is_finished, self.has_withstood) = (0, false, false);
        }
    }

    /// Starts again from fresh cuts, and is owed generations for them. The best cut stays.
    pub fn restart(&mut self) {
        self.search.restart();
        (self.idle, self.owed, self.has_withstood) = (0, self.patience.min(self.settings.stale), false);
    }

    pub fn is_stale(&self) -> bool {
        !self.is_owed_more() && self.idle >= self.settings.stale
    }

    /// Takes note of work on the bound, and of the sides that it pointed to.
    pub fn earn(&mut self, work: f64, sides: Vec<Vec<bool>>) {
        let overdue = self.idle.saturating_sub(self.patience) as i32;
        let eagerness = if self.is_owed_more() { 2.0 } else { self.settings.fading.powi(overdue) };
        self.credit += work * self.settings.share_of_work * eagerness;
        self.offered.extend(sides);
    }

    /// About the work of the generation that [`Self::work`] would run, if any.
    pub fn due_work(&self) -> f64 {
        if self.credit >= self.generation_work() { self.generation_work() } else { 0.0 }
    }

    /// Refines what was offered, and runs a generation if it has earned one.
    pub fn work(&mut self, control: &Control) {
        self.refine_offered(control);
        if self.due_work() > 0.0 {
            self.credit -= self.generation_work();
            self.generation(control);
        }
    }

    /// Runs the generations that are owed, and improves the best cuts once more.
    pub fn finish(&mut self, control: &Control) {
        self.refine_offered(control);
        while self.is_owed_more() && !control.is_over() {
            self.generation(control);
        }
        if !std::mem::replace(&mut self.is_finished, true) {
            control.timed("search", || self.search.cross_diffusions(control));
            self.breed(control);
        }
    }

    /// Improves the best cuts, alone and in pairs.
    pub fn breed(&mut self, control: &Control) {
        let width = self.width();
        control.timed("search", || self.search.breed(width, control));
    }

    /// Refines the best of the offered sides, if they are promising.
    pub fn refine_offered(&mut self, control: &Control) {
        if self.offered.is_empty() {
            return;
        }
        control.timed("search", || {
            let known = self.search.best();
            let is_promising = |cut: &Cut| {
                cut.score.value < self.settings.worth_refining * known.score.value && cut.side != known.side
            };
            let mut cuts: Vec<Cut> =
                self.offered.drain(..).map(|side| self.problem.cut(side)).filter(is_promising).collect();
            cuts.sort_by(|a, b| {
                a.score.shortfall.total_cmp(&b.score.shortfall).then(a.score.value.total_cmp(&b.score.value))
            });
            cuts.truncate(2);
            let before = known.score;
            self.search.offer(cuts, control);
            if self.search.best().score.beats(before) {
                self.search.breed(2, control);
                self.note_gain_on(before);
            }
        });
    }

    /// The fresh cuts in a generation.
    fn width(&self) -> usize {
        if self.has_withstood || self.problem.graph.size() > self.settings.searched_pins { 2 } else { 4 }
    }

    fn generation_work(&self) -> f64 {
        CUT_WORK.0 * (self.width() * (self.problem.graph.size() + CUT_WORK.1)) as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::testing::problems;

    #[test]
    fn idle_generations_end_what_is_owed_and_make_the_next_dearer() {
        for (problem, random) in problems(8).filter(|(problem, _)| problem.objective != Objective::CutWeight)
        {
            let (mut search, control) =
                (PacedSearch::new(&problem, Settings::default(), 1.0, true, random), &Control::default());
            assert!(search.is_owed_more());
            (0..30).for_each(|_| search.generation(control));
            search.owed = 1;
            assert!(!search.is_owed_more());
            search.earn(100.0 * search.generation_work(), Vec::new());
            assert_eq!(search.due_work(), 0.0);
            search.note_gain_on(Score::WORST);
            search.earn(100.0 * search.generation_work(), Vec::new());
            assert!(search.is_owed_more() && search.due_work() > 0.0);
        }
    }

    #[test]
    fn a_restart_keeps_the_best_cut_and_is_owed_generations() {
        for (problem, random) in problems(8) {
            let (mut search, control) =
                (PacedSearch::new(&problem, Settings::default(), 1.0, true, random), &Control::default());
            while !search.is_stale() {
                search.generation(control);
            }
            let best = search.best().score;
            search.restart();
            assert!(search.is_owed_more() && !search.is_stale());
            search.generation(control);
            assert!(search.best().score <= best);
        }
    }
}
