//! The capacity that routes leave over, spent on demands inside each edge.

use super::cliques::Cliques;
use crate::certificate::Spreads;
use crate::control::Control;
use crate::hypergraph::Incidence;
use crate::sdp::Embedding;
use crate::sdp::spectral::{Circulation, Effort};

/// The work on balancing the circulation: at the start, in each round, and before a proof.
const FIRST: Effort = Effort { newton_steps: 30, products: 300 };
const ROUND: Effort = Effort { newton_steps: 3, products: 100 };
const PROOF: Effort = Effort { newton_steps: 40, products: 2000 };
/// The total surplus, in units of the best cut, that is small enough to steer by.
const TOLERANCE: f64 = 0.01;

/// How each edge's leftover capacity is shared out.
#[derive(Debug, Clone)]
pub struct Slack {
    cliques: Cliques,
    circulation: Circulation,
    leftover: Vec<f64>,
}

impl Slack {
    /// Gives each edge all of its capacity.
    pub fn new(graph: &Incidence, capacities: &[f64], control: &Control) -> Self {
        let mut slack = Self {
            cliques: Cliques::new(graph),
            circulation: Circulation::new(graph),
            leftover: capacities.to_vec(),
        };
        slack.circulation.resize(capacities);
        slack.circulation.balance(TOLERANCE, FIRST, control);
        slack
    }

    /// Takes new capacities, and balances the circulation well enough to steer by.
    pub fn refill(&mut self, leftover: Vec<f64>, control: &Control) {
        self.circulation.resize(&leftover);
        self.circulation.balance(TOLERANCE, ROUND, control);
        self.leftover = leftover;
    }

    /// Balances the circulation well enough for a proof.
    pub fn settle(&mut self, tolerance: f64, control: &Control) {
        self.circulation.balance(tolerance, PROOF, control);
    }

    /// Returns each edge's shadow price, what a unit of its capacity earns, and takes a step to raise it.
    pub fn learn(&mut self, embedding: &Embedding, step: f64, control: &Control) -> Vec<f64> {
        let mut shadow_prices = vec![0.0; self.leftover.len()];
        self.cliques.learn(embedding, step, &mut shadow_prices);
        self.circulation.learn(embedding, step, ROUND.products, &mut shadow_prices, control);
        shadow_prices
    }

    /// The terms of the certificate.
    pub fn spreads(&self) -> Spreads {
        let mut leftover = self.leftover.clone();
        let mut spreads = self.circulation.spreads(&mut leftover);
        for (&edge, members) in self.cliques.edges.iter().zip(self.cliques.members.iter()) {
            spreads.push(edge, leftover[edge as usize], members, &[]);
        }
        spreads
    }
}
