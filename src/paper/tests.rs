//! The sketch against the exact exponential, and stored flows against enumeration.

use rand::RngExt;

use super::routing::{Routing, Units};
use super::weights::MatrixWeights;
use crate::control::{Control, seeded};
use crate::flow::Network;
use crate::hypergraph::testing::{VERTICES, all_sides, random_hypergraph};
use crate::hypergraph::{Hypergraph, Incidence, shares_of};
use crate::linalg::Pair;

#[test]
fn a_wide_sketch_keeps_the_distances_of_the_exact_exponential() {
    let (count, mut random) = (24, seeded(0));
    let weights: Vec<f64> = (0..count).map(|vertex| f64::from(vertex % 4)).collect();
    let shares = shares_of(&weights, weights.len()).unwrap().0;
    let weighted: Vec<u32> = (0..count).filter(|vertex| vertex % 4 > 0).collect();
    for step in [0.5, 3.0, 20.0] {
        let mut matrix = MatrixWeights::new(&shares);
        for _ in 0..6 {
            let mut pick = || weighted[random.random_range(0..weighted.len())];
            let update: Vec<Pair> =
                (0..12).map(|_| (pick(), pick(), 1.0)).filter(|(i, j, _)| i != j).collect();
            matrix.add(&update, matrix.width(&update).recip());
            matrix.sketch(step, 16, &mut random, &Control::default());
        }
        let (exact, sketch) =
            (matrix.exact(step), matrix.sketch(step, 4000, &mut random, &Control::default()));
        for pair in weighted.windows(2) {
            let [truth, found] = [&exact, &sketch].map(|it| it.distance(pair[0] as usize, pair[1] as usize));
            assert!((found - truth).abs() <= 0.15 * truth + 0.02, "{found} beside {truth} at step {step}");
        }
    }
}

#[test]
fn a_flow_is_maximum_and_its_loads_pay_for_its_demands_on_every_side() {
    for seed in 0..40 {
        let (hypergraph, mut random, control) =
            (random_hypergraph(seed, true), seeded(seed), Control::default());
        let supply: Vec<f64> =
            (0..VERTICES).map(|vertex| random.random_range(0.1..1.0) * [1.0, -1.0][vertex % 2]).collect();
        let (units, mut network) = (Units::of(&supply, 0.0), Network::new(&Incidence::from(&hypergraph)));
        let (mut routing, alpha) = (Routing::new(&mut network, &units), random.random_range(0.5..8.0));
        routing.route(hypergraph.weights(), 3.0 * alpha, &control);
        routing.route(hypergraph.weights(), alpha, &control);
        let flow = routing.into_flow(&hypergraph, seed as u32, &control).unwrap();

        let mut loads = vec![0.0; hypergraph.edge_count()];
        flow.loads.iter().for_each(|&(edge, units)| loads[edge as usize] += units);
        assert!(
            loads
                .iter()
                .zip(hypergraph.weights())
                .all(|(load, weight)| load * flow.unit <= weight * (1.0 + 1e-12))
        );
        assert!(flow.demands.iter().all(|&(i, j, _)| supply[i as usize] > 0.0 && supply[j as usize] < 0.0));
        let mut least_cut = f64::INFINITY;
        for side in all_sides().chain([true, false].map(|inside| vec![inside; VERTICES])) {
            let crossing = flow.demands.iter().filter(|&&(i, j, _)| side[i as usize] && !side[j as usize]);
            assert!(
                crossing.map(|demand| demand.2).sum::<f64>()
                    <= hypergraph.cut_edges(&side).map(|edge| loads[edge]).sum()
            );
            let stranded = supply.iter().zip(&side).filter(|&(&amount, &inside)| (amount > 0.0) != inside);
            least_cut = least_cut.min(
                hypergraph.cut_weight(&side) + alpha * stranded.map(|(amount, _)| amount.abs()).sum::<f64>(),
            );
        }
        let value: f64 = flow.demands.iter().map(|demand| demand.2 * flow.unit).sum();
        assert!((value - least_cut).abs() < 1e-9, "{value} beside {least_cut}");
    }
}

#[test]
fn a_trunk_with_many_exits_splits_into_few_segments() {
    let count = 20_000;
    let ends = |shift: u32| (0..count - 1).map(|vertex| [vertex + shift]).collect();
    let trunk = Hypergraph::new(count as usize, ends(0), ends(1), vec![1e9; count as usize - 1]).unwrap();
    let supply: Vec<f64> = (0..count).map(|vertex| if vertex < count / 2 { 1.0 } else { -1.0 }).collect();
    let (units, mut network) = (Units::of(&supply, 1.0), Network::new(&Incidence::from(&trunk)));
    let mut routing = Routing::new(&mut network, &units);
    assert_eq!(routing.route(trunk.weights(), 1.0, &Control::default()), 1.0);
    let flow = routing.into_flow(&trunk, 0, &Control::default()).unwrap();
    // Its paths have 100 million hops.
    assert!(flow.plan.decompose(&trunk).unwrap().segments.len() < 20 * count as usize);
    assert_eq!(flow.demands.len(), count as usize / 2);
}
