//! A request on one hypergraph, and how it scores a side.

use std::sync::Arc;

use super::{Cut, ExactRange, Objective, Score, ShareLimits};
use crate::hypergraph::{Direction, Incidence, position_of_max};

/// A side may fall short of a balance that steers the search by this part of it.
const BALANCE_TOLERANCE: f64 = 1e-10;
/// A shortfall counts in whole steps of this, so that the drift of running sums never passes for progress.
const SHORTFALL_STEP: f64 = 1.0 / (1u64 << 40) as f64;

/// A hypergraph with vertex weights that sum to 1, an objective, a range of shares, and perhaps fixed vertices.
#[derive(Debug, Clone)]
pub struct Problem {
    pub graph: Incidence,
    pub shares: Vec<f64>,
    pub objective: Objective,
    pub limits: ShareLimits,
    /// Has the last word on a side, where the problem is the caller's own.
    pub(super) range: Option<Arc<ExactRange>>,
    /// Under constraints, a side that meets them, or the nearest if the search for one gave up.
    pub allowed_side: Option<Vec<bool>>,
    lightest_share: f64,
    /// By vertex: whether it must be inside, or outside. Empty until one is fixed.
    fixed: Vec<Option<bool>>,
    fixed_count: usize,
}

impl Problem {
    /// The problem over all sides.
    pub fn new(graph: Incidence, shares: Vec<f64>, objective: Objective) -> Self {
        let lightest_share = shares.iter().copied().filter(|&share| share > 0.0).fold(1.0, f64::min);
        let (limits, fixed) = (ShareLimits::default(), Vec::new());
        Self {
            graph,
            shares,
            objective,
            limits,
            range: None,
            allowed_side: None,
            lightest_share,
            fixed,
            fixed_count: 0,
        }
    }

    pub fn with_limits(self, limits: ShareLimits) -> Self {
        Self { limits, ..self }
    }

    /// The caller's range, or else the one that the limits state.
    pub fn exact_range(&self) -> Arc<ExactRange> {
        self.range
            .clone()
            .unwrap_or_else(|| Arc::new(ExactRange::of_shares(self.shares.clone(), self.limits)))
    }

    /// The same question of another hypergraph, with no vertex fixed.
    pub fn asked_of(&self, graph: Incidence, shares: Vec<f64>) -> Self {
        Self::new(graph, shares, self.objective).with_limits(self.limits)
    }

    /// The least share that both the side and the rest must hold; 0 for none.
    #[inline]
    pub fn balance(&self) -> f64 {
        self.limits.least.0.min(self.limits.least.1)
    }

    /// The same problem with more vertices fixed, each inside if its flag is true. Nothing is rebuilt.
    pub fn with_fixed(mut self, vertices: impl IntoIterator<Item = (usize, bool)>) -> Self {
        vertices.into_iter().for_each(|(vertex, inside)| self.set_fixed(vertex, Some(inside)));
        self
    }

    /// Fixes a vertex, or frees it, in constant time.
    pub fn set_fixed(&mut self, vertex: usize, inside: Option<bool>) {
        self.fixed.resize(self.shares.len(), None);
        let before = std::mem::replace(&mut self.fixed[vertex], inside);
        self.fixed_count = self.fixed_count + usize::from(inside.is_some()) - usize::from(before.is_some());
    }

    /// Whether a vertex must be inside, or outside; `None` if it is free.
    #[inline]
    pub fn fixed(&self, vertex: usize) -> Option<bool> {
        self.fixed.get(vertex).copied().flatten()
    }

    /// Whether any vertex is fixed.
    pub fn has_fixed(&self) -> bool {
        self.fixed_count > 0
    }

    /// Whether a limit on the shares or a fixed vertex rules some sides out.
    pub fn is_constrained(&self) -> bool {
        self.least_shares() != (0.0, 0.0) || self.has_fixed() || self.range.is_some()
    }

    /// Each fixed vertex, and whether it is inside.
    pub fn fixed_vertices(&self) -> impl Iterator<Item = (usize, bool)> {
        self.fixed.iter().enumerate().filter_map(|(vertex, inside)| Some((vertex, (*inside)?)))
    }

    /// The vertices that are fixed on one side.
    pub fn fixed_on(&self, side: bool) -> impl Iterator<Item = u32> {
        self.fixed_vertices().filter(move |&(_, inside)| inside == side).map(|(vertex, _)| vertex as u32)
    }

    /// The side with every fixed vertex put where it belongs.
    pub fn obeying_fixed(&self, mut side: Vec<bool>) -> Vec<bool> {
        self.fixed_vertices().for_each(|(vertex, inside)| side[vertex] = inside);
        side
    }

    /// Whether vertices have few pins. Paths are then long, and flows along them slow to settle.
    pub fn is_sparse(&self) -> bool {
        self.graph.size() < 8 * self.vertex_count()
    }

    /// Whether every side is as good as its complement.
    pub fn is_symmetric(&self) -> bool {
        !self.graph.directed && !self.has_fixed() && self.limits.least.0 == self.limits.least.1
    }

    /// The directions in which a search for cuts can find different ones.
    pub fn directions(&self) -> &'static [Direction] {
        if self.is_symmetric() { &[Direction::Forward] } else { &[Direction::Forward, Direction::Backward] }
    }

    /// The least share of the side, and of the rest.
    pub fn least_shares(&self) -> (f64, f64) {
        self.limits.least
    }

    /// The same under another balance, as far as the limits leave room for it.
    #[inline]
    pub fn least_shares_at(&self, balance: f64) -> (f64, f64) {
        let ((least_inside, least_outside), each) = (self.limits.least, balance * (1.0 - BALANCE_TOLERANCE));
        (each.min(1.0 - least_outside).max(least_inside), each.max(least_outside))
    }

    /// The least share of any vertex that has one.
    pub fn lightest_share(&self) -> f64 {
        self.lightest_share
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.shares.len()
    }

    /// The score of a cut of this weight between sides of these shares, each side needing `balance`.
    #[inline]
    pub fn score_at(&self, balance: f64, cut_weight: f64, inside: f64, outside: f64) -> Score {
        let lighter = inside.min(outside);
        // Running sums leave dust where a side is really empty.
        if lighter < 0.5 * self.lightest_share {
            return Score::WORST;
        }
        let least = self.least_shares_at(balance);
        let lack = (least.0 - inside).max(least.1 - outside).max(inside - self.limits.most);
        let shortfall =
            if lack > 0.0 { ((lack / SHORTFALL_STEP) as i64 + 1) as f64 * SHORTFALL_STEP } else { 0.0 };
        Score { shortfall, value: cut_weight.max(0.0) / self.objective.denominator(inside, outside) }
    }

    /// The shares inside and outside a side, each summed on its own.
    pub fn split(&self, side: &[bool]) -> (f64, f64) {
        let mut sums = [0.0; 2];
        side.iter().zip(&self.shares).for_each(|(&inside, share)| sums[usize::from(inside)] += share);
        (sums[1], sums[0])
    }

    /// The share of each group, given each vertex's.
    pub fn shares_by(&self, groups: &[u32]) -> Vec<f64> {
        let mut held = vec![0.0; groups.iter().max().map_or(0, |&last| last as usize + 1)];
        groups.iter().zip(&self.shares).for_each(|(&own, share)| held[own as usize] += share);
        held
    }

    /// [`Self::cut`], against a balance other than the problem's own.
    pub fn cut_at(&self, balance: f64, side: Vec<bool>) -> Cut {
        let side = self.obeying_fixed(side);
        let (inside, outside) = self.split(&side);
        let mut score = self.score_at(balance, self.graph.cut_weight(&side), inside, outside);
        if let Some(range) =
            self.range.as_ref().filter(|_| score != Score::WORST && balance <= self.balance())
        {
            score.shortfall = if range.admits(&side) { 0.0 } else { score.shortfall.max(SHORTFALL_STEP) };
        }
        Cut { score, side }
    }

    /// Whether a side that is within the limits is in the exact range too.
    pub fn admits(&self, side: &[bool]) -> bool {
        self.range.as_ref().is_none_or(|range| range.admits(side))
    }

    /// Puts the fixed vertices where they belong, and scores the side from scratch.
    pub fn cut(&self, side: Vec<bool>) -> Cut {
        self.cut_at(self.balance(), side)
    }

    /// The empty side, which any cut beats.
    pub fn no_cut(&self) -> Cut {
        Cut { side: vec![false; self.vertex_count()], score: Score::WORST }
    }

    /// The first vertex of the greatest weight.
    pub fn heaviest_vertex(&self) -> usize {
        position_of_max(&self.shares)
    }
}
