//! The witnesses of a bound, their curves, and the envelope of those. `docs/bound.md` gives the arguments.

mod balls;
mod curve;
mod domain;
mod dual;
mod envelope;
mod floor;
mod packing;
mod proof;
mod witness;

pub use balls::Balls;
pub use curve::{Curve, Levels, Range};
pub use domain::Domain;
pub use dual::{Dual, Flows, Spreads};
pub use envelope::Envelope;
pub use floor::{Counts, Floor, Parabola};
pub use packing::{Packed, Packing};
pub use proof::{PivotSide, Proof};
pub use witness::{Pieces, Witness};

/// What rounding in sums of weights may have added to a bound, at the most.
pub const SUMMATION_ALLOWANCE: f64 = 2e-9;

/// How a case is divided in two.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Branch {
    /// The vertex is inside, or outside.
    Vertex(u32),
    /// The side's share is at most this, or at least.
    Share(f64),
}

impl Branch {
    /// Turns a case's range and signs into those of its first or second part.
    pub fn narrow(self, part: usize, range: &mut Range, signs: &mut [i8]) {
        match self {
            Self::Vertex(vertex) => signs[vertex as usize] = [1, -1][part],
            Self::Share(share) => *(if part == 0 { &mut range.high } else { &mut range.low }) = share,
        }
    }
}

/// Why no side scores below a bound: a tree of cases that hold every side, and the witnesses that bound its leaves.
#[derive(Debug, Clone, Default)]
pub struct Certificate {
    /// For vertex weights that sum to 1.
    pub bound: f64,
    /// Every side in the problem's range cuts an edge of at least this weight, unless it is 0.
    pub threshold: f64,
    /// Each case before the cases of its two parts. A leaf has no branch. Without any, one witness gives the bound.
    pub branches: Vec<Option<Branch>>,
    pub witnesses: Vec<Witness>,
}

impl Certificate {
    /// The certificate of a witness that bounds every side's score by itself.
    pub fn of(witness: Witness) -> Self {
        Self { bound: witness.score().unwrap_or(0.0), witnesses: vec![witness], ..Self::default() }
    }

    pub fn is_enumeration(&self) -> bool {
        matches!(self.witnesses[..], [Witness::Enumeration { .. }])
    }

    /// Takes the other's place if that proves more.
    pub fn keep_higher(&mut self, other: Self) {
        if other.bound > self.bound {
            *self = other;
        }
    }

    /// By edge: the most that any one witness puts on it.
    pub fn loads(&self, weights: &[f64]) -> Vec<f64> {
        let mut highest = vec![0.0; weights.len()];
        for loads in self.witnesses.iter().flat_map(|witness| witness.loads(weights)) {
            let fitted = loads.into_iter().zip(weights).map(|(load, &weight)| load.min(weight));
            highest.iter_mut().zip(fitted).for_each(|(most, load)| *most = load.max(*most));
        }
        highest
    }
}
