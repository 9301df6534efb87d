//! Every path that version 0.1 made public. This file fails to compile if one is lost.

#[expect(unused_imports)]
use hypercut::{
    Control, Error, Method, Options, Random, Result, Solution, Status,
    certificate::{
        Bound, Certificate, Dual, Eigenpairs, Hops, HubFlow, Lanes, Laplacian, MAX_FACTORISED, Pencil,
        PivotSide, Proof, Route, Router, Spreads, TreePlan, conjugate_gradient, connectivity_bound, dot,
        lowest_eigenvalue, weighted_component,
    },
    cut::{MAX_ENUMERATED, Search, enumerate, simple_cut, sweep},
    flow::{MaxFlow, NONE, Network, Path, Paths, Roads, Tree, max_flow},
    hypergraph::{
        Cut, Digraph, Direction, Hypergraph, Incidence, MAX_PINS, MAX_VERTICES, Objective, Pin, Problem,
        Rows, Score, is_undirected, shares_of,
    },
    oracle::{FlowOracle, PaperOracle, TreeOracle},
    sdp::{
        AlgorithmOne, Answer, Candidate, Case, DualStep, Embedding, MAX_DENSE, Matrices, Offer, Outcome,
        Prices, Round, RoutingOracle, TunedLoop, spectral_norm,
    },
    seeded,
    solve::{self, OracleStep, PaperSteps, PrimalDualStep},
};

fn cycle(count: u32) -> Hypergraph {
    let ends = |step: u32| (0..count).map(|vertex| [(vertex + step) % count]).collect();
    Hypergraph::new(count as usize, ends(0), ends(1), vec![1.0; count as usize]).unwrap()
}

#[test]
fn options_can_be_written_out_in_full() {
    let options = solve::Options {
        objective: Objective::Expansion,
        method: solve::Method::PrimalDual,
        balance: 0.0,
        initial: None,
        certify: true,
        target_ratio: 1.01,
        effort: 1.0,
        seed: 0,
        threads: Some(1),
    };
    let found: solve::Solution =
        solve::solve(&cycle(8), &[1.0; 8], &options, &Control::default(), &mut |_| {}).unwrap();
    assert_eq!((found.value, found.status), (0.25, solve::Status::Optimal));
}

#[test]
fn the_tuned_loop_can_be_driven_from_outside() {
    let problem = Problem::new(Incidence::from(&cycle(8)), vec![0.125; 8], Objective::Sparsity, 0.0);
    let (control, optimum) = (Control::default(), 4.0);
    let oracles: Vec<Box<dyn RoutingOracle>> =
        vec![Box::new(FlowOracle::new(&problem)), Box::new(TreeOracle::new(&problem))];
    let mut tuned = TunedLoop::new(&problem, optimum, oracles, seeded(0), &control);
    for _ in 0..10 {
        tuned.weigh(&control);
        tuned.improve(&control);
    }
    assert!((optimum / 2.0..=optimum).contains(&tuned.prove(&control).unwrap().bound()));
}
