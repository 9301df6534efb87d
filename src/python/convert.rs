//! Rust results as NumPy arrays and dictionaries of them.

use std::sync::Arc;

use faer::Mat;
use ndarray::Array2;
use numpy::{Element, IntoPyArray, PyArray1, PyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::certificate::{
    Balls, Branch, Certificate, Floor, Packed, Packing, PivotSide, Proof, SUMMATION_ALLOWANCE, Witness,
};
use crate::diagnostics::Round;
use crate::flow::Paths;
use crate::hypergraph::Rows;
use crate::replay::{BallPlan, FlowPlan};

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;
pub type Fields<'py> = PyResult<Bound<'py, PyDict>>;
pub type Figures = (f64, &'static str, f64, f64, f64, f64, f64);

/// A dictionary with the given names as keys.
macro_rules! fields {
    ($py:expr, { $($name:ident: $value:expr),* $(,)? }) => {{
        let fields = pyo3::types::PyDict::new($py);
        $(fields.set_item(stringify!($name), $value)?;)*
        pyo3::PyResult::Ok(fields)
    }};
}
pub(super) use fields;

pub fn array<'py, T: Element>(py: Python<'py>, values: &[T]) -> Array<'py, T> {
    PyArray1::from_slice(py, values)
}

/// The matrix's transpose.
pub fn rows_of_columns<'py>(py: Python<'py>, values: &Mat<f64>) -> Bound<'py, PyArray2<f64>> {
    Array2::from_shape_fn(values.transpose().shape(), |(row, column)| values[(column, row)]).into_pyarray(py)
}

pub fn round_figures(round: &Round) -> Figures {
    (
        round.alpha,
        round.oracle_case,
        round.value,
        round.lower_bound,
        round.flow_value,
        round.width,
        round.seconds,
    )
}

/// The stored form, which has a field for each kind of witness.
pub fn certificate<'py>(py: Python<'py>, certificate: &Certificate) -> Fields<'py> {
    let (mut kind, mut threshold, mut goal) = ("trivial", certificate.threshold, 0.0);
    let (mut duals, mut floors, mut packings) = (Vec::new(), Vec::new(), Vec::new());
    let (mut pieces, mut all_balls, mut least_weight) = (None, Vec::new(), 0.0);
    for witness in &certificate.witnesses {
        match witness {
            Witness::Enumeration { .. } => kind = "enumeration",
            &Witness::Connectivity { threshold: least, score, is_weight: true, .. } => {
                (threshold, least_weight) = (least, 0.25 * score * (1.0 - SUMMATION_ALLOWANCE / 4.0));
            }
            &Witness::Connectivity { threshold: least, score, uses_balance, .. } => {
                kind = if uses_balance { "balanced_connectivity" } else { "connectivity" };
                (threshold, goal) = (least, score * (1.0 - SUMMATION_ALLOWANCE / 4.0));
            }
            Witness::Flows(proof) => {
                kind = "flows";
                duals = vec![dual(py, proof)?];
            }
            Witness::Floor { case, floor: own } => floors.push(floor(py, *case, own)?),
            Witness::Packing(own) => packings.push(packing(py, own)?),
            Witness::Balls(own) => all_balls.push(balls(py, own)?),
            Witness::Pieces(own) => {
                let proofs = own.proofs.iter().map(|(_, proof)| self::certificate(py, proof));
                pieces = Some(fields!(py, {
                    labels: array(py, &own.labels),
                    splits: own.splits,
                    reach: own.reach,
                    proved: PyArray1::from_iter(py, own.proofs.iter().map(|&(label, _)| label)),
                    proofs: proofs.collect::<PyResult<Vec<_>>>()?,
                })?);
            }
        }
    }
    let mut cases = None;
    if !certificate.branches.is_empty() {
        let (branches, shares) = tree(&certificate.branches);
        kind = "cases";
        cases = Some(
            fields!(py, { branches: branches.into_pyarray(py), shares: shares.into_pyarray(py), floors: floors, packings: packings, pieces: pieces, balls: all_balls, least_weight: least_weight })?,
        );
    }
    fields!(py, { kind: kind, threshold: threshold, goal: goal, duals: duals, ignored: array::<u32>(py, &[]), cases: cases })
}

/// Each branch as a number, and the shares at which ranges are split.
fn tree(branches: &[Option<Branch>]) -> (Vec<i32>, Vec<f64>) {
    let mut shares = Vec::new();
    let code = |branch: &Option<Branch>| match *branch {
        None => -2,
        Some(Branch::Share(share)) => {
            shares.push(share);
            -1
        }
        Some(Branch::Vertex(vertex)) => vertex as i32,
    };
    (branches.iter().map(code).collect(), shares)
}

fn packing<'py>(py: Python<'py>, packing: &Packing) -> Fields<'py> {
    let plan = |Packed { plan, amount, .. }: &Packed| {
        fields!(py, {
            lengths: array(py, &plan.lengths),
            rate: plan.rate,
            hubs: array(py, &plan.hubs),
            discounts: array(py, &plan.discounts),
            amount: amount,
        })
    };
    fields!(py, { corner: packing.corner, is_electrical: packing.is_electrical, plans: packing.plans.iter().map(plan).collect::<PyResult<Vec<_>>>()? })
}

pub fn balls<'py>(py: Python<'py>, balls: &Balls) -> Fields<'py> {
    let plan = |(plan, factor): &(Arc<BallPlan>, f64)| {
        fields!(py, {
            lengths: array(py, &plan.lengths),
            rate: plan.rate,
            hubs: array(py, &plan.hubs),
            amounts: array(py, &plan.amounts),
            sizes: array(py, &plan.sizes),
            groups: array(py, &plan.groups),
            factor: factor,
        })
    };
    fields!(py, { most: balls.most, plans: balls.plans.iter().map(plan).collect::<PyResult<Vec<_>>>()? })
}

fn floor<'py>(py: Python<'py>, case: usize, floor: &Floor) -> Fields<'py> {
    let triangles = || floor.triangles.iter();
    fields!(py, {
        case: case,
        linear: floor.parabola.linear,
        square: floor.parabola.square,
        diagonal: array(py, &floor.diagonal),
        paths: paths(py, &floor.paths)?,
        two_way_paths: paths(py, &floor.two_way_paths)?,
        clique_edges: array(py, &floor.cliques.edges),
        clique_amounts: array(py, &floor.cliques.amounts),
        clique_members: distributions(py, &floor.cliques.members)?,
        counts: (!floor.counts.edges.is_empty()).then(|| fields!(py, {
            edges: array(py, &floor.counts.edges),
            amounts: array(py, &floor.counts.amounts),
            starts: array(py, floor.counts.members.offsets()),
            vertices: array(py, floor.counts.members.items()),
            levels: array(py, &floor.counts.levels),
        })).transpose()?,
        triangle_vertices: PyArray1::from_iter(py, triangles().flat_map(|triangle| triangle.0)),
        triangle_signs: PyArray1::from_iter(py, triangles().flat_map(|triangle| triangle.1)),
        triangle_amounts: PyArray1::from_iter(py, triangles().map(|triangle| triangle.2)),
    })
}

fn dual<'py>(py: Python<'py>, proof: &Proof) -> Fields<'py> {
    let (spreads, flows) = (&proof.dual.spreads, &proof.dual.flows);
    let plan = |(plan, unit): &(Arc<FlowPlan>, f64)| fields!(py, { hops: array(py, &plan.hops), seed: plan.seed, unit: unit, is_two_way: flows.is_two_way });
    fields!(py, {
        pivot: proof.pivot,
        pivot_side: match proof.pivot_side {
            PivotSide::Either => "either",
            PivotSide::Inside => "inside",
        },
        eigenvalue: proof.eigenvalue,
        centre: array(py, &proof.centre),
        paths: paths(py, &Paths::default())?,
        two_way_paths: paths(py, &Paths::default())?,
        triangles: paths(py, &proof.dual.triangles)?,
        spreads: fields!(py, {
            edges: array(py, &spreads.edges),
            amounts: array(py, &spreads.amounts),
            senders: distributions(py, &spreads.senders)?,
            receivers: distributions(py, &spreads.receivers)?,
        })?,
        trees: (),
        flows: flows.plans.iter().map(plan).collect::<PyResult<Vec<_>>>()?,
    })
}

pub fn paths<'py>(py: Python<'py>, paths: &Paths) -> Fields<'py> {
    fields!(py, {
        starts: array(py, paths.vertices.offsets()),
        vertices: array(py, paths.vertices.items()),
        edges: array(py, paths.edges.items()),
        amounts: array(py, &paths.amounts),
    })
}

fn distributions<'py>(py: Python<'py>, rows: &Rows<(u32, f64)>) -> Fields<'py> {
    let (vertices, shares): (Vec<u32>, Vec<f64>) = rows.items().iter().copied().unzip();
    fields!(py, { starts: array(py, rows.offsets()), vertices: vertices.into_pyarray(py), shares: shares.into_pyarray(py) })
}
