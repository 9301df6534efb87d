//! The line search between a packing and a new plan.

use rayon::prelude::*;

use crate::hypergraph::position_of_max;

const TRIES: usize = 8;
const SHRINKING: f64 = 0.6;

/// The new plan's part, up to `most` or else all, that gives the highest score for a soft maximum of congestion.
///
/// Each edge's congestion, and the score, come without and with the plan alone. The old peak is 1.
pub fn best_step(
    congestions: impl Iterator<Item = (f64, f64)>,
    scores: (f64, f64),
    most: f64,
    stiffness: f64,
) -> f64 {
    let (mut busy, mut new_peak) = (Vec::new(), 0.0);
    for (old, new) in congestions {
        new_peak = new.max(new_peak);
        busy.extend((old.max(old + most * (new - old)) > 1.0 - 4.0 / stiffness).then_some((old, new)));
    }
    let merit = |&step: &f64| {
        let mixed = busy.iter().map(|(old, new)| old + step * (new - old));
        let peak = mixed.clone().fold((1.0 - step).max(step * new_peak), f64::max);
        let crowd: f64 = mixed.map(|it| (stiffness * (it / peak - 1.0)).exp()).sum();
        (scores.0 + step * (scores.1 - scores.0)) / (peak * (1.0 + crowd.max(1.0).ln() / stiffness))
    };
    let steps: Vec<f64> =
        std::iter::successors(Some(most), |step| Some(SHRINKING * step)).take(TRIES).chain([1.0]).collect();
    steps[position_of_max(&steps.par_iter().map(merit).collect::<Vec<_>>())]
}

#[cfg(test)]
mod tests {
    use super::best_step;

    #[test]
    fn a_plan_gets_a_part_that_evens_the_loads_or_all_if_it_is_far_better() {
        let step = |congestions: [(f64, f64); 2]| best_step(congestions.into_iter(), (1.0, 1.0), 0.5, 50.0);
        assert_eq!(step([(1.0, 0.0), (0.0, 1.0)]), 0.5);
        assert_eq!(step([(1.0, 0.1), (1.0, 0.1)]), 1.0);
        assert!(step([(1.0, 0.0), (0.0, 30.0)]) < 0.05);
    }
}
