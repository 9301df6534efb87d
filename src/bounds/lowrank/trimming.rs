//! Splitting off the end of a range that is proved already.

use super::{Case, Shared};
use crate::certificate::{Parabola, Range};

const BISECTIONS: usize = 30;
/// A range is trimmed only if that takes off this share of it.
const LEAST_TRIM: f64 = 0.02;

/// A share that splits off one end of the range, where a parabola already reaches the goal.
///
/// With `from_below` it is the low end. The range as a whole must fall short of the goal.
pub(super) fn closed_end(
    shared: &Shared,
    case: &Case,
    parabola: Parabola,
    goal: f64,
    from_below: bool,
) -> Option<f64> {
    let Range { low, high } = case.range;
    let (start, end) = if from_below { (low, high) } else { (high, low) };
    let closes = |share: f64| {
        let part = Range { low: start.min(share), high: start.max(share) };
        shared.domain.tighten(part, &[]).is_none_or(|part| shared.bound(parabola, part) >= goal)
    };
    let lighter = start.min(1.0 - start);
    let mut reached =
        shared.domain.between_steps(start + LEAST_TRIM * (end - start).clamp(-lighter, lighter));
    if !(low < reached && reached < high && closes(reached)) {
        return None;
    }
    let mut failed = end;
    for _ in 0..BISECTIONS {
        let middle = shared.domain.between_steps(0.5 * (reached + failed));
        if middle == reached || middle == failed || !(low < middle && middle < high) {
            break;
        }
        *(if closes(middle) { &mut reached } else { &mut failed }) = middle;
    }
    Some(reached)
}
