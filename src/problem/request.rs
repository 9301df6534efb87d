//! What a caller asks, and the requests that no side can meet.

use std::sync::Arc;

use super::{ExactRange, Fit, Objective, Problem, ShareLimits, fit};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::hypergraph::{Incidence, order_by};

/// The longest lists of sums in the search for a first side. They cover forty heavy vertices, and mostly more.
const MOST_SUMS: usize = 1 << 20;

/// The least value of an objective, among the sides in a range of shares that obey fixed vertices.
#[derive(Debug, Clone, Default)]
pub struct Request {
    pub objective: Objective,
    pub limits: ShareLimits,
    /// The range of which `limits` is a rounding. Without it, they are the range.
    pub range: Option<Arc<ExactRange>>,
    /// The vertices that the side must hold, and those that it must not.
    pub inside: Vec<u32>,
    pub outside: Vec<u32>,
}

impl Request {
    pub fn has_fixed(&self) -> bool {
        !(self.inside.is_empty() && self.outside.is_empty())
    }

    /// The problem on a hypergraph, unless it is sure to have no side.
    pub fn pose(&self, graph: Incidence, shares: Vec<f64>, control: &Control) -> Result<Problem> {
        let problem = Problem::new(graph, shares, self.objective).with_limits(self.limits);
        let count = problem.vertex_count();
        if let Some(&index) = self.inside.iter().chain(&self.outside).find(|&&v| v as usize >= count) {
            return Err(Error::VertexOutOfRange { index: index as usize, count });
        }
        let problem = problem.with_fixed(self.inside.iter().map(|&vertex| (vertex as usize, true)));
        if let Some(both) = self.outside.iter().find(|&&vertex| problem.fixed(vertex as usize).is_some()) {
            return Err(Error::Invalid(format!("the vertex at index {both} is in both inside and outside")));
        }
        let mut problem = problem.with_fixed(self.outside.iter().map(|&vertex| (vertex as usize, false)));
        problem.range.clone_from(&self.range);
        if !problem.is_constrained() {
            return Ok(problem);
        }
        let (range, split) = (problem.exact_range(), split_by_weight(&problem));
        problem.allowed_side = Some(if range.admits(&split) {
            split
        } else {
            match fit(&problem, &range, split.clone(), &problem.shares, MOST_SUMS, control) {
                Fit::Side(side) => side,
                Fit::Impossible(nearest) => return Err(Error::Unbalanced { is_certain: true, nearest }),
                Fit::Unknown => split,
            }
        });
        Ok(problem)
    }
}

/// A side near the middle of the range, whatever it cuts: heaviest first, each onto the side with more room.
fn split_by_weight(problem: &Problem) -> Vec<bool> {
    let mut side = problem.obeying_fixed(vec![false; problem.vertex_count()]);
    let fixed_share = |side: bool| problem.fixed_on(side).map(|v| problem.shares[v as usize]).sum::<f64>();
    let (least_inside, least_outside) = problem.least_shares();
    let mut lead = fixed_share(true) - fixed_share(false) - (least_inside - least_outside);
    let order = order_by(problem.shares.iter().map(|share| -share));
    for vertex in order.into_iter().filter(|&vertex| problem.fixed(vertex as usize).is_none()) {
        side[vertex as usize] = lead <= 0.0;
        lead += if lead <= 0.0 { 1.0 } else { -1.0 } * problem.shares[vertex as usize];
    }
    side
}
