//! The search for the best cut: many starts, and a pool of the best that breeds better ones.

use rand::RngExt;
use rayon::prelude::*;

use super::Settings;
use super::bipartition::Bipartition;
use super::coarsen::Contraction;
use super::diffusion::{across_diffusion, by_diffusion};
use super::dominators::behind_one_edge;
use super::flow_improve::{best_outside, between_fixed};
use super::moves::refine;
use super::multilevel::SharedLevels;
use super::repair::repaired;
use super::starts::{around_random_vertex, by_whole_edges, random_vertex, simple_cut};
use crate::control::{Control, Random, fork};
use crate::hypergraph::{Direction, order_by};
use crate::problem::{Cut, Problem, Score};

/// The pins and vertices from which memory matters more than a second thread.
const HUGE: usize = 4_000_000;

/// One independent attempt at a better cut.
#[derive(Debug, Clone, Copy)]
enum Attempt {
    Ball,
    WholeEdges,
    OneEdge(Direction),
    Diffusion(Direction),
    AcrossDiffusion(Direction),
    /// The best set outside a well-connected core of this share.
    Outside(Direction, f64),
    /// A minimum cut between the vertices fixed on the two sides.
    BetweenFixed,
    /// Flow improvement of the cut at this rank in the pool.
    Improve(usize),
    /// Perturbations of the cut at a rank: the rank, and then the pins that they may visit.
    Perturb(usize, usize),
    /// A child of the cuts at these ranks, the better one first.
    Recombine(usize, usize),
}

/// The state of the search. Its results depend on the seed and not on the thread count.
pub struct Search<'a> {
    problem: &'a Problem,
    settings: Settings,
    /// The search itself runs on this smaller problem.
    twins: Contraction,
    /// Distinct cuts of the smaller problem, best first.
    pool: Vec<Cut>,
    best: Cut,
    /// The levels of the last generation's multilevel runs, which recombination uses again.
    levels: SharedLevels,
    /// The score of the cut that each flow improvement started from.
    improved: Vec<Score>,
    fresh_runs: usize,
    /// The fresh runs after which flows are next sent across diffusions.
    crossing_at: usize,
    random: Random,
}

impl<'a> Search<'a> {
    /// Begins with a cut that is always valid, if seldom good.
    pub fn new(problem: &'a Problem, settings: Settings, random: Random) -> Self {
        let (twins, best) =
            rayon::join(|| Contraction::of_twins(problem, settings.heaviest_twins), || simple_cut(problem));
        let pool = vec![twins.coarse_cut(&best.side)];
        Self {
            problem,
            settings,
            twins,
            pool,
            best,
            levels: SharedLevels::default(),
            improved: Vec::new(),
            fresh_runs: 0,
            crossing_at: 0,
            random,
        }
    }

    /// Forgets the pool, whose cuts come to share their faults, and remembers only the best.
    pub fn restart(&mut self) {
        self.pool = vec![self.twins.coarse_cut(&simple_cut(self.problem).side)];
    }

    /// The best cut so far.
    pub fn best(&self) -> &Cut {
        &self.best
    }

    /// Refines cuts from elsewhere and lets them compete. The best is then no worse than any of them.
    pub fn offer(&mut self, mut cuts: Vec<Cut>, control: &Control) {
        cuts.retain(|cut| cut.score != Score::WORST);
        let small = &self.twins.problem;
        let refined = cuts
            .par_iter()
            .map(|cut| refine(small, small.balance(), self.twins.restrict(&cut.side), control));
        let refined = refined.collect();
        for cut in cuts {
            self.best.keep_better(cut);
        }
        self.admit(refined, control);
    }

    /// Tries each kind of start that does not come back in later generations.
    pub fn explore(&mut self, control: &Control) {
        let directions = self.twins.problem.directions();
        let each_way =
            |attempt: fn(Direction) -> Attempt| directions.iter().map(move |&direction| attempt(direction));
        let cheap = each_way(Attempt::Diffusion).chain(each_way(Attempt::OneEdge)).chain([Attempt::Ball; 2]);
        let has_terminals = [true, false].iter().all(|&side| self.problem.fixed_on(side).next().is_some());
        self.attempt(cheap.chain(has_terminals.then_some(Attempt::BetweenFixed)).collect(), control);
        if self.problem.balance() == 0.0 {
            let mut cores: Vec<Attempt> = each_way(|way| Attempt::Outside(way, 0.5)).collect();
            if self.is_huge() {
                // Each holds a flow network, which is the most memory that the search needs.
                return cores.into_iter().for_each(|core| self.attempt(vec![core], control));
            }
            cores.extend(each_way(|way| Attempt::Outside(way, 0.1)));
            self.attempt(cores, control);
        }
    }

    /// Sends flows across diffusions, unless a generation has.
    pub fn cross_diffusions(&mut self, control: &Control) {
        if self.crossing_at == 0 {
            let attempts = self.crossings();
            self.attempt(attempts, control);
        }
    }

    /// These seek the cuts that coarsening hides, of few edges one way and many the other. They seldom win, and
    /// are the longest attempts, so they come only when the fresh runs have doubled.
    fn crossings(&mut self) -> Vec<Attempt> {
        // Their flows are scaled by a value that fresh cuts have set.
        if self.fresh_runs < self.crossing_at.max(1) || self.is_huge() {
            return Vec::new();
        }
        self.crossing_at = 2 * self.fresh_runs;
        self.twins.problem.graph.directions().iter().map(|&way| Attempt::AcrossDiffusion(way)).collect()
    }

    /// Breeds and improves `width` of the pool's best cuts, and adds as many fresh ones.
    ///
    /// The two kinds run side by side, so that one long flow does not leave other threads idle.
    pub fn generation(&mut self, width: usize, control: &Control) {
        let ways = self.problem.graph.directions();
        let direction = ways[self.random.random_range(0..ways.len())];
        let mut attempts = self.crossings();
        attempts.extend(match self.fresh_runs {
            // Before any fresh cuts, only a small side is worth breeding.
            0 if self.has_small_side() => self.breeding(2),
            0 => Vec::new(),
            _ => self.breeding(width),
        });
        attempts.extend(self.rough_starts(width, direction));
        let (attempts, turns) = (self.seeded(attempts), self.fresh_runs..self.fresh_runs + width);
        let (runs, mut random) = (self.seeded(turns), fork(&mut self.random));
        let (small, this, balances) = (&self.twins.problem, &*self, self.settings.balances);
        let multilevel = || {
            let levels = SharedLevels::new(small, &mut random, control);
            let cuts = in_parallel(runs, control, |turn, random| {
                levels.cut(small, balances[turn % balances.len()].max(small.balance()), random, control)
            });
            (levels, cuts)
        };
        let others = || in_parallel(attempts, control, |attempt, random| this.run(attempt, random, control));
        let ((levels, mut cuts), others) = rayon::join(multilevel, others);
        cuts.extend(others);
        (self.levels, self.fresh_runs) = (levels, self.fresh_runs + width);
        self.admit(cuts, control);
    }

    /// Improves the best cuts of the pool, alone and in pairs.
    pub fn breed(&mut self, width: usize, control: &Control) {
        let attempts = self.breeding(width);
        self.attempt(attempts, control);
    }

    /// Whether the best cut has a small side, which local flows find and multilevel runs do not improve.
    pub fn has_small_side(&self) -> bool {
        let (inside, outside) = self.twins.problem.split(&self.pool[0].side);
        inside.min(outside) <= self.settings.small_side
    }

    fn is_huge(&self) -> bool {
        self.problem.graph.size() > HUGE
    }

    fn has_wide_edges(&self) -> bool {
        let graph = &self.twins.problem.graph;
        graph.members.items().len() > self.settings.wide_edge * graph.edge_count()
    }

    fn rough_starts(&self, width: usize, direction: Direction) -> Vec<Attempt> {
        let mut fresh = Vec::new();
        if !self.twins.problem.is_symmetric() {
            fresh.extend([Attempt::OneEdge(direction), Attempt::Ball]);
        }
        if self.has_wide_edges() {
            fresh.extend(std::iter::repeat_n(Attempt::WholeEdges, 3 * width));
        }
        fresh
    }

    fn breeding(&mut self, width: usize) -> Vec<Attempt> {
        let size = self.pool.len();
        let mut rank = || self.random.random_range(0..size);
        let attempts = (0..width).map(|slot| match (slot, rank(), rank()) {
            (0, ..) => Attempt::Improve(0),
            (1, other, _) => Attempt::Recombine(0, other),
            (_, first, second) if slot % 2 == 0 => Attempt::Improve(first.min(second)),
            (_, first, second) => Attempt::Recombine(first.min(second), first.max(second)),
        });
        let mut attempts: Vec<Attempt> = attempts.collect();
        attempts.retain(|&attempt| match attempt {
            Attempt::Improve(rank) => self.takes_turn_at_flows(rank),
            _ => true,
        });
        let (passes, most) = self.settings.perturbation;
        let perturbations = (passes * self.twins.problem.graph.size()).min(most);
        if self.problem.is_constrained() || self.has_wide_edges() || !self.has_small_side() {
            let ranks = [0, self.random.random_range(0..size)];
            attempts.extend(ranks.map(|rank| Attempt::Perturb(rank, perturbations)));
        }
        attempts
    }

    /// Whether a cut of the pool gets flow improvement again. What has withstood it once seldom yields to it.
    fn takes_turn_at_flows(&mut self, rank: usize) -> bool {
        let score = self.pool[rank].score;
        let turns = self.improved.iter().filter(|&&earlier| earlier == score).count();
        let is_due = self.problem.balance() > 0.0
            || (turns < 1 + usize::from(rank == 0) + self.fresh_runs / self.settings.runs_per_extra_turn
                && score.value <= self.settings.contender * self.pool[0].score.value);
        self.improved.extend(is_due.then_some(score));
        is_due
    }

    /// Gives each task its own generator.
    fn seeded<T>(&mut self, tasks: impl IntoIterator<Item = T>) -> Vec<(T, Random)> {
        tasks.into_iter().map(|task| (task, fork(&mut self.random))).collect()
    }

    fn attempt(&mut self, attempts: Vec<Attempt>, control: &Control) {
        let attempts = self.seeded(attempts);
        let cuts = in_parallel(attempts, control, |attempt, random| self.run(attempt, random, control));
        self.admit(cuts, control);
    }

    fn run(&self, attempt: Attempt, random: &mut Random, control: &Control) -> Cut {
        let small = &self.twins.problem;
        let start = match attempt {
            Attempt::Ball => around_random_vertex(small, small.balance(), random),
            Attempt::WholeEdges => by_whole_edges(small, small.balance(), random),
            Attempt::OneEdge(direction) => {
                behind_one_edge(small, random_vertex(small, random), direction, control)
            }
            Attempt::Diffusion(direction) => by_diffusion(small, direction, random, control),
            Attempt::AcrossDiffusion(direction) => {
                return across_diffusion(small, direction, self.best.score.value, random, control);
            }
            Attempt::Outside(direction, share) => {
                // A small set's sparsity is close to its expansion, so a better one lies below this.
                best_outside(small, &core(small, share), direction, 1.5 * self.best.score.value, control)
            }
            Attempt::BetweenFixed => return between_fixed(small, control),
            Attempt::Improve(rank) => return self.reworked(rank, |it| it.improve(3, random, control)),
            Attempt::Perturb(rank, work) => {
                return self.reworked(rank, |it| it.perturb(work, random, control));
            }
            Attempt::Recombine(first, second) => {
                return self.levels.recombine(small, &self.pool[first], &self.pool[second], random, control);
            }
        };
        if start.score == Score::WORST { start } else { refine(small, small.balance(), start.side, control) }
    }

    fn reworked(&self, rank: usize, work: impl FnOnce(&mut Bipartition)) -> Cut {
        let small = &self.twins.problem;
        let mut partition = Bipartition::new(small, small.balance(), self.pool[rank].side.clone());
        work(&mut partition);
        partition.into_cut()
    }

    fn admit(&mut self, cuts: Vec<Cut>, control: &Control) {
        let leader = self.pool[0].score;
        for cut in cuts.into_iter().filter(|cut| cut.score != Score::WORST) {
            let cut = repaired(&self.twins.problem, cut, &self.pool[0], control);
            let symmetric = self.twins.problem.is_symmetric();
            let alike = |kept: &Cut| resemble(&kept.side, &cut.side, symmetric);
            if !self.pool.iter().any(|kept| alike(kept) && !cut.score.beats(kept.score)) {
                self.pool.retain(|kept| !alike(kept));
                let rank = self.pool.partition_point(|kept| kept.score <= cut.score);
                self.pool.insert(rank, cut);
            }
        }
        self.pool.truncate(self.settings.pool_size);
        debug_assert!(self.pool.is_sorted_by(|a, b| a.score <= b.score));
        debug_assert!(
            self.pool.iter().all(|cut| self
                .twins
                .problem
                .fixed_vertices()
                .all(|(v, inside)| cut.side[v] == inside))
        );
        if self.pool[0].score < leader {
            let side = self.twins.expand(&self.pool[0].side);
            let refined = refine(self.problem, self.problem.balance(), side, control);
            self.best.keep_better(repaired(self.problem, refined, &self.best, control));
        }
    }
}

/// The cuts of the tasks that start in time, in order.
fn in_parallel<T: Send>(
    tasks: Vec<(T, Random)>,
    control: &Control,
    run: impl Fn(T, &mut Random) -> Cut + Sync,
) -> Vec<Cut> {
    let started = tasks.into_par_iter().with_max_len(1).filter(|_| !control.is_over());
    started.map(|(task, mut random)| run(task, &mut random)).collect()
}

/// Whether two sides differ in so few vertices that the pool needs only the better.
fn resemble(first: &[bool], second: &[bool], symmetric: bool) -> bool {
    let differing = first.iter().zip(second).filter(|(a, b)| a != b).count();
    let differing = if symmetric { differing.min(first.len() - differing) } else { differing };
    let inside = first.iter().filter(|&&inside| inside).count();
    differing * 50 <= inside.min(first.len() - inside)
}

/// The vertices of highest degree, up to `share` of the weight.
fn core(problem: &Problem, share: f64) -> Vec<u32> {
    let mut order = order_by((0..problem.vertex_count()).map(|vertex| -problem.graph.degree(vertex)));
    let mut held = 0.0;
    let count = order.iter().take_while(|&&vertex| {
        held += problem.shares[vertex as usize];
        held <= share
    });
    order.truncate(count.count().max(1));
    order
}
