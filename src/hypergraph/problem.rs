//! What is minimised, and how a side is scored.

use super::{Direction, Incidence};
use crate::error::{Error, Result, check_weights};

/// A side may fall short of the balance by this share of it, which is what summing weights can lose.
const BALANCE_TOLERANCE: f64 = 1e-10;

/// What a cut's weight is divided by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Objective {
    /// The product of the two sides' weights.
    #[default]
    Sparsity,
    /// The weight of the lighter side.
    Expansion,
}

impl Objective {
    /// The divisor for sides of these weights.
    #[inline]
    pub fn demand(self, inside: f64, outside: f64) -> f64 {
        match self {
            Self::Sparsity => inside * outside,
            Self::Expansion => inside.min(outside),
        }
    }

    /// How fast the demand grows as weight moves inside.
    pub fn slope(self, inside: f64, outside: f64) -> f64 {
        match self {
            Self::Sparsity => outside - inside,
            Self::Expansion if inside == outside => 0.0,
            Self::Expansion => (outside - inside).signum(),
        }
    }
}

/// What a cut's weight is divided by, as a function of the two sides' shares.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Denominator {
    Product,
    Lighter,
    /// A quarter, which is the product at an even split. Bisection thus has the scale of sparsity.
    Constant,
}

impl Denominator {
    #[inline]
    pub fn at(self, inside: f64, outside: f64) -> f64 {
        match self {
            Self::Product => inside * outside,
            Self::Lighter => inside.min(outside),
            Self::Constant => 0.25,
        }
    }

    /// How fast it grows as weight moves inside.
    pub fn slope(self, inside: f64, outside: f64) -> f64 {
        match self {
            Self::Product => Objective::Sparsity.slope(inside, outside),
            Self::Lighter => Objective::Expansion.slope(inside, outside),
            Self::Constant => 0.0,
        }
    }
}

impl From<Objective> for Denominator {
    fn from(objective: Objective) -> Self {
        if objective == Objective::Sparsity { Self::Product } else { Self::Lighter }
    }
}

/// What a problem asks beyond an [`Objective`] and a balance.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Limits {
    /// Whether the cut weight itself is minimised. The objective is then sparsity, for the methods that need one.
    pub is_cut_weight: bool,
    /// The least share of the side, and of the rest.
    pub least_inside: f64,
    pub least_outside: f64,
}

/// Checks vertex weights, and returns each one's share of their total, and that total.
pub fn shares_of(weights: &[f64], vertex_count: usize) -> Result<(Vec<f64>, f64)> {
    check_weights("vertex weight", weights, vertex_count)?;
    let weighted = weights.iter().filter(|&&weight| weight > 0.0).count();
    if weighted < 2 {
        return Err(Error::TooFewWeighted(weighted));
    }
    let total: f64 = weights.iter().sum();
    Ok((weights.iter().map(|weight| weight / total).collect(), total))
}

/// How good a side is. Lower is better, and any balanced side beats any other.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Score {
    /// The share of the weight that the side or the rest lacks.
    pub shortfall: f64,
    pub value: f64,
}

impl Score {
    /// The score of a side that is no cut.
    pub const WORST: Self = Self { shortfall: f64::INFINITY, value: f64::INFINITY };

    /// Whether this is lower by more than rounding.
    #[inline]
    pub fn beats(self, other: Self) -> bool {
        self.shortfall < other.shortfall
            || (self.shortfall == other.shortfall && self.value < other.value * (1.0 - 1e-12))
    }
}

/// A side with its score.
#[derive(Debug, Clone, PartialEq)]
pub struct Cut {
    pub side: Vec<bool>,
    pub score: Score,
}

impl Cut {
    /// Takes the other cut's place if that is better, and says whether it did.
    pub fn keep_better(&mut self, other: Cut) -> bool {
        let better = other.score.beats(self.score);
        if better {
            *self = other;
        }
        better
    }
}

/// A hypergraph with vertex weights that sum to 1, an objective, a balance, and perhaps fixed vertices.
#[derive(Debug, Clone)]
pub struct Problem {
    pub graph: Incidence,
    pub shares: Vec<f64>,
    pub objective: Objective,
    /// The least share that each side must hold; 0 for none.
    pub balance: f64,
    limits: Limits,
    lightest_share: f64,
    /// By vertex: whether it must be inside, or outside. Empty until one is fixed.
    fixed: Vec<Option<bool>>,
    fixed_count: usize,
}

impl Problem {
    /// Joins the parts.
    pub fn new(graph: Incidence, shares: Vec<f64>, objective: Objective, balance: f64) -> Self {
        let lightest_share = shares.iter().copied().filter(|&share| share > 0.0).fold(1.0, f64::min);
        let limits = Limits::default();
        Self { graph, shares, objective, balance, limits, lightest_share, fixed: Vec::new(), fixed_count: 0 }
    }

    pub(crate) fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The same question of another hypergraph, with no vertex fixed.
    pub(crate) fn asked_of(&self, graph: Incidence, shares: Vec<f64>) -> Self {
        Self::new(graph, shares, self.objective, self.balance).with_limits(self.limits)
    }

    #[inline]
    pub(crate) fn denominator(&self) -> Denominator {
        if self.limits.is_cut_weight { Denominator::Constant } else { self.objective.into() }
    }

    /// The same problem with more vertices fixed, each inside if its flag is true. Nothing is rebuilt.
    pub(crate) fn with_fixed(mut self, vertices: impl IntoIterator<Item = (usize, bool)>) -> Self {
        vertices.into_iter().for_each(|(vertex, inside)| self.set_fixed(vertex, Some(inside)));
        self
    }

    /// Fixes a vertex, or frees it, in constant time.
    pub(crate) fn set_fixed(&mut self, vertex: usize, inside: Option<bool>) {
        self.fixed.resize(self.shares.len(), None);
        let before = std::mem::replace(&mut self.fixed[vertex], inside);
        self.fixed_count = self.fixed_count + usize::from(inside.is_some()) - usize::from(before.is_some());
    }

    /// Whether a vertex must be inside, or outside; `None` if it is free.
    #[inline]
    pub(crate) fn fixed(&self, vertex: usize) -> Option<bool> {
        self.fixed.get(vertex).copied().flatten()
    }

    /// Whether any vertex is fixed.
    pub(crate) fn has_fixed(&self) -> bool {
        self.fixed_count > 0
    }

    /// Whether a limit on the shares or a fixed vertex rules some sides out.
    pub(crate) fn is_constrained(&self) -> bool {
        self.least_shares() != (0.0, 0.0) || self.has_fixed()
    }

    /// Each fixed vertex, and whether it is inside.
    pub(crate) fn fixed_vertices(&self) -> impl Iterator<Item = (usize, bool)> {
        self.fixed.iter().enumerate().filter_map(|(vertex, inside)| Some((vertex, (*inside)?)))
    }

    /// The vertices that are fixed on one side.
    pub(crate) fn fixed_on(&self, side: bool) -> impl Iterator<Item = u32> {
        self.fixed_vertices().filter(move |&(_, inside)| inside == side).map(|(vertex, _)| vertex as u32)
    }

    /// The side with every fixed vertex put where it belongs.
    pub(crate) fn obeying_fixed(&self, mut side: Vec<bool>) -> Vec<bool> {
        self.fixed_vertices().for_each(|(vertex, inside)| side[vertex] = inside);
        side
    }

    /// Whether vertices have few pins. Paths are then long, and flows along them slow to settle.
    pub(crate) fn is_sparse(&self) -> bool {
        self.graph.size() < 8 * self.vertex_count()
    }

    /// Whether every side is as good as its complement.
    pub(crate) fn is_symmetric(&self) -> bool {
        !self.graph.directed && !self.has_fixed() && self.limits.least_inside == self.limits.least_outside
    }

    /// The directions in which a search for cuts can find different ones.
    pub(crate) fn directions(&self) -> &'static [Direction] {
        if self.is_symmetric() { &[Direction::Forward] } else { &[Direction::Forward, Direction::Backward] }
    }

    /// The least share of the side, and of the rest.
    pub(crate) fn least_shares(&self) -> (f64, f64) {
        self.least_shares_at(self.balance)
    }

    /// The same under another balance, as far as the limits leave room for it.
    #[inline]
    pub(crate) fn least_shares_at(&self, balance: f64) -> (f64, f64) {
        let (Limits { least_inside, least_outside, .. }, each) =
            (self.limits, balance * (1.0 - BALANCE_TOLERANCE));
        (each.min(1.0 - least_outside).max(least_inside), each.max(least_outside))
    }

    /// The least share of any vertex that has one.
    pub(crate) fn lightest_share(&self) -> f64 {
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
        let shortfall = (least.0 - inside).max(least.1 - outside).max(0.0);
        Score { shortfall, value: cut_weight.max(0.0) / self.denominator().at(inside, outside) }
    }

    /// The shares inside and outside a side, each summed on its own.
    pub fn split(&self, side: &[bool]) -> (f64, f64) {
        let mut sums = [0.0; 2];
        side.iter().zip(&self.shares).for_each(|(&inside, share)| sums[usize::from(inside)] += share);
        (sums[1], sums[0])
    }

    /// The share of each group, given each vertex's.
    pub(crate) fn shares_by(&self, groups: &[u32]) -> Vec<f64> {
        let mut held = vec![0.0; groups.iter().max().map_or(0, |&last| last as usize + 1)];
        groups.iter().zip(&self.shares).for_each(|(&own, share)| held[own as usize] += share);
        held
    }

    /// [`Self::cut`], against a balance other than the problem's own.
    pub fn cut_at(&self, balance: f64, side: Vec<bool>) -> Cut {
        let side = self.obeying_fixed(side);
        let (inside, outside) = self.split(&side);
        Cut { score: self.score_at(balance, self.graph.cut_weight(&side), inside, outside), side }
    }

    /// Puts the fixed vertices where they belong, and scores the side from scratch.
    pub fn cut(&self, side: Vec<bool>) -> Cut {
        self.cut_at(self.balance, side)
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

/// Where the first greatest value is.
pub(crate) fn position_of_max(values: &[f64]) -> usize {
    (0..values.len()).fold(0, |best, index| if values[index] > values[best] { index } else { best })
}

/// The indices of `keys`, lowest key first.
pub(crate) fn order_by(keys: impl IntoIterator<Item = f64>) -> Vec<u32> {
    // The bits of each key, flipped so that they sort as `total_cmp` does, above those of its index.
    let pack = |(key, index): (f64, u32)| {
        let bits = if key.is_sign_negative() { !key.to_bits() } else { key.to_bits() | 1 << 63 };
        u128::from(bits) << 32 | u128::from(index)
    };
    let mut keyed: Vec<u128> = keys.into_iter().zip(0..).map(pack).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|packed| packed as u32).collect()
}

/// A mask over `vertex_count` vertices.
pub(crate) fn mask_of(vertex_count: usize, vertices: &[u32]) -> Vec<bool> {
    let mut mask = vec![false; vertex_count];
    vertices.iter().for_each(|&vertex| mask[vertex as usize] = true);
    mask
}
