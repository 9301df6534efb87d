//! Dual flows, their loads, and the proved eigenvalue. `docs/bound.md` says why they give a bound.

mod cases;
mod connectivity;
mod curve;
mod domain;
mod dual;
mod envelope;
mod floor;
mod packing;
mod pieces;
mod proof;
mod removal;
mod survey;

pub(crate) use cases::{Branch, Cases};
pub(crate) use connectivity::Connectivity;
pub use connectivity::connectivity_bound;
pub(crate) use curve::{Curve, Levels, Range};
pub(crate) use domain::Domain;
pub use dual::{Dual, Route, Spreads};
pub(crate) use envelope::{Envelope, Reason};
pub(crate) use floor::{Floor, Parabola};
pub(crate) use packing::{Packed, Packing};
pub(crate) use pieces::threshold_of_pieces;
pub(crate) use proof::{CAUTION, passes_random_test};
pub use proof::{MAX_FACTORISED, PivotSide, Proof};

pub use crate::linalg::{Eigenpairs, Lanes, Laplacian, Pencil, conjugate_gradient, dot, lowest_eigenvalue};
pub use crate::replay::{Hops, HubFlow, Router, TreePlan, weighted_component};

/// What rounding in sums of weights may have added to a bound, at the most.
const SUMMATION_ALLOWANCE: f64 = 2e-9;

/// Why no side scores below a bound.
#[derive(Debug, Clone, Default)]
pub enum Certificate {
    /// No cut weighs less than nothing.
    #[default]
    Trivial,
    /// Every side was scored or ruled out.
    Enumeration,
    /// The edges of at least `threshold` connect the weighted vertices strongly.
    /// Removing a few of them never cuts off enough to score below `bound`.
    Connectivity { threshold: f64, bound: f64 },
    /// The same for the sides that meet the balance, to which cutting off less than that does no harm.
    BalancedConnectivity { threshold: f64, bound: f64 },
    /// Dual flows that together cover both sides of the pivot.
    Flows(Vec<Proof>),
    /// A tree of cases that hold every side which meets the balance and the fixed vertices.
    Cases(Cases),
}

impl Certificate {
    /// Raises each edge's entry of `highest` to what any one part of the proof puts on it.
    pub(crate) fn raise_to_loads(&self, weights: &[f64], highest: &mut [f64]) {
        let mut raise = |loads: &mut dyn Iterator<Item = f64>| {
            let fitted = loads.zip(weights).map(|(load, &weight)| load.min(weight));
            highest.iter_mut().zip(fitted).for_each(|(most, load)| *most = load.max(*most));
        };
        match self {
            Self::Flows(proofs) => proofs.iter().for_each(|proof| raise(&mut proof.fitted_loads())),
            Self::Cases(cases) => {
                cases.floors.iter().for_each(|(_, floor)| raise(&mut floor.loads(weights.len()).into_iter()));
                for packing in &cases.packings {
                    raise(
                        &mut packing
                            .loads
                            .iter()
                            .zip(weights)
                            .map(|(&part, weight)| f64::from(part) * weight),
                    );
                }
                cases.scores.iter().for_each(|part| part.raise_to_loads(weights, highest));
            }
            _ => {}
        }
    }
}

/// A lower bound, for vertex weights that sum to 1, and its reason.
#[derive(Debug, Clone, Default)]
pub struct Bound {
    pub value: f64,
    pub certificate: Certificate,
}

impl Bound {
    /// The bound that holds whichever of the proofs applies.
    pub fn of_proofs(proofs: Vec<Proof>) -> Self {
        let value = proofs.iter().map(Proof::bound).fold(f64::INFINITY, f64::min);
        Self { value, certificate: Certificate::Flows(proofs) }
    }

    /// Takes the other bound's place if that is higher.
    pub fn keep_higher(&mut self, other: Bound) {
        if other.value > self.value {
            *self = other;
        }
    }
}
