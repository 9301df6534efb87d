//! What a caller asks, and the requests that no side can meet.

use super::{Objective, Problem};
use crate::error::{Error, Result};
use crate::hypergraph::Incidence;

/// The least value of an objective, among the sides in a range of shares that obey fixed vertices.
#[derive(Debug, Clone, Default)]
pub struct Request {
    pub objective: Objective,
    /// The least share of the side, and of the rest.
    pub least_shares: (f64, f64),
    /// The vertices that the side must hold, and those that it must not.
    pub inside: Vec<u32>,
    pub outside: Vec<u32>,
}

impl Request {
    pub fn has_fixed(&self) -> bool {
        !(self.inside.is_empty() && self.outside.is_empty())
    }

    /// The problem on a hypergraph, unless it plainly has no side.
    pub fn pose(&self, graph: Incidence, shares: Vec<f64>) -> Result<Problem> {
        let problem = Problem::new(graph, shares, self.objective).with_least_shares(self.least_shares);
        let count = problem.vertex_count();
        if let Some(&index) = self.inside.iter().chain(&self.outside).find(|&&v| v as usize >= count) {
            return Err(Error::VertexOutOfRange { index: index as usize, count });
        }
        let problem = problem.with_fixed(self.inside.iter().map(|&vertex| (vertex as usize, true)));
        if let Some(both) = self.outside.iter().find(|&&vertex| problem.fixed(vertex as usize).is_some()) {
            return Err(Error::Invalid(format!("the vertex at index {both} is in both inside and outside")));
        }
        let problem = problem.with_fixed(self.outside.iter().map(|&vertex| (vertex as usize, false)));
        check_room(&problem)?;
        Ok(problem)
    }
}

/// Refuses a problem in which the fixed vertices, or the heaviest free one, leave a side too little weight.
fn check_room(problem: &Problem) -> Result<()> {
    let (count, balance) = (problem.vertex_count(), problem.balance());
    let unbalanced =
        |cause: String| Err(Error::Unbalanced(format!("no side with balance {balance} exists: {cause}")));
    // What a side holds at the least, with one more vertex or none, and what that leaves for the other.
    let least = |side: bool, with: Option<usize>| {
        problem
            .split(&(0..count).map(|v| problem.fixed(v) == Some(side) || Some(v) == with).collect::<Vec<_>>())
    };
    let is_too_much =
        |(held, left): (f64, f64)| held > left && problem.score_at(balance, 0.0, held, left).shortfall > 0.0;
    for (side, name) in [(true, "inside"), (false, "outside")] {
        let (held, left) = least(side, None);
        if left == 0.0 {
            return Err(Error::Invalid(format!(
                "{name} holds every vertex that has weight, and leaves none for the other side"
            )));
        }
        if is_too_much((held, left)) {
            return unbalanced(format!("the vertices fixed {name} hold {held:.4} of the weight"));
        }
    }
    let free = (0..count).filter(|&vertex| problem.fixed(vertex).is_none());
    match free.max_by(|&a, &b| problem.shares[a].total_cmp(&problem.shares[b])) {
        Some(vertex)
            if balance > 0.0 && [true, false].iter().all(|&side| is_too_much(least(side, Some(vertex)))) =>
        {
            let share = problem.shares[vertex];
            let beside =
                if problem.has_fixed() { ", and fits beside neither inside nor outside" } else { "" };
            unbalanced(format!("the vertex at index {vertex} alone holds {share:.4} of the weight{beside}"))
        }
        _ => Ok(()),
    }
}
