//! Every method against enumeration, on small random hypergraphs.

use rand::RngExt;

use super::{Method, Options, Solution, Status, solve};
use crate::control::{Control, seeded};
use crate::error::Error;
use crate::hypergraph::testing::{VERTICES, all_sides, random_hypergraph};
use crate::hypergraph::{Hypergraph, Rows};
use crate::problem::{Objective, Request, ShareLimits};

fn solved(
    hypergraph: &Hypergraph,
    weights: &[f64],
    request: &Request,
    options: &Options,
) -> Result<Solution, Error> {
    solve(hypergraph, weights, request, options, &Control::default(), &mut |_| {})
}

#[test]
fn every_method_brackets_the_optimum() {
    for (seed, objective) in (0..8).zip([Objective::Sparsity, Objective::Expansion].into_iter().cycle()) {
        let hypergraph = random_hypergraph(seed, true);
        let score = |side: Vec<bool>| {
            let inside = side.iter().filter(|&&inside| inside).count();
            hypergraph.cut_weight(&side) / objective.denominator(inside as f64, (VERTICES - inside) as f64)
        };
        let optimum = all_sides().map(score).fold(f64::INFINITY, f64::min);
        for method in [Method::Exact, Method::PrimalDual, Method::ChanSun] {
            let (request, options) = (
                Request { objective, ..Request::default() },
                Options { method, effort: 0.2, ..Options::default() },
            );
            let found = solved(&hypergraph, &[1.0; VERTICES], &request, &options).unwrap();
            assert!(0.0 < found.lower_bound && found.lower_bound <= optimum * (1.0 + 1e-12));
            assert!(method == Method::ChanSun || score(found.side) <= optimum * (1.0 + 1e-12));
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
    assert_eq!(
        solved(&lone, &[1.0], &Request::default(), &Options::default()).err(),
        Some(Error::TooFewWeighted(1))
    );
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
            is_cut.then(|| hypergraph.cut_weight(side) / objective.denominator(held, total - held))
        };
        let optimum = all_sides().filter_map(|side| score(&side)).reduce(f64::min);
        for method in [Method::Exact, Method::PrimalDual] {
            let initial = Some((0..VERTICES).map(|vertex| vertex % 2 == 0).collect());
            let options = Options { method, initial, threads: Some(1), ..Options::default() };
            let request = Request {
                objective,
                limits: ShareLimits::of_balance(balance),
                range: None,
                inside: inside.clone(),
                outside: outside.clone(),
            };
            let found = solved(&hypergraph, &weights, &request, &options);
            assert_eq!(found.is_ok(), optimum.is_some(), "seed {seed}");
            let (Ok(found), Some(optimum)) = (found, optimum) else { continue };
            let value = score(&found.side).unwrap();
            assert!(found.lower_bound.max(value) <= optimum * (1.0 + 1e-12), "seed {seed}");
        }
    }
}

#[test]
fn impossible_constraints_are_refused_with_their_cause() {
    let (hypergraph, weights) = (random_hypergraph(1, true), [4.0, 3.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let cause = |fixed: [&[u32]; 2], balance: f64, method: Method| {
        let [inside, outside] = fixed.map(<[u32]>::to_vec);
        let request =
            Request { limits: ShareLimits::of_balance(balance), inside, outside, ..Request::default() };
        solved(&hypergraph, &weights, &request, &Options { method, ..Options::default() })
            .unwrap_err()
            .to_string()
    };
    assert!(cause([&[1, 4], &[4]], 0.0, Method::Auto).contains("index 4 is in both"));
    assert!(cause([&[], &[9]], 0.0, Method::Auto).contains("9 is out of range"));
    assert!(cause([&[1], &[2]], 0.4, Method::Auto).contains("no side was found"));
    assert!(cause([&[1], &[]], 0.0, Method::ChanSun).contains("takes no inside or outside"));
}

#[test]
fn infinite_effort_needs_a_time_limit_and_runs_until_it_is_stopped() {
    let hypergraph = random_hypergraph(1, true);
    let endless =
        Options { effort: f64::INFINITY, method: Method::PrimalDual, certify: false, ..Options::default() };
    let (weights, request) = ([1.0; VERTICES], Request::default());
    assert!(
        solved(&hypergraph, &weights, &request, &endless).unwrap_err().to_string().contains("time_limit")
    );
    let (control, mut rounds) = (Control::new(Some(1e6)), 0);
    let mut stop_late = |_: &_| {
        rounds += 1;
        if rounds == 100 {
            control.stop();
        }
    };
    let found = solve(&hypergraph, &weights, &request, &endless, &control, &mut stop_late).unwrap();
    assert_eq!(found.status, Status::Stopped);
}
