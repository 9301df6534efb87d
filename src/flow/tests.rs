//! Flows against enumeration.

use super::{Network, max_flow};
use crate::control::Control;
use crate::hypergraph::testing::{least_cut, random_hypergraph};
use crate::hypergraph::{Hypergraph, Incidence};

#[test]
fn max_flow_equals_the_least_cut_here_and_in_the_reduction() {
    for hypergraph in (0..30).map(|seed| random_hypergraph(seed, seed % 2 == 0)) {
        let reduced = hypergraph.to_digraph();
        let single = |ends: &[u32]| ends.iter().map(|&end| [end]).collect();
        let digraph = Hypergraph::new(
            reduced.node_count,
            single(&reduced.sources),
            single(&reduced.targets),
            reduced.weights,
        );
        for graph in [Incidence::from(&hypergraph), Incidence::from(&digraph.unwrap())] {
            let flow = max_flow(&graph, &mut Network::new(&graph), &[0], &[1], &Control::default()).unwrap();
            assert!((flow.value - least_cut(&hypergraph, 0, 1)).abs() < 1e-9);
        }
    }
}

#[test]
fn paths_follow_the_edges_within_capacity_and_add_up_to_the_flow() {
    for hypergraph in (0..30).map(|seed| random_hypergraph(seed, true)) {
        let (mut network, weights) = (Network::new(&Incidence::from(&hypergraph)), hypergraph.weights());
        let supply = [3.0, 1.0, 0.0, 0.0, -2.0, 0.5, 0.0, -1.0, -4.0];
        let mut left = network.route(weights, &supply, &Control::default());
        let mut room = weights.to_vec();
        network.decompose(weights, &supply, |path| {
            assert!(supply[path.ends().0] > 0.0 && supply[path.ends().1] < 0.0);
            for (hop, &edge) in path.vertices.windows(2).zip(path.edges) {
                assert!(hypergraph.tails()[edge as usize].contains(&hop[0]));
                assert!(hypergraph.heads()[edge as usize].contains(&hop[1]));
                room[edge as usize] -= path.amount;
            }
            left -= path.amount;
            true
        });
        assert!(left.abs() < 1e-9 && room.iter().all(|&room| room > -1e-9));
    }
}
