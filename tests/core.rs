//! The crate against enumeration, on small random hypergraphs.

use hypercut::certificate::{Router, TreePlan};
use hypercut::flow::{Network, max_flow};
use hypercut::hypergraph::{Hypergraph, Incidence, Objective, Rows};
use hypercut::{
    Control, Error, Fixed, Method, Options, Random, Solution, Status, seeded, solve, solve_with_fixed,
};
use rand::RngExt;

const VERTICES: usize = 9;

/// Every third is undirected. With `ring`, it is strongly connected.
fn random_hypergraph(seed: u64, ring: bool) -> Hypergraph {
    let mut random = seeded(seed);
    let side = |random: &mut Random| -> Vec<u32> {
        (0..random.random_range(1..3)).map(|_| random.random_range(0..VERTICES as u32)).collect()
    };
    let mut edges: Vec<[Vec<u32>; 2]> = (0..10).map(|_| [side(&mut random), side(&mut random)]).collect();
    edges.extend((0..VERTICES as u32).filter(|_| ring).map(|v| [vec![v], vec![(v + 1) % VERTICES as u32]]));
    let rows = |own: usize| -> Rows {
        edges
            .iter()
            .map(|sides| if seed.is_multiple_of(3) { sides.concat() } else { sides[own].clone() })
            .collect()
    };
    let weights = edges.iter().map(|_| random.random_range(0.5..2.0)).collect();
    Hypergraph::new(VERTICES, rows(0), rows(1), weights).unwrap()
}

fn all_sides() -> impl Iterator<Item = Vec<bool>> {
    (1..(1 << VERTICES) - 1).map(|bits| (0..VERTICES).map(|vertex| bits >> vertex & 1 == 1).collect())
}

fn least_cut(hypergraph: &Hypergraph, source: usize, sink: usize) -> f64 {
    let separating = all_sides().filter(|side| side[source] && !side[sink]);
    separating.map(|side| hypergraph.cut_weight(&side)).fold(f64::INFINITY, f64::min)
}

fn solved(hypergraph: &Hypergraph, options: &Options) -> Result<Solution, Error> {
    solve(hypergraph, &vec![1.0; hypergraph.vertex_count()], options, &Control::default(), &mut |_| {})
}

#[test]
fn components_join_the_vertices_that_no_free_cut_separates_in_topological_order() {
    for hypergraph in (0..20).map(|seed| random_hypergraph(seed, false)) {
        let components = hypergraph.strong_components();
        for (first, second) in (0..VERTICES).flat_map(|first| (0..first).map(move |second| (first, second))) {
            let (there, back) =
                (least_cut(&hypergraph, first, second) > 0.0, least_cut(&hypergraph, second, first) > 0.0);
            assert_eq!(components[first] == components[second], there && back);
            assert!(!there || components[first] >= components[second]);
        }
    }
}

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

#[test]
fn the_load_of_trees_on_every_cut_covers_the_demand_across_it() {
    for hypergraph in (0..12).map(|seed| random_hypergraph(seed, true)) {
        let share = 1.0 / VERTICES as f64;
        let mut router = Router::new(&Incidence::from(&hypergraph), &[share; VERTICES]);
        let (hubs, amounts) = (vec![0, 4, 7, 4, 2], vec![1.0, 0.5, 2.0, 1.0, 0.25]);
        router.start(TreePlan { lengths: vec![0x3f80; hypergraph.edge_count()], rate: 1.0, hubs, amounts });
        while router.advance() {}
        let (plan, loads) = router.finish();
        for side in all_sides() {
            let across =
                |hub: u32| side.iter().filter(|&&inside| inside != side[hub as usize]).count() as f64 * share;
            let demand: f64 =
                plan.hubs.iter().zip(&plan.amounts).map(|(&hub, amount)| amount * across(hub)).sum();
            assert!(hypergraph.cut_edges(&side).map(|edge| loads[edge]).sum::<f64>() >= demand - 1e-9);
        }
    }
}

#[test]
fn every_method_brackets_the_optimum() {
    for (seed, objective) in (0..8).zip([Objective::Sparsity, Objective::Expansion].into_iter().cycle()) {
        let hypergraph = random_hypergraph(seed, true);
        let score = |side: Vec<bool>| {
            let inside = side.iter().filter(|&&inside| inside).count();
            hypergraph.cut_weight(&side) / objective.demand(inside as f64, (VERTICES - inside) as f64)
        };
        let optimum = all_sides().map(score).fold(f64::INFINITY, f64::min);
        for method in [Method::Exact, Method::PrimalDual, Method::ChanSun] {
            let found =
                solved(&hypergraph, &Options { objective, method, effort: 0.2, ..Options::default() })
                    .unwrap();
            assert_eq!(found.value, score(found.side));
            assert!(0.0 < found.lower_bound && found.lower_bound <= optimum * (1.0 + 1e-12));
            assert!(method == Method::ChanSun || found.value <= optimum * (1.0 + 1e-12));
        }
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let arc = |head: u32, weight: f64| {
        Hypergraph::new(2, Rows::from_iter([[0]]), Rows::from_iter([[head]]), vec![weight])
    };
    assert_eq!(arc(2, 1.0), Err(Error::VertexOutOfRange { index: 2, count: 2 }));
    assert_eq!(arc(1, -1.0), Err(Error::BadWeight { what: "edge weight", index: 0, value: -1.0 }));
    let lone = Hypergraph::new(1, Rows::default(), Rows::default(), Vec::new()).unwrap();
    assert_eq!(solved(&lone, &Options::default()).err(), Some(Error::TooFewWeighted(1)));
}

fn solved_with(
    hypergraph: &Hypergraph,
    weights: &[f64],
    fixed: [&[u32]; 2],
    options: &Options,
) -> Result<Solution, Error> {
    let fixed = Fixed { inside: fixed[0].to_vec(), outside: fixed[1].to_vec() };
    solve_with_fixed(hypergraph, weights, &fixed, options, &Control::default(), &mut |_| {})
}

#[test]
fn fixed_vertices_keep_their_sides_and_the_optimum_is_among_the_sides_that_obey() {
    for seed in 0..120 {
        let (hypergraph, mut random) = (random_hypergraph(seed, seed % 5 < 3), seeded(seed));
        let weights: Vec<f64> =
            (0..VERTICES).map(|v| f64::from(random.random_range(u8::from(v < 2)..3))).collect();
        let place: Vec<u8> = (0..VERTICES).map(|_| random.random_range(0..6)).collect();
        let [inside, outside] =
            [0, 1].map(|of| (0..VERTICES as u32).filter(|&v| place[v as usize] == of).collect::<Vec<_>>());
        let objective = [Objective::Sparsity, Objective::Expansion][seed as usize % 2];
        let (balance, total) = ([0.0, 0.35][seed as usize / 2 % 2], weights.iter().sum::<f64>());
        let score = |side: &[bool]| {
            let held: f64 =
                weights.iter().zip(side).map(|(weight, &inside)| weight * f64::from(inside)).sum();
            let obeys =
                inside.iter().all(|&v| side[v as usize]) && outside.iter().all(|&v| !side[v as usize]);
            let is_cut = obeys && held.min(total - held) >= f64::max(balance * total, 1.0);
            is_cut.then(|| hypergraph.cut_weight(side) / objective.demand(held, total - held))
        };
        let optimum = all_sides().filter_map(|side| score(&side)).reduce(f64::min);
        for method in [Method::Exact, Method::PrimalDual] {
            let initial = Some((0..VERTICES).map(|vertex| vertex % 2 == 0).collect());
            let options =
                Options { objective, method, balance, initial, threads: Some(1), ..Options::default() };
            let found = solved_with(&hypergraph, &weights, [&inside, &outside], &options);
            assert_eq!(found.is_ok(), optimum.is_some(), "seed {seed}");
            let (Ok(found), Some(optimum)) = (found, optimum) else { continue };
            assert_eq!(Some(found.value), score(&found.side), "seed {seed}");
            assert!(found.lower_bound.max(found.value) <= optimum * (1.0 + 1e-12), "seed {seed}");
        }
    }
}

#[test]
fn impossible_constraints_are_refused_with_their_cause() {
    let (hypergraph, weights) = (random_hypergraph(1, true), [4.0, 3.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let cause = |fixed: [&[u32]; 2], balance: f64, method: Method| {
        let options = Options { balance, method, ..Options::default() };
        solved_with(&hypergraph, &weights, fixed, &options).unwrap_err().to_string()
    };
    assert!(cause([&[1, 4], &[4]], 0.0, Method::Auto).contains("index 4 is in both"));
    assert!(cause([&[], &[9]], 0.0, Method::Auto).contains("9 is out of range"));
    assert!(cause([&[], &[0, 1, 2]], 0.0, Method::Auto).starts_with("outside holds every vertex"));
    assert!(cause([&[0, 1], &[]], 0.4, Method::Auto).contains("fixed inside hold 0.7000"));
    assert!(cause([&[1], &[2]], 0.4, Method::Auto).contains("index 0 alone holds 0.4000"));
    assert!(cause([&[1], &[]], 0.0, Method::ChanSun).contains("takes no inside or outside"));
}

#[test]
fn infinite_effort_needs_a_time_limit_and_runs_until_it_is_stopped() {
    let hypergraph = random_hypergraph(1, true);
    let endless =
        Options { effort: f64::INFINITY, method: Method::PrimalDual, certify: false, ..Options::default() };
    assert!(solved(&hypergraph, &endless).unwrap_err().to_string().contains("time_limit"));
    let (control, mut rounds) = (Control::new(Some(1e6)), 0);
    let mut stop_late = |_: &_| {
        rounds += 1;
        if rounds == 100 {
            control.stop();
        }
    };
    let found = solve(&hypergraph, &[1.0; VERTICES], &endless, &control, &mut stop_late).unwrap();
    assert_eq!(found.status, Status::Stopped);
}
