//! Finding the pieces that a hypergraph falls into, or nearly does, and solving each by itself.

use super::{Options, Solution, solve};
use crate::bounds::pieces::{Gap, Piece};
use crate::certificate::{Envelope, Pieces};
use crate::control::Control;
use crate::hypergraph::Hypergraph;
use crate::problem::Request;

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

/// A proof from the strong `components`, or from finer pieces, if it should beat the envelope.
///
/// The best cut weighs `best`.
pub fn by_pieces(
    (hypergraph, weights): (&Hypergraph, &[f64]),
    components: &[u32],
    envelope: &Envelope,
    best: f64,
    options: &Options,
    control: &Control,
) -> Option<Pieces> {
    let (domain, mut labels) = (&envelope.domain, components.to_vec());
    let (range, shares) = (domain.whole_range()?, &domain.problem.shares);
    let solved = |piece: &Piece, options: &Options, part_of_time: f64| -> Option<(Solution, Vec<f64>)> {
        let own: Vec<f64> = piece.vertices.iter().map(|&vertex| weights[vertex as usize]).collect();
        let threads = if own.len() < FEW_VERTICES { Some(1) } else { options.threads };
        let (options, control) = (Options { threads, ..options.clone() }, control.nested(part_of_time));
        Some((
            solve(&piece.hypergraph, &own, &Request::default(), &options, &control, &mut |_| {}).ok()?,
            own,
        ))
    };
    let proving = Options {
        seed: options.seed,
        threads: options.threads,
        memory: options.memory,
        ..Options::default()
    };
    let looking = Options { certify: false, effort: LOOKING, ..proving.clone() };
    for _ in 0..MOST_DIVISIONS {
        let gap = Gap::of(domain, range, &labels)?;
        let pieces = gap.bridging(hypergraph, shares, &labels);
        let (mut estimate, mut is_divided) = (best, false);
        for piece in pieces.iter().take_while(|_| pieces.len() <= MOST_PIECES && !control.is_over()) {
            let (Solution { side, .. }, own) = solved(piece, &looking, 0.5)?;
            let held = own.iter().zip(&side).map(|(weight, &inside)| weight * f64::from(inside)).sum::<f64>();
            let (part, weight) = (held / own.iter().sum::<f64>(), piece.hypergraph.cut_weight(&side));
            let least = gap.cut_weight(piece.share, weight / (part * (1.0 - part)));
            if piece.share * part.max(1.0 - part) > LARGEST {
                return None;
            } else if weight < LIGHT * best && least < 0.5 * best {
                let label = labels.iter().max()? + 1;
                piece
                    .vertices
                    .iter()
                    .zip(side)
                    .filter(|it| it.1)
                    .for_each(|(&v, _)| labels[v as usize] = label);
                is_divided = true;
            }
            estimate = estimate.min(least);
        }
        if is_divided {
            continue;
        }
        let is_worthwhile = envelope.bound_with(&[Pieces::curve_at(estimate)]) > envelope.bound;
        if !is_worthwhile || pieces.len() > MOST_PIECES || pieces.iter().any(|piece| piece.share > LARGEST) {
            return None;
        }
        let mut found = Pieces { labels, weight: best, proofs: Vec::new() };
        for (index, piece) in pieces.iter().enumerate().take_while(|_| !control.is_over()) {
            let certificate = solved(piece, &proving, ((pieces.len() - index) as f64).recip())?.0.certificate;
            found.weight = found.weight.min(gap.cut_weight(piece.share, certificate.bound));
            found.proofs.push((found.labels[piece.vertices[0] as usize], certificate));
        }
        return (found.proofs.len() == pieces.len() && !pieces.is_empty()).then_some(found);
    }
    None
}
