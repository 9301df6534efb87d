//! The work of a round and of a proof, on one problem.

use super::Settings;
use crate::problem::Problem;

#[derive(Debug, Clone, Copy)]
pub struct Budget {
    /// In a round: evaluations of the Lagrangian, trees that seek paths, and the most new triangles.
    pub evaluations: usize,
    pub hubs: usize,
    pub triangles: usize,
    /// In a proof: steps under softer penalties, the evaluations of each, and then those under fixed multipliers.
    pub settling_steps: usize,
    pub settling: usize,
    pub polishing: usize,
    /// A proof has all of that after so many rounds, and more with each further one, up to the second number.
    pub careful_rounds: (usize, usize),
    /// The best cut's value, in the model's unit. It falls as the search goes on.
    pub best: f64,
}

impl Budget {
    /// Long paths need more trees to find them, and more evaluations to settle.
    pub fn of(problem: &Problem, settings: &Settings) -> Self {
        let (count, is_sparse) = (problem.vertex_count(), problem.is_sparse());
        let Settings { hubs, settling, polishing, .. } = *settings;
        Self {
            evaluations: settings.evaluations,
            hubs: if is_sparse { hubs.1 } else { hubs.0 }.min(count / 4 + 1),
            triangles: (2 * count).min(settings.triangles),
            settling_steps: settings.settling_steps,
            settling: if is_sparse && problem.graph.directed { settling.1 } else { settling.0 }
                .min(20 + count),
            polishing: if is_sparse { polishing.1 } else { polishing.0 },
            careful_rounds: settings.careful_rounds,
            best: 1.0,
        }
    }

    /// Before any branching, where a balance allows a leaner one.
    pub fn of_first_cases(problem: &Problem, settings: &Settings) -> Self {
        let mut budget = Self::of(problem, settings);
        if problem.balance() > 0.0 {
            (budget.evaluations, budget.settling_steps, budget.careful_rounds.1) = settings.balanced;
        }
        budget
    }

    /// After so many rounds. The nearer the multipliers come to their best, the more a rough minimum misleads them.
    pub fn after(self, rounds: usize) -> Self {
        Self { evaluations: self.evaluations + (rounds / 7).min(20), ..self }
    }

    /// Early multipliers are too rough to be worth a careful proof.
    pub fn for_proof_after(self, rounds: usize) -> Self {
        let part = |count: usize| count * rounds.clamp(4, self.careful_rounds.1) / self.careful_rounds.0;
        Self {
            settling_steps: part(self.settling_steps).clamp(1, self.settling_steps),
            settling: part(self.settling),
            polishing: part(self.polishing),
            ..self
        }
    }

    /// For a case that starts from its parent's state.
    pub fn for_branching(self) -> Self {
        Self { hubs: self.hubs / 4 + 1, settling_steps: 1, settling: 30, polishing: 40, ..self }
    }
}
