//! How much work the tuned solver does. Without a time limit it is counted, so that no clock sways a result.

use super::{Method, Options};
use crate::control::Control;
use crate::hypergraph::Problem;
use crate::sdp::lowrank::{MOST_TRIANGLED, Settings};

/// The loop has stalled if this many rounds close less than this share of the gap.
const PATIENCE: usize = 24;
const LEAST_PROGRESS: f64 = 0.05;
/// The gap is closing fast if a quarter as many rounds close this share of it.
const FAST_PROGRESS: f64 = 0.1;
/// The gap between the cut and the bound at which the loop gets its budget of rounds in full.
const TYPICAL_GAP: f64 = 0.08;

/// The most vertices at which a default run tries branching, and the work of that try.
const MOST_BRANCHED: usize = 300;
const DEFAULT_BRANCHING: usize = 2_000_000;

/// Counts of work for a problem's size.
pub struct Budget {
    pub generations: usize,
    /// Those that are run in any case. Two of them steer toward each balance once.
    pub trial_generations: usize,
    pub connectivity_passes: usize,
    pub tree_plans: usize,
    /// Whether branching is likely to close the gap at once, and the work that it may take.
    pub is_small: bool,
    pub branching: usize,
    /// The least gap that earns a semidefinite method, and that earns the tuned loop after the low-rank method.
    pub least_gap: f64,
    pub gap_after_cases: f64,
    rounds: usize,
    patience: usize,
}

impl Budget {
    pub fn new(problem: &Problem, options: &Options) -> Self {
        // Each count is what so many visits to pins can pay for, within limits that fall for huge input.
        let affordable = |visits: usize| visits / problem.graph.size();
        let generations = affordable(1_500_000).clamp(affordable(4_000_000).min(2), 4);
        let rounds = affordable(2_500_000).clamp(affordable(30_000_000).clamp(4, 20), 160);
        // The more a method costs, the wider the gap that earns it. Both are slowest on long one-way chains.
        let (size, is_slow) = (problem.graph.size() as f64, problem.graph.directed && problem.is_sparse());
        let is_small = problem.vertex_count() <= MOST_BRANCHED;
        let least_gap =
            if is_slow { (size / 8e5).clamp(0.015, 1.5) } else { (size / 1.5e6).clamp(0.015, 0.04) };
        Self {
            // A balance leaves fewer kinds of start, and a harder problem.
            generations: options.scaled_finitely(if problem.balance > 0.0 {
                2 * generations.max(1)
            } else {
                generations
            }),
            trial_generations: options.scaled_finitely(2),
            connectivity_passes: options.scaled_finitely(affordable(400_000_000).min(20_000)),
            tree_plans: options
                .scaled_finitely(affordable(20_000_000).clamp(affordable(200_000_000).clamp(8, 100), 160)),
            is_small,
            branching: match options.method {
                Method::Exact => usize::MAX,
                _ if !is_small => 0,
                _ if options.effort.is_infinite() => usize::MAX,
                _ => options.scaled(DEFAULT_BRANCHING),
            },
            least_gap,
            gap_after_cases: match is_slow {
                true => (size / 6e4).clamp(0.03, 1.5),
                false if problem.is_constrained() => (size / 2e5).clamp(0.03, 0.4),
                false => least_gap,
            },
            rounds: options.scaled(rounds),
            patience: options.scaled(PATIENCE),
        }
    }

    /// Whether the loop should end, given each round's highest estimate so far, the bound and the cut.
    pub fn has_stalled(&self, peaks: &[f64], proved: f64, goal: f64) -> bool {
        let rounds_ago = |rounds: usize| peaks.iter().rev().nth(rounds).copied();
        let now = rounds_ago(0).unwrap_or(0.0);
        // A wide gap earns more rounds, above all while it closes fast, and a narrow one fewer.
        let is_fast = rounds_ago(self.patience.div_ceil(4))
            .is_some_and(|then| now - then > FAST_PROGRESS * (goal - then));
        let gap = (1.0 - now.max(proved) / goal).max(0.0);
        let earned =
            (gap / TYPICAL_GAP).sqrt().clamp(0.4, if is_fast { 1.5 } else { 1.2 }) * self.rounds as f64;
        let is_slow =
            rounds_ago(self.patience).is_some_and(|then| now - then < LEAST_PROGRESS * (goal - then));
        // Flows that are far behind a bound from connectivity will not catch up.
        let is_behind =
            rounds_ago(self.patience.div_ceil(4)).is_some_and(|then| now + 2.0 * (now - then) < proved);
        peaks.len() as f64 > earned || is_slow || is_behind
    }
}

/// When to prove an estimate. A proof costs several rounds, so they grow ever rarer.
pub struct Schedule {
    last_proof: Option<usize>,
    next_proof: usize,
    proof_seconds: f64,
    round_start: f64,
}

impl Schedule {
    pub fn new(control: &Control) -> Self {
        // Under a time limit, the first round may be the only one.
        let next_proof = if control.seconds_left().is_finite() { 0 } else { 5 };
        Self { last_proof: None, next_proof, proof_seconds: 0.0, round_start: control.seconds() }
    }

    /// Whether another round would leave too little time to prove its result. Call it once a round.
    pub fn is_late(&mut self, control: &Control) -> bool {
        let round_seconds = control.seconds() - std::mem::replace(&mut self.round_start, control.seconds());
        self.last_proof.is_some() && control.seconds_left() < 1.5 * (round_seconds + self.proof_seconds)
    }

    /// Whether to prove an estimate that is `gain` times the bound, and which may be enough to end the run.
    pub fn is_proof_due(&self, round: usize, would_end: bool, gain: f64) -> bool {
        let has_rested = self.last_proof.is_none_or(|last| round >= last + 3 + last / 8);
        (would_end && has_rested) || (round >= self.next_proof && gain > 1.02)
    }

    /// Runs a proof, and notes how long it took.
    pub fn time_proof<T>(&mut self, round: usize, control: &Control, prove: impl FnOnce() -> T) -> T {
        let (start, proof) = (control.seconds(), prove());
        self.proof_seconds = control.seconds() - start;
        self.round_start += self.proof_seconds;
        (self.last_proof, self.next_proof) = (Some(round), 4 * round + 8);
        proof
    }
}

/// The work of the low-rank method, for a problem's size.
pub struct CaseBudget {
    pub settings: Settings,
    pub branch_settings: Settings,
    /// The rounds before a promise is believed, and before the first proof that does not end the run.
    pub least_rounds: usize,
    pub first_proof: usize,
    rounds: usize,
    patience: usize,
}

impl CaseBudget {
    pub fn new(problem: &Problem, options: &Options, will_branch: bool) -> Self {
        let (count, is_sparse) = (problem.vertex_count(), problem.is_sparse());
        let settings = Settings {
            evaluations: 15,
            hubs: if is_sparse { 24 } else { 8 }.min(count / 4 + 1),
            triangles: if count <= MOST_TRIANGLED { 2 * count } else { 0 },
            settling: if is_sparse && problem.graph.directed { 200 } else { 50 }.min(20 + count),
            polishing: if is_sparse { 130 } else { 100 },
        };
        let branch_settings =
            Settings { hubs: settings.hubs / 4 + 1, settling: 30, polishing: 40, ..settings };
        let rounds = (3_000_000 / problem.graph.size()).clamp(24, 100);
        let (rounds, patience) = (options.scaled(rounds), options.scaled(6));
        let (rounds, patience) =
            if will_branch { (rounds.min(200), patience.min(20)) } else { (rounds, patience) };
        Self { settings, branch_settings, least_rounds: 4, first_proof: 96, rounds, patience }
    }

    /// The settings of a proof that fits in `seconds` if it can, and about how long it will take.
    pub fn proof_within(&self, seconds: f64, round_seconds: f64) -> (Settings, f64) {
        let Settings { evaluations, settling, polishing, .. } = self.settings;
        let (testing, moving) =
            (4.0 * round_seconds, 0.8 * round_seconds * (settling + polishing) as f64 / evaluations as f64);
        let part = if testing + moving <= seconds { 1.0 } else { ((seconds - testing) / moving).max(0.2) };
        let [settling, polishing] = [settling, polishing].map(|count| (part * count as f64) as usize);
        (Settings { settling, polishing, ..self.settings }, testing + part * moving)
    }

    /// Whether a case should end, given each round's promise, the bound by other means, and the goal.
    pub fn has_stalled(&self, promises: &[f64], proved: f64, goal: f64) -> bool {
        let rounds_ago = |rounds: usize| promises.iter().rev().nth(rounds).copied();
        let now = rounds_ago(0).unwrap_or(0.0);
        let Some(then) = rounds_ago(self.patience) else { return promises.len() >= self.rounds };
        let recent = &promises[promises.len() - 1 - self.patience..];
        let swing = recent.iter().map(|promise| (promise - now).abs()).fold(0.0, f64::max);
        // A wide gap that is still closing earns more rounds.
        let earned = if now - then > 0.015 * now { self.rounds.saturating_mul(2) } else { self.rounds };
        let is_behind = promises.len() >= self.rounds / 2 && now + 4.0 * swing < proved;
        promises.len() >= earned || is_behind || (now > 0.5 * proved && swing < 0.003 * now.min(goal))
    }
}
