//! The method of multipliers on one case: move the vectors, update the multipliers, and change the planes.

use super::constraints::{Constraints, Distance, Link};
use super::fitting::{fit, terms_of};
use super::lagrangian::Lagrangian;
use super::lbfgs::minimise;
use super::proof::Claim;
use super::share::ShareTerm;
use super::vector::{RANK, Vector, Vectors, ZERO, inner, normalised, plus, pole};
use super::{Budget, Model};
use crate::certificate::{Parabola, Range};
use crate::control::{Control, Random, gaussian};

/// Below this spread a range reaches the smallest sides, where a floor is lost if the price is too high.
const THIN_SPREAD: f64 = 0.2;
/// There a proof lowers the price to the vectors' score at least so often, after so many evaluations each time.
const PRICINGS: (usize, usize) = (7, 12);

/// The state of the method. A child case starts from a copy of its parent's.
#[derive(Debug, Clone)]
pub struct Relaxation {
    /// The nodes' vectors, and then the edges' lengths.
    pub(super) point: Vectors,
    pub(super) constraints: Constraints,
    pub(super) share: ShareTerm,
    /// By vertex: 1 if it is fixed inside, -1 if outside, and otherwise 0. The pivot's 1 follows.
    pub(super) signs: Vec<i8>,
    /// The multipliers' weight on the cut at the present vectors.
    pub(super) cut_weight: f64,
    has_moved: bool,
}

impl Relaxation {
    /// A state with no vertex fixed. It must be started before its first round.
    pub fn new(model: &Model) -> Self {
        let (graph, count) = (&model.problem.graph, model.problem.vertex_count());
        let filled = (model.settings.first_load / model.total_capacity).min(0.5) as f32;
        let constraints = Constraints::new(graph, &model.capacities, filled);
        let mut point = Vectors::zeros(constraints.node_count + graph.edge_count().div_ceil(RANK));
        point[count] = pole(1.0);
        let signs = (0..=count).map(|node| i8::from(node == count)).collect();
        Self { point, constraints, share: ShareTerm::default(), signs, cut_weight: 0.0, has_moved: false }
    }

    /// Takes a range, and random vectors. A start near a good cut would never leave its low rank.
    pub fn start(&mut self, model: &Model, range: Range, random: &mut Random) {
        self.set_range(model, range);
        self.share.update(1.0);
        for (vector, _) in self.point.iter_mut().zip(&self.signs).filter(|(_, sign)| **sign == 0) {
            *vector = normalised(&std::array::from_fn(|_| gaussian(random) as f32));
        }
    }

    /// Lets the vectors settle a little under the first multipliers, and gives each edge the length that they span.
    ///
    /// Sharp penalties would take dozens of rounds to draw the members of a wide edge together.
    fn smooth(&mut self, model: &Model, random: &mut Random, control: &Control) {
        let nodes = &mut self.point[..];
        for link in &self.constraints.radii {
            let part = link.multiplier.value / model.capacities[link.through as usize];
            nodes[link.to as usize] = plus(&nodes[link.to as usize], part, &nodes[link.from as usize]);
        }
        let mut lagrangian =
            Lagrangian::new(model, &mut self.constraints, &mut self.share, &self.signs, &self.point, random);
        minimise(&mut lagrangian, &mut self.point, model.settings.smoothing, control);
        let (nodes, lengths) = self.point.split_at_mut(self.constraints.node_count);
        for (links, distance) in self.constraints.local() {
            for link in links {
                let length = &mut lengths.as_flattened_mut()[link.through as usize];
                *length = length.max(link.span(distance, nodes));
            }
        }
    }

    /// About the cost of an evaluation.
    pub fn work(&self) -> usize {
        self.constraints.work() + 2 * self.point.len()
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        32 * self.work()
    }

    /// Reflects the vectors so that this vertex has the pivot's. That changes nothing in a symmetric problem.
    pub fn turn_to(&mut self, vertex: usize) {
        let normal = plus(&self.point[vertex], -1.0, &pole(1.0));
        let factor = -2.0 / inner(&normal, &normal).max(1e-12);
        for vector in &mut self.point[..self.constraints.node_count] {
            *vector = plus(vector, factor * inner(vector, &normal), &normal);
        }
        self.point[self.signs.len() - 1] = pole(1.0);
    }

    /// The vectors' shadows along a random direction, and along the pivot's axis.
    pub fn shadows(&self, random: &mut Random) -> [Vec<f64>; 2] {
        let along = |direction: Vector| -> Vec<f64> {
            self.vectors().iter().map(|vector| f64::from(inner(vector, &direction))).collect()
        };
        [along(std::array::from_fn(|_| gaussian(random) as f32)), along(pole(1.0))]
    }

    /// The vertices' vectors.
    pub fn vectors(&self) -> &[Vector] {
        &self.point[..self.signs.len() - 1]
    }

    pub fn signs(&self) -> &[i8] {
        &self.signs
    }

    pub fn fix(&mut self, vertex: usize, inside: bool) {
        self.signs[vertex] = if inside { 1 } else { -1 };
        self.point[vertex] = pole(f32::from(self.signs[vertex]));
    }

    pub fn set_range(&mut self, model: &Model, range: Range) {
        self.share.set_range(model.problem.objective, range);
    }

    /// The floor that the multipliers would give if the vectors were the best for them. It errs upward.
    pub fn estimate(&self, model: &Model) -> Parabola {
        self.share.fairly_priced(self.cut_weight).through(self.cut_weight).times(model.unit)
    }

    /// By edge.
    pub(super) fn lengths(&self) -> &[f32] {
        &self.point[self.constraints.node_count..].as_flattened()[..self.constraints.slack.len()]
    }

    /// About the mean length, by capacity.
    pub(super) fn mean_length(&self, model: &Model) -> f32 {
        (0.25 * self.share.scale() / model.total_capacity) as f32
    }

    /// One step of the method.
    pub fn round(&mut self, model: &Model, budget: &Budget, random: &mut Random, control: &Control) {
        if std::mem::replace(&mut self.has_moved, true) {
            self.renew_counts(model);
            self.renew_planes(model, budget, random, control);
        } else {
            self.smooth(model, random, control);
        }
        self.step(model, (model.settings.softness.0, budget.evaluations), budget.best, random, control);
    }

    /// Minimises the Lagrangian, with penalties `softness` times as wide as usual, and updates the multipliers.
    fn step(
        &mut self,
        model: &Model,
        (softness, evaluations): (f32, usize),
        best: f64,
        random: &mut Random,
        control: &Control,
    ) {
        self.set_penalty_parameters(model, softness);
        let mut lagrangian =
            Lagrangian::new(model, &mut self.constraints, &mut self.share, &self.signs, &self.point, random);
        minimise(&mut lagrangian, &mut self.point, evaluations, control);
        let growth = model.settings.most_growth;
        self.constraints.multipliers().for_each(|multiplier| {
            multiplier.value = multiplier.slope.max(multiplier.value / growth).min(multiplier.value * growth);
        });
        fit(&mut self.constraints, &model.capacities, 1.0);
        self.cut_weight = self.constraints.weighed_cut(model.path_distance, &self.point);
        self.share.update(self.share.score(self.cut_weight).clamp(model.settings.least_price * best, best));
    }

    /// Steadies the multipliers by ever shorter steps with no new planes. A proof loses whatever they still swing by.
    pub fn settle(&mut self, model: &Model, budget: &Budget, random: &mut Random, control: &Control) {
        let (_, first, growth) = model.settings.softness;
        let widths = std::iter::successors(Some(first), |softness| Some(growth * softness));
        for softness in widths.take(budget.settling_steps).take_while(|_| !control.is_over()) {
            self.step(model, (softness, budget.settling), budget.best, random, control);
        }
    }

    /// Fixes the multipliers, moves a copy of the vectors to suit them, and reads off the diagonal.
    pub(super) fn claim<'a>(
        &'a self,
        model: &'a Model,
        evaluations: usize,
        random: &mut Random,
        control: &Control,
    ) -> Claim<'a> {
        let mut fitted = self.constraints.clone();
        fit(&mut fitted, &model.capacities, 0.5);
        let mut floor = terms_of(&fitted, model);
        // With fixed multipliers a path is only a link between its ends, and lengths do not matter.
        let paths =
            std::mem::take(&mut fitted.paths).links.into_iter().map(|link| Link { through: 0, ..link });
        if model.path_distance == Distance::TWO_WAY { &mut fitted.pairs } else { &mut fitted.hops }
            .extend(paths);
        fitted.multipliers().for_each(|multiplier| multiplier.penalty_parameter = 0.0);
        let mut point = self.point.clone();
        point[fitted.node_count..].fill(ZERO);
        let is_thin = self.share.spread < THIN_SPREAD;
        let (mut share, stages) = if is_thin {
            (self.share.fairly_priced(self.cut_weight), PRICINGS.0.max(evaluations / PRICINGS.1))
        } else {
            (self.share.clone(), 1)
        };
        for _ in 0..stages {
            let mut lagrangian = Lagrangian::new(model, &mut fitted, &mut share, &self.signs, &point, random);
            minimise(&mut lagrangian, &mut point, (evaluations / stages).max(PRICINGS.1), control);
            if is_thin {
                share = share.fairly_priced(fitted.weighed_cut(model.path_distance, &point));
            }
        }
        floor.parabola = share.shape().times(model.unit);
        Claim::new(floor, &model.problem.shares, &self.signs, &point, share.spread)
    }
}
