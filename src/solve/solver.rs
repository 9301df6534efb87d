//! The tuned solver: find a cut, raise the bound while the search goes on, and branch if an optimum is wanted.

use std::sync::OnceLock;

use super::Method;
use super::pieces::ByPieces;
use super::run::Run;
use super::settings::Settings;
use crate::bounds::connectivity::{ByConnectivity, Connectivity, threshold_of_pieces};
use crate::bounds::lowrank::{Budget, ByVectors, Frontier, Model};
use crate::bounds::schedule::{self, Host};
use crate::bounds::{self, Prover};
use crate::branch::{Branching, by_heavy_vertices, is_top_heavy};
use crate::certificate::{Domain, Envelope, Witness};
use crate::control::{Control, Random, fork, seeded};
use crate::diagnostics::Round;
use crate::hypergraph::Hypergraph;
use crate::problem::{Objective, Problem};
use crate::search::{MAX_ENUMERATED, PacedSearch, simple_cut};

/// The least that it takes, in set-ups, to start the search or a bound.
const START_COST: f64 = 1.5;
/// The work of a link that branching visits.
const LINK_WORK: f64 = 100.0;

struct Solver<'a, 'r> {
    problem: &'a Problem,
    settings: Settings,
    run: &'a mut Run<'r>,
    search: PacedSearch<'a>,
    random: Random,
}

pub fn run(hypergraph: &Hypergraph, weights: &[f64], components: &[u32], problem: &Problem, run: &mut Run) {
    if !run.can_afford(START_COST) || components.is_empty() {
        run.cut.keep_better(simple_cut(problem));
        return run.report(Round::of("search"));
    }
    let (model, mut random) = (OnceLock::new(), seeded(run.options.seed));
    let (control, certify, settings) = (run.control, run.options.certify, Settings::default());
    let search = control.timed("search", || {
        PacedSearch::new(problem, settings.search, run.options.finite_effort(), !certify, fork(&mut random))
    });
    let mut solver = Solver { problem, settings, run, search, random };
    solver.find_first_cuts(&control.with_share_of_time(if certify { settings.first_search } else { 1.0 }));
    if certify
        && !solver.run.is_done()
        && solver.run.cut.score.shortfall == 0.0
        && solver.run.can_afford(START_COST)
    {
        solver.prove(hypergraph, weights, components, &model);
    }
    solver.finish_search();
    solver.run.report(Round::of("search"));
}

impl<'a> Solver<'a, '_> {
    fn prove(
        &mut self,
        hypergraph: &'a Hypergraph,
        weights: &[f64],
        components: &'a [u32],
        model: &'a OnceLock<Model<'a>>,
    ) {
        let (problem, control) = (self.problem, self.run.control);
        let connectivity = control.timed("connectivity", || Connectivity::new(problem, control));
        let threshold = match connectivity.threshold {
            0.0 => threshold_of_pieces(problem, components),
            found => found,
        };
        let domain = Domain::new(problem, weights, threshold);
        let Some(range) = domain.whole_range() else { return };
        let mut envelope = Envelope::new(domain, range);
        connectivity.witness().into_iter().for_each(|witness| envelope.add(witness));
        self.run.proved = envelope.bound;
        self.run.report(Round::of("connectivity"));

        self.place_heavy_vertices(&envelope);
        let is_small =
            problem.graph.size() <= self.settings.always_divided || components.iter().any(|&label| label > 0);
        if is_small {
            self.try_pieces((hypergraph, weights), components, &mut envelope);
        }

        let mut connectivity = ByConnectivity::new(problem, connectivity, self.run.cut.score.value);
        let settings = self.settings.bounds;
        let mut others = bounds::provers(problem, hypergraph, components, &settings, &mut self.random);
        let is_divided = problem.objective == Objective::Expansion;
        let mut vectors =
            ByVectors::new(problem, model, is_divided, settings.vectors, fork(&mut self.random));
        if is_divided {
            // One case for the whole range is sparsity's, which settles sooner and serves expansion near a half.
            others.push(Box::new(ByVectors::new(
                problem,
                model,
                false,
                settings.vectors,
                fork(&mut self.random),
            )));
        }
        let mut provers: Vec<&mut dyn Prover> = vec![&mut connectivity];
        provers.extend(others.iter_mut().map(|prover| &mut **prover as &mut dyn Prover));
        provers.push(&mut vectors);
        let memory = self.run.options.memory;
        // Infinite effort must leave time for any branching.
        let (links, effort) = (self.branching_links(), self.run.options.effort);
        let effort = if links > 0 && effort.is_infinite() { 1.0 } else { effort };
        let settings = settings.schedule.scaled(&problem.graph, effort, memory);
        self.run.embedding =
            schedule::raise(&mut envelope, provers, &mut self.search, self.run, &settings, control);
        drop((connectivity, others));
        if !is_small && self.run.cut.score.value > self.settings.ordinary_ratio * self.run.proved {
            self.try_pieces((hypergraph, weights), components, &mut envelope);
        }

        // On small input, a wide gap is worth a longer try at branching.
        let (ratio, size, more_links) = self.settings.wide_gap;
        let is_wide = self.run.cut.score.value > ratio * self.run.proved && problem.graph.size() <= size;
        let links = links.max(if is_wide { self.run.options.scaled(more_links) } else { 0 });
        let frontier = (links > 0 && !self.run.is_settled() && vectors.bytes() <= memory)
            .then(|| vectors.start(&envelope, self.run.cut.score.value));
        self.run.certificate.keep_higher(envelope.into_certificate());
        frontier.into_iter().for_each(|frontier| self.branch_and_bound(frontier, links));
    }

    /// Where a few vertices hold most of the weight, branches on those before any other method starts.
    fn place_heavy_vertices(&mut self, envelope: &Envelope) {
        if is_top_heavy(self.problem) && !self.run.accepts(envelope.bound) {
            let (ratio, control) =
                (self.run.branching_ratio(), self.run.control.nested(self.settings.heavy_time));
            let branch = || by_heavy_vertices(envelope.domain, &mut self.run.cut, ratio, &control);
            let found = self.run.control.timed("lines", branch);
            self.run.certificate.keep_higher(found.unwrap_or_default());
            self.run.report(Round::of("lines"));
        }
    }

    /// Under a balance, bounds the pieces that the input falls into, or nearly does, each by itself.
    fn try_pieces(&mut self, input: (&Hypergraph, &[f64]), components: &[u32], envelope: &mut Envelope) {
        let (hypergraph, weights) = input;
        for method in [|by, labels| by.by_sparsity(labels), |by, labels| by.by_splits(labels)]
            as [fn(&ByPieces, &[u32]) -> _; 2]
        {
            if self.problem.balance() == 0.0 || self.run.accepts(envelope.bound) || self.run.control.is_over()
            {
                return;
            }
            let (best, control) = (
                self.problem.graph.cut_weight(&self.run.cut.side),
                &self.run.control.nested(self.settings.pieces_time),
            );
            let by = ByPieces { hypergraph, weights, envelope, best, options: self.run.options, control };
            if let Some(pieces) = self.run.control.timed("pieces", || method(&by, components)) {
                envelope.add(Witness::Pieces(pieces));
                self.run.accepts(envelope.bound);
                self.run.report(Round::of("pieces"));
            }
        }
    }

    /// Takes a step of the search unless the run is done, and keeps the run's cut up to date.
    fn with_search(&mut self, step: impl FnOnce(&mut PacedSearch<'a>)) {
        self.run.report(Round::of("search"));
        if !self.run.is_done() {
            step(&mut self.search);
            self.run.take_cut(self.search.best());
        }
    }

    /// Searches until there is a cut for the bound to aim at.
    fn find_first_cuts(&mut self, control: &Control) {
        self.search.explore(self.run.cut.clone(), control);
        self.run.take_cut(self.search.best());
        self.with_search(|search| search.start(control));
        while self.search.is_owed_more() && self.run.cut.score.shortfall > 0.0 && !control.is_over() {
            self.with_search(|search| search.generation(control));
        }
        self.run.out_of_time |= control.is_over();
    }

    /// Runs the generations that are left. With infinite effort, those are all that the time allows.
    fn finish_search(&mut self) {
        let control = self.run.control;
        self.run_generations(self.run.options.effort.is_infinite());
        if !self.run.is_done() {
            self.search.finish(control);
        } else if !self.run.is_optimal() {
            self.search.refine_offered(control);
            self.search.breed(control);
        }
        self.run.take_cut(self.search.best());
    }

    fn run_generations(&mut self, is_endless: bool) {
        let control = self.run.control;
        while (self.search.is_owed_more() || is_endless) && !self.run.is_done() {
            if self.search.is_stale() {
                self.search.restart();
            }
            self.with_search(|search| search.generation(control));
        }
    }

    /// The links that branching may visit.
    fn branching_links(&self) -> usize {
        let (options, count) = (self.run.options, self.problem.vertex_count());
        match options.method {
            Method::Exact if count > MAX_ENUMERATED => usize::MAX,
            // Enumeration has found the optimum, and is the proof of last resort.
            Method::Exact => 10 * self.settings.branching_links,
            _ if count > self.settings.most_branched => 0,
            _ => options.scaled(self.settings.branching_links),
        }
    }

    /// Divides and solves cases until all are closed, or the work, the time or the memory is spent.
    fn branch_and_bound(&mut self, frontier: &mut Frontier, links: usize) {
        let (control, model) = (self.run.control, frontier.shared.model);
        let best = self.run.cut.score.value / model.unit;
        let budget = Budget { best, ..Budget::of(self.problem, &model.settings) };
        let (goal, memory) = (self.run.optimal_goal(), self.run.options.memory);
        let mut branching =
            control.timed("branching", || Branching::new(frontier, goal, &budget, memory, control));
        let (mut all_visited, mut restart_at) = (0, self.settings.first_restart);
        loop {
            let goal = self.run.optimal_goal();
            branching.branch(goal);
            self.run.proved = self.run.proved.max(branching.frontier.least_bound());
            self.run.report(Round {
                alpha: goal,
                width: branching.frontier.open.len() as f64,
                ..Round::of("branching")
            });
            if !branching.can_go_on() || all_visited >= links || self.run.is_settled() {
                break;
            }
            let share = self.problem.split(&self.run.cut.side).0;
            let solve = || branching.solve(share, goal, &budget.for_branching(), control);
            let ((sides, visited), ()) =
                rayon::join(|| control.timed("branching", solve), || self.search.work(control));
            all_visited += visited;
            if (restart_at..links).contains(&all_visited) {
                self.search.restart();
                self.run_generations(false);
                restart_at = 2 * all_visited;
            }
            self.search.earn(LINK_WORK * visited as f64, sides);
            self.search.refine_offered(control);
            self.run.take_cut(self.search.best());
        }
        if frontier.least_bound() > self.run.certificate.bound {
            self.run.certificate = frontier.certificate();
        }
    }
}
