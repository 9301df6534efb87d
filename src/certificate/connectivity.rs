//! Bounds from connectivity: every cut holds an edge, and few edges cannot cut off much.
//!
//! On sparse directed input, such as circuits, the best cut has only a few edges. The SDP is weak there,
//! and this search is often exact.

use super::removal::{Removal, is_negligible};
use super::survey::Survey;
use super::{Bound, Certificate, SUMMATION_ALLOWANCE};
use crate::control::Control;
use crate::hypergraph::{Cut, Problem};

/// The search rules out cuts of up to this many of the lightest edges.
const MOST_REMOVED: usize = 4;
/// It is not worth starting if the best cut is worth more edges than this, since flows then do better.
const HOPELESS: f64 = 9.0;

/// A bound near `goal` if few edges stand in its way, and otherwise a lower one, with any cut that was met.
///
/// It holds for the sides that meet the problem's balance, whichever vertices are fixed. `budget` counts
/// passes over the hypergraph.
pub fn connectivity_bound(problem: &Problem, goal: f64, budget: usize, control: &Control) -> (Bound, Cut) {
    let (mut survey, mut cut) = (Survey::new(problem), problem.no_cut());
    let Some((threshold, cut_off)) = connecting_weight(problem, &mut survey, control) else {
        return (Bound::default(), cut);
    };
    let heaviest = problem.heaviest_vertex();
    let others: f64 = (0..problem.vertex_count()).filter(|&v| v != heaviest).map(|v| problem.shares[v]).sum();
    let mut proved = threshold / problem.objective.demand(problem.shares[heaviest].max(0.5), others.min(0.5));
    let mut uses_balance = cut_off > 0.0;
    let per_edge = threshold / problem.objective.demand(0.5, 0.5);
    for removed in (1..=MOST_REMOVED).take_while(|_| goal <= HOPELESS * per_edge) {
        let target = goal.min((removed + 1) as f64 * per_edge);
        if target <= proved * (1.0 + SUMMATION_ALLOWANCE) {
            continue;
        }
        let search = Removal {
            problem,
            survey: &mut survey,
            threshold,
            target,
            cut: &mut cut,
            most_passes: budget,
            control,
        };
        let Some(found) = search.run() else { break };
        uses_balance |= problem.balance > 0.0 && found > proved;
        proved = proved.max(found);
        if found < target {
            break;
        }
    }
    let bound = proved * (1.0 - SUMMATION_ALLOWANCE / 4.0);
    let certificate = if uses_balance {
        Certificate::BalancedConnectivity { threshold, bound }
    } else {
        Certificate::Connectivity { threshold, bound }
    };
    (Bound { value: proved * (1.0 - SUMMATION_ALLOWANCE), certificate }, cut)
}

/// The highest weight such that every side that meets the balance cuts an edge that heavy, if one is found.
///
/// It comes with the share that is cut off without the lighter edges.
fn connecting_weight(problem: &Problem, survey: &mut Survey, control: &Control) -> Option<(f64, f64)> {
    let graph = &problem.graph;
    let live = graph.members.iter().zip(&graph.weights).filter(|(pins, _)| !pins.is_empty());
    let mut levels: Vec<f64> = live.map(|(_, &weight)| weight).collect();
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup();
    let (mut highest, mut left) = (None, &levels[..]);
    // The lowest level goes first, so that there is an answer however soon the time is up.
    let mut tried = 0;
    while let Some(&level) = left.get(tried).filter(|_| highest.is_none() || !control.is_over()) {
        let absent: Vec<bool> = graph.weights.iter().map(|&weight| weight < level).collect();
        let cut_off = survey.cut_off(&absent);
        if is_negligible(problem, cut_off) {
            (highest, left) = (Some((level, cut_off)), &left[tried + 1..]);
        } else {
            left = &left[..tried];
        }
        tried = left.len() / 2;
    }
    highest
}
