//! A run for k parts: first parts, then the bound, and then the rest of the search.

use super::{Options, Status};
use crate::bounds::Settings;
use crate::bounds::balls::{Aim, Packer};
use crate::certificate::Balls;
use crate::control::{Control, Phases, Random, fork, own_pool, seeded};
use crate::diagnostics::Round;
use crate::error::Result;
use crate::hypergraph::{Hypergraph, Incidence, shares_of};
use crate::kway::{Cost, Level, Rules, Search};
use crate::problem::{Objective, Problem};
use crate::search::Contraction;

/// Fresh runs and children: in the first generation, and in the later ones by turns.
const FIRST_GENERATION: (usize, usize) = (4, 0);
const LATER_GENERATIONS: [(usize, usize); 3] = [(1, 1), (0, 2), (1, 1)];
/// Two allowances of later generations, the second for small input: their pins and vertices, and their number.
const SEARCHES: [(usize, usize); 2] = [(1_000_000, 12), (40_000, 100)];
/// The bound's work for each pin or vertex and each halving of the parts, and the least size that it counts.
const BOUND_WORK: (f64, usize) = (20_000.0, 10_000);
/// The bound ends once so many rounds have raised it by less than this factor.
const STALLED: (usize, f64) = (5, 1.003);
/// With a time limit, the first generation and then the bound may each take this part of what is left.
const PHASE_TIME: f64 = 0.6;

pub struct PartsRequest {
    pub rules: Rules,
    /// By vertex: its weight in the whole units of the rules, and the part that it is fixed in.
    pub units: Vec<u64>,
    pub fixed: Vec<u32>,
    /// By vertex: the first vertex that it is tied to, if any are tied.
    pub leaders: Option<Vec<u32>>,
    /// The most share that any part can hold.
    pub most_share: f64,
    /// Every edge weighs a whole multiple of this, unless it is 0.
    pub grain: f64,
    pub start: Start,
}

pub enum Start {
    Nothing,
    /// Parts to improve on.
    Initial(Vec<u32>),
    /// Parts that stay as they are.
    Graded(Vec<u32>),
}

pub struct PartsSolution {
    pub labels: Vec<u32>,
    pub balls: Balls,
    pub status: Status,
    pub rounds: Vec<Round>,
    pub phases: Phases,
}

struct PartsRun<'a> {
    options: &'a Options,
    control: &'a Control,
    value: f64,
    grain: f64,
    balls: Balls,
    is_cut_short: bool,
    rounds: Vec<Round>,
    progress: &'a mut (dyn FnMut(&Round) + Send),
}

/// Finds parts of an undirected hypergraph, and bounds what any allowed parts cost.
pub fn solve_parts(
    hypergraph: &Hypergraph,
    weights: &[f64],
    request: PartsRequest,
    options: &Options,
    control: &Control,
    progress: &mut (dyn FnMut(&Round) + Send),
) -> Result<PartsSolution> {
    options.check(weights.len(), control)?;
    let (shares, _) = shares_of(weights, hypergraph.vertex_count())?;
    own_pool(options.threads)?.install(|| {
        let PartsRequest { rules, units, fixed, leaders, most_share, grain, start } = request;
        let problem = Problem::new(Incidence::from(hypergraph), shares, Objective::CutWeight);
        let (level, mut random) =
            (Level { problem: &problem, rules: &rules, weights: units, fixed }, seeded(options.seed));
        let (balls, rounds) = (Balls::default(), Vec::new());
        let mut run =
            PartsRun { options, control, value: 0.0, grain, balls, is_cut_short: false, rounds, progress };
        let initial = match start {
            Start::Nothing => None,
            Start::Initial(labels) => Some(labels),
            Start::Graded(labels) => {
                run.value = level.value(&labels);
                run.bound(&level, most_share, random, control);
                return Ok(run.finish(labels));
            }
        };
        let tied = leaders.map(|leaders| Contraction::new(&problem, leaders));
        let coarse = tied.as_ref().map(|tied| level.contracted(tied));
        let initial = initial.map(|labels| tied.iter().fold(labels, |labels, tied| tied.restrict(&labels)));
        let mut search = Search::new(coarse.as_ref().unwrap_or(&level), initial, fork(&mut random))?;
        run.value = search.best().value;
        run.search(
            &mut search,
            FIRST_GENERATION,
            &control.nested(if options.certify { PHASE_TIME } else { 1.0 }),
        );
        run.bound(&level, most_share, random, &control.nested(PHASE_TIME));
        let count = options.scaled(
            1 + SEARCHES.map(|(pins, most)| (pins / problem.graph.size()).min(most)).iter().sum::<usize>(),
        );
        for &generation in LATER_GENERATIONS.iter().cycle().take(count) {
            if run.is_enough() || control.is_over() {
                break;
            }
            run.search(&mut search, generation, control);
        }
        let labels = search.best().labels.clone();
        Ok(run.finish(tied.iter().fold(labels, |labels, tied| tied.expand(&labels))))
    })
}

impl PartsRun<'_> {
    /// The bound, rounded up to a cost that some edges can have.
    fn proved(&self) -> f64 {
        if self.grain > 0.0 { (self.balls.bound / self.grain).ceil() * self.grain } else { self.balls.bound }
    }

    fn is_enough(&self) -> bool {
        self.value <= self.proved() * self.options.target_ratio
    }

    fn report(&mut self, oracle_case: &'static str, control: &Control) {
        let (value, lower_bound, seconds) =
            (self.value, self.proved().min(self.value), self.control.seconds());
        let round = Round { value, lower_bound, seconds, ..Round::of(oracle_case) };
        self.is_cut_short |= control.is_over();
        (self.progress)(&round);
        self.rounds.push(round);
    }

    fn search(&mut self, search: &mut Search, generation: (usize, usize), control: &Control) {
        if !self.is_enough() {
            self.control.timed("search", || search.generation(generation, control));
        }
        self.value = search.best().value;
        self.report("search", control);
    }

    fn bound(&mut self, level: &Level, most_share: f64, random: Random, control: &Control) {
        let Problem { graph, shares, .. } = level.problem;
        if !self.options.certify || self.is_enough() || Packer::bytes(graph) > self.options.memory {
            return;
        }
        let aim = if level.rules.cost == Cost::Cut { Aim::Parts } else { Aim::Spans(level.part_count()) };
        let mut packer =
            Packer::new(graph, shares, (aim, most_share), self.value, Settings::default().balls, random);
        let halvings = 1.0 + (level.part_count() as f64).log2();
        let budget = self.options.effort * BOUND_WORK.0 * halvings * graph.size().max(BOUND_WORK.1) as f64;
        let mut bounds = Vec::new();
        while packer.work < budget
            && !self.is_enough()
            && self.control.timed("balls", || packer.round(control))
        {
            self.balls.clone_from(&packer.best);
            self.report("balls", control);
            bounds.push(packer.best.bound);
            let before = bounds.iter().rev().nth(STALLED.0);
            if before.is_some_and(|before| {
                packer.best.bound < before * STALLED.1.powf(self.options.effort.recip())
            }) {
                break;
            }
        }
        self.is_cut_short |= control.is_over();
    }

    fn finish(self, labels: Vec<u32>) -> PartsSolution {
        let status = match () {
            () if self.control.is_stopped() => Status::Stopped,
            () if self.is_cut_short || self.control.is_over() => Status::TimeLimit,
            () if !self.options.certify => Status::Uncertified,
            () => Status::Stalled,
        };
        PartsSolution {
            labels,
            balls: self.balls,
            status,
            rounds: self.rounds,
            phases: self.control.phases().clone(),
        }
    }
}
