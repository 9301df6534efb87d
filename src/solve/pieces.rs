//! Finding the pieces that a hypergraph falls into, or nearly does, and solving each by itself.

use super::{Method, Options, Solution, solve};
use crate::bounds::pieces::{Gap, Piece};
use crate::certificate::{Envelope, Pieces, SUMMATION_ALLOWANCE};
use crate::control::Control;
use crate::hypergraph::Hypergraph;
use crate::problem::{Objective, Request, ShareLimits};

/// The most times that pieces are divided further, and the most that get a proof.
const MOST_DIVISIONS: usize = 8;
const MOST_PIECES: usize = 4096;
/// A piece is divided where that costs less than this part of the best cut's weight.
const LIGHT: f64 = 0.25;
/// With a piece this large, the other methods do as well.
const LARGEST: f64 = 0.8;
/// The effort of the search that looks at a piece, and the vertices below which one thread is the quicker.
const LOOKING: f64 = 0.1;
const FEW_VERTICES: usize = 500;
/// The pieces that a side splits are counted if the best cut is worth at most so many of the lightest edges.
const MOST_SPLITS: f64 = 8.0;

pub struct ByPieces<'a> {
    pub hypergraph: &'a Hypergraph,
    pub weights: &'a [f64],
    pub envelope: &'a Envelope<'a>,
    /// What the best cut weighs.
    pub best: f64,
    pub options: &'a Options,
    pub control: &'a Control,
}

impl ByPieces<'_> {
    /// A proof from the sparsity of the strong `components`, or of finer pieces, if it should beat the envelope.
    pub fn by_sparsity(&self, components: &[u32]) -> Option<Pieces> {
        let mut labels = components.to_vec();
        for _ in 0..MOST_DIVISIONS {
            let gap = self.gap(&labels)?;
            let pieces = self.pieces(&labels, gap.width())?;
            if let Some(estimate) = self.divide(gap, &pieces, &mut labels)? {
                let is_worthwhile =
                    self.beats_envelope(estimate) && pieces.iter().all(|piece| piece.share <= LARGEST);
                let found =
                    is_worthwhile.then(|| Pieces { labels, weight: self.best, ..Pieces::default() })?;
                return self.prove(
                    found,
                    &pieces,
                    |_| Request::default(),
                    |piece, bound| gap.cut_weight(piece.share, bound),
                );
            }
        }
        None
    }

    /// A proof for a cut of few edges: it splits many `components`, at an edge each, or one far from its ends.
    pub fn by_splits(&self, components: &[u32]) -> Option<Pieces> {
        let lightest = self.hypergraph.weights().iter().copied().reduce(f64::min)?;
        let splits = (self.best / lightest).ceil();
        // A directed edge between components may be what holds one together.
        let is_plain = (2.0..=MOST_SPLITS).contains(&splits) && !self.envelope.domain.problem.graph.directed;
        if !is_plain || components.iter().all(|&label| label == 0) || !self.beats_envelope(self.best) {
            return None;
        }
        let reach = self.gap(components)?.narrower() / (splits - 1.0);
        let request = |piece: &Piece| Request {
            objective: Objective::CutWeight,
            limits: ShareLimits::of_balance(reach / piece.share * (1.0 - SUMMATION_ALLOWANCE)),
            ..Request::default()
        };
        let weight = self.best * (1.0 - SUMMATION_ALLOWANCE);
        let found =
            Pieces { labels: components.to_vec(), weight, splits: splits as u32, reach, proofs: Vec::new() };
        let pieces = self.pieces(components, 2.0 * reach * (1.0 - SUMMATION_ALLOWANCE / 2.0))?;
        self.prove(found, &pieces, request, |_, bound| 0.25 * bound * (1.0 - SUMMATION_ALLOWANCE))
    }

    fn gap(&self, labels: &[u32]) -> Option<Gap> {
        Gap::of(&self.envelope.domain, self.envelope.domain.whole_range()?, labels)
    }

    /// The pieces of at least this share, unless they are too many.
    fn pieces(&self, labels: &[u32], least: f64) -> Option<Vec<Piece>> {
        let pieces = Piece::all_of(self.hypergraph, &self.envelope.domain.problem.shares, labels, least);
        (1..=MOST_PIECES).contains(&pieces.len()).then_some(pieces)
    }

    fn beats_envelope(&self, weight: f64) -> bool {
        self.envelope.bound_with(&[Pieces::curve_at(weight)]) > self.envelope.bound
    }

    fn solved(
        &self,
        piece: &Piece,
        request: &Request,
        effort: Option<f64>,
        part_of_time: f64,
    ) -> Option<Solution> {
        let own: Vec<f64> = piece.vertices.iter().map(|&vertex| self.weights[vertex as usize]).collect();
        let options = Options {
            // Enumeration would hold to its own range, and not to the verifier's.
            method: if request.objective == Objective::CutWeight { Method::PrimalDual } else { Method::Auto },
            certify: effort.is_none(),
            effort: effort.unwrap_or(1.0),
            seed: self.options.seed,
            threads: if own.len() < FEW_VERTICES { Some(1) } else { self.options.threads },
            memory: self.options.memory,
            ..Options::default()
        };
        solve(&piece.hypergraph, &own, request, &options, &self.control.nested(part_of_time), &mut |_| {})
            .ok()
    }

    /// Gives the far side of each light cut a label of its own. If there is none, returns what the pieces should prove.
    fn divide(&self, gap: Gap, pieces: &[Piece], labels: &mut [u32]) -> Option<Option<f64>> {
        let (mut estimate, mut last_label) = (Some(self.best), *labels.iter().max()?);
        for piece in pieces.iter().take_while(|_| !self.control.is_over()) {
            let side = self.solved(piece, &Request::default(), Some(LOOKING), 0.5)?.side;
            let inside = piece.vertices.iter().zip(&side).filter(|it| *it.1).map(|it| *it.0 as usize);
            let part = inside.clone().map(|vertex| self.envelope.domain.problem.shares[vertex]).sum::<f64>()
                / piece.share;
            let weight = piece.hypergraph.cut_weight(&side);
            let least = gap.cut_weight(piece.share, weight / (part * (1.0 - part)));
            if piece.share * part.max(1.0 - part) > LARGEST {
                return None;
            } else if weight < LIGHT * self.best && least < 0.5 * self.best {
                (estimate, last_label) = (None, last_label + 1);
                inside.for_each(|vertex| labels[vertex] = last_label);
            }
            estimate = estimate.map(|estimate| estimate.min(least));
        }
        Some(estimate)
    }

    /// Adds each piece's proof, and lowers the weight to what its bound leaves.
    fn prove(
        &self,
        mut found: Pieces,
        pieces: &[Piece],
        request: impl Fn(&Piece) -> Request,
        weight: impl Fn(&Piece, f64) -> f64,
    ) -> Option<Pieces> {
        for (index, piece) in pieces.iter().enumerate() {
            if self.control.is_over() || !self.beats_envelope(found.weight) {
                return None;
            }
            let certificate = self
                .solved(piece, &request(piece), None, ((pieces.len() - index) as f64).recip())?
                .certificate;
            found.weight = found.weight.min(weight(piece, certificate.bound));
            found.proofs.push((found.labels[piece.vertices[0] as usize], certificate));
        }
        Some(found)
    }
}
