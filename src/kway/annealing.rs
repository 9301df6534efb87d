//! Moves among all the parts, by simulated annealing.
//!
//! A part may go over its limit at a price, which rises for as long as it stays there.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_distr::Exp1;

use super::parts::Parts;
use crate::control::{Control, Random};
use crate::hypergraph::NONE;

/// The part of the uphill moves that are taken falls by this factor. The temperature follows it.
const COOLING: f64 = 0.1;
const STAGES: usize = 40;
const LEAST_PROPOSALS: usize = 100;
/// A vertex of more edges than this is proposed less often, since its moves are dear.
const USUAL_DEGREE: usize = 32;
/// One proposal in so many is any vertex to any part, which input in pieces needs.
const FAR_MOVES: u32 = 32;
/// The least price of overloading by a vertex of the mean weight, in temperatures, and how a price rises and falls.
const LEAST_PRICE: f64 = 0.5;
const REPRICING: (f64, f64) = (1.3, 0.85);
/// A part takes no more once it is over by one part in so many. On an expander it would swallow the others.
const MOST_OVERLOAD: u64 = 20;
/// Cold stages follow until no part is over its limit, up to so many.
const MOST_COLD_STAGES: usize = 30;

struct Annealing<'p, 'a> {
    parts: &'p mut Parts<'a>,
    temperature: f64,
    /// By part: what a unit of weight over its limit costs.
    prices: Vec<f64>,
    /// A stage ends after so many proposals, or once they have looked at so many edges.
    proposals: usize,
    edges: usize,
    pull: f64,
    random: &'p mut Random,
}

impl Parts<'_> {
    /// Proposes so many moves that look at up to so many edges, in a [style](super::multilevel::Style) of heat and pull.
    ///
    /// If it `must_fit`, it ends by pressing the parts into their limits.
    pub fn anneal(
        &mut self,
        (proposals, edges): (usize, usize),
        (heat, pull): (f64, f64),
        must_fit: bool,
        random: &mut Random,
        control: &Control,
    ) {
        let level = self.level;
        let mean_weight = level.weights.iter().sum::<u64>() as f64 / level.weights.len() as f64;
        let (prices, proposals) = (vec![0.0; level.part_count()], (proposals / STAGES).max(LEAST_PROPOSALS));
        let mut annealing = Annealing {
            parts: self,
            temperature: 0.0,
            prices,
            proposals,
            edges: edges / STAGES,
            pull,
            random,
        };
        annealing.temperature = annealing.small_rise() / -heat.ln();
        let least_price = LEAST_PRICE * annealing.temperature / mean_weight;
        annealing.prices.fill(least_price);
        for stage in (0..STAGES).take_while(|_| !control.is_over()) {
            let wanted = heat * COOLING.powf(stage as f64 / (STAGES - 1) as f64);
            annealing.temperature *= (wanted / annealing.stage(control)).powf(0.2).clamp(0.5, 1.2);
            annealing.reprice(REPRICING, least_price);
        }
        annealing.temperature *= 0.25;
        for _ in 0..if must_fit { MOST_COLD_STAGES } else { 1 } {
            annealing.stage(control);
            if !annealing.reprice((2.0, 1.0), least_price) {
                break;
            }
        }
    }
}

impl Annealing<'_, '_> {
    /// A vertex and another part for it: mostly a member of a cut edge, and a part that the edge spans.
    #[inline]
    fn proposal(&mut self) -> Option<(usize, u32)> {
        let (parts, random) = (&*self.parts, &mut *self.random);
        let (level, graph) = (parts.level, &parts.level.problem.graph);
        let (vertex, to) = match parts.cut_edges.choose(random) {
            Some(&edge) if random.random::<u32>() % FAR_MOVES > 0 => {
                let (vertex, spanned) =
                    (graph.members[edge as usize].choose(random)?.index(), parts.spanned(edge as usize));
                let drawn = if spanned.len() == 2 { spanned[1].0 } else { spanned[1..].choose(random)?.0 };
                (vertex, if drawn == parts.labels[vertex] { spanned[0].0 } else { drawn })
            }
            _ => {
                (random.random_range(0..parts.labels.len()), random.random_range(0..parts.held.len() as u32))
            }
        };
        let (from, degree) = (parts.labels[vertex], graph.edges_of[vertex].len());
        let is_free =
            from != to && level.fixed[vertex] == NONE && parts.held[from as usize] > level.weights[vertex];
        (is_free && (degree <= USUAL_DEGREE || random.random_range(0..degree) < USUAL_DEGREE))
            .then_some((vertex, to))
    }

    /// The lower quartile of what uphill moves cost.
    fn small_rise(&mut self) -> f64 {
        let mut cost = |_| self.proposal().map(|(vertex, to)| self.parts.cost_of_move(vertex, to).0);
        let mut rises: Vec<f64> =
            (0..2 * LEAST_PROPOSALS).filter_map(&mut cost).filter(|&rise| rise > 0.0).collect();
        rises.sort_unstable_by(f64::total_cmp);
        let lightest = || self.parts.level.problem.graph.weights.iter().copied().reduce(f64::min);
        rises.get(rises.len() / 4).copied().or_else(lightest).unwrap_or(1.0)
    }

    /// Returns the part of the uphill moves that it took, or would have but for the limits.
    fn stage(&mut self, control: &Control) -> f64 {
        let (level, mut uphill, mut taken) = (self.parts.level, 1u32, 0u32);
        let mut edges_left = self.edges;
        for _ in (0..self.proposals).take_while(|turn| turn % 4096 > 0 || !control.is_over()) {
            let Some((vertex, to)) = self.proposal() else { continue };
            let (parts, weight) = (&mut *self.parts, level.weights[vertex]);
            let (from, into) = (parts.labels[vertex] as usize, to as usize);
            if parts.overload(into) > (level.rules.most[into] / MOST_OVERLOAD).max(parts.overload(from)) {
                continue;
            }
            let degree = level.problem.graph.edges_of[vertex].len().min(self.edges / LEAST_PROPOSALS);
            let Some(left) = edges_left.checked_sub(degree) else { break };
            edges_left = left;
            let added = (parts.held[into] + weight).saturating_sub(level.rules.most[into]).min(weight);
            let toll = self.prices[into] * added as f64
                - self.prices[from] * parts.overload(from).min(weight) as f64;
            let (cost, scattering) = parts.cost_of_move(vertex, to);
            let rise = cost + self.pull * scattering + toll;
            let borne = if cost > 0.0 || rise > 0.0 {
                self.temperature * self.random.sample::<f64, _>(Exp1)
            } else {
                0.0
            };
            (uphill, taken) =
                (uphill + u32::from(cost > 0.0), taken + u32::from(0.0 < cost && cost <= borne));
            if rise <= borne {
                parts.put(vertex, to);
            }
        }
        (f64::from(taken) + 0.2) / f64::from(uphill)
    }

    /// Says whether any part is over its limit.
    fn reprice(&mut self, (rise, fall): (f64, f64), least: f64) -> bool {
        let is_over = |part: usize| self.parts.overload(part) > 0;
        for (part, price) in self.prices.iter_mut().enumerate() {
            *price = least.max(*price * if is_over(part) { rise } else { fall });
        }
        (0..self.prices.len()).any(is_over)
    }
}
