//! Branch and bound by lines alone, for input in which a few vertices, or the fixed ones, hold most of the weight.
//!
//! With those placed, the lighter side is known, and its ratio is a cut over a sum, which maximum flows solve.

use std::sync::Arc;

use super::line::{Line, Placed};
use crate::bounds::lowrank::{Held, Tree};
use crate::certificate::{Branch, Certificate, Curve, Domain, Range};
use crate::control::Control;
use crate::flow::Network;
use crate::hypergraph::order_by;
use crate::problem::{Cut, Objective, Problem};

/// A vertex is heavy from this many times the mean share, and from this share.
const HEAVY: (f64, f64) = (8.0, 1.0 / 32.0);
/// The cases may cover so many pins and vertices together, and their number stays within these limits.
const MOST_WORK: usize = 4_000_000;
const CASES: (usize, usize) = (4, 2000);

struct Case {
    node: usize,
    range: Range,
    signs: Vec<i8>,
    /// The best line on the way to it, and that line's bound here.
    line: Option<(Held, Curve)>,
    bound: f64,
    is_solved: bool,
}

/// Whether the heavy and the fixed vertices hold half of the weight.
pub fn is_top_heavy(problem: &Problem) -> bool {
    let least = (HEAVY.0 / problem.vertex_count() as f64).max(HEAVY.1);
    let held =
        problem.shares.iter().enumerate().filter(|&(v, &share)| share >= least || problem.fixed(v).is_some());
    held.map(|(_, share)| share).sum::<f64>() >= 0.5
}

/// Places the vertices from the heaviest down. `best` takes any better cut, and is to be proved within `ratio`.
pub fn by_heavy_vertices(
    domain: Domain,
    best: &mut Cut,
    ratio: f64,
    control: &Control,
) -> Option<Certificate> {
    let (problem, mut tree) = (domain.problem, Tree::default());
    let (mut network, order) =
        (Network::new(&problem.graph), order_by(problem.shares.iter().map(|share| -share)));
    let signs =
        (0..problem.vertex_count()).map(|v| problem.fixed(v).map_or(0, |inside| 2 * i8::from(inside) - 1));
    let nothing = Curve::of_score(0.0, Objective::CutWeight);
    let range = domain.whole_range()?;
    let bound = domain.bound(&nothing, range);
    let mut open = vec![Case { node: 0, range, signs: signs.collect(), line: None, bound, is_solved: false }];
    let mut cases_left = (MOST_WORK / problem.graph.size()).clamp(CASES.0, CASES.1);
    while cases_left > 0 && !control.is_over() {
        let goal = best.score.value / ratio;
        let Some(lowest) = (0..open.len()).min_by(|&a, &b| open[a].bound.total_cmp(&open[b].bound)) else {
            break;
        };
        let case = &mut open[lowest];
        let Range { low, high } = case.range;
        // No line follows the denominator of expansion round its corner.
        let straddles = problem.objective == Objective::Expansion && low < 0.5 && 0.5 < high;
        let free = order.iter().find(|&&vertex| case.signs[vertex as usize] == 0);
        if case.bound >= goal {
            break;
        } else if !case.is_solved && !straddles {
            let placed = Placed { domain, signs: &case.signs, range: case.range };
            let (line, sides) =
                placed.best_line(&mut network, (case.bound, goal), problem.split(&best.side).0, control);
            sides.into_iter().for_each(|side| _ = best.keep_better(problem.cut(side)));
            if let Some(Line { floor, curve }) =
                line.filter(|it| domain.bound(&it.curve, case.range) > case.bound)
            {
                case.bound = domain.bound(&curve, case.range);
                case.line = Some((Held { node: case.node, floor: Arc::new(floor) }, curve));
            }
            (case.is_solved, cases_left) = (true, cases_left - 1);
            continue;
        }
        let Some(branch) = straddles.then_some(Branch::Share(0.5)).or(free.map(|&v| Branch::Vertex(v)))
        else {
            break;
        };
        let case = open.swap_remove(lowest);
        for (part, node) in tree.split(case.node, branch).into_iter().enumerate() {
            let (mut range, mut signs) = (case.range, case.signs.clone());
            branch.narrow(part, &mut range, &mut signs);
            let Some(range) = domain.tighten(range, &signs) else { continue };
            let bound = domain.bound(case.line.as_ref().map_or(&nothing, |(_, curve)| curve), range);
            open.push(Case { node, range, signs, line: case.line.clone(), bound, is_solved: false });
        }
    }
    let bound = open.iter().map(|case| case.bound).reduce(f64::min)?;
    let held = open.iter().flat_map(|case| &case.line).map(|(held, _)| held);
    Some(tree.certificate(held, bound, domain.levels.least))
}
