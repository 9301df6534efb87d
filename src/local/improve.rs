//! Finding the best side of about a given share within a region.

use rand::seq::SliceRandom;

use super::region::{Extent, Region, Side, sweep};
use crate::control::{Control, Random};
use crate::error::Result;
use crate::flow::Network;
use crate::hypergraph::{Hypergraph, Incidence, Pin, Rows, mask_of};

/// A side within this factor of the wanted share beats any other.
pub const LEEWAY: f64 = 2.0;
/// A side of r times the wanted share has its expansion multiplied by exp(`PULL` · ln² r).
const PULL: f64 = 2.0;
/// Boundaries well below this conductance are all about as good, so that the pull decides between them.
const CLEAN: f64 = 0.01;
const MOST_PASSES: usize = 10;
/// What a minimum cut pays for weight that it adds, beside what it loses for weight that it drops.
const GROWTH_PRICES: [f64; 3] = [1.0, 0.1, 0.5];

/// The share that a side should have, and the most that it may.
#[derive(Debug, Clone, Copy)]
pub struct Aim {
    pub share: f64,
    pub most: f64,
}

impl Aim {
    /// The rest, too, keeps within the leeway of its share.
    pub fn about(share: f64) -> Self {
        Self { share, most: 1.0 - (1.0 - share) / LEEWAY }
    }
}

/// How far a side is beyond the leeway, and then its expansion with the pull. Lower is better.
pub fn cost(extent: Extent, wanted: Aim) -> (f64, f64) {
    let (distance, expansion) = ((extent.share / wanted.share).ln().abs(), extent.expansion());
    if expansion.is_infinite() {
        return (f64::INFINITY, f64::INFINITY);
    }
    let excess = (distance - LEEWAY.ln()).max((extent.share / wanted.most).ln()).max(0.0);
    let padded = expansion + CLEAN * extent.volume / extent.share;
    (excess, padded * (PULL * distance.min(LEEWAY.ln()).powi(2)).exp())
}

/// The best prefix of the region, improved by single moves and by minimum cuts.
pub fn best_side<'a>(
    region: &'a Region,
    wanted: Aim,
    random: &mut Random,
    control: &Control,
) -> Result<Side<'a>> {
    let costs: Vec<_> = sweep(region).into_iter().map(|extent| cost(extent, wanted)).collect();
    let length =
        (0..costs.len()).fold(0, |best, length| if costs[length] < costs[best] { length } else { best });
    let prefix = Side::new(region, |vertex| vertex < region.seed_count + length);
    let graph = with_sink(region)?;
    let loose = moved(prefix.clone(), wanted, true, random, control);
    let mut best = attached(&loose, &graph);
    if cost(best.extent, wanted).0 > cost(loose.extent, wanted).0 {
        // The moves dropped a hub through which the others hang on the seeds.
        let grown = attached(&moved(attached(&prefix, &graph), wanted, false, random, control), &graph);
        if cost(grown.extent, wanted) < cost(best.extent, wanted) {
            best = grown;
        }
    }
    if control.is_over() || !(best.extent.boundary > 0.0 && best.extent.share > 0.0) {
        return Ok(best);
    }
    let mut network = Network::new(&graph);
    for price in GROWTH_PRICES.into_iter().take_while(|_| !control.is_over()) {
        network.route(&graph.weights, &supplies(&best, price), control);
        let found = network.smallest_source_side();
        let side = Side::new(region, |vertex| vertex < region.seed_count || found[vertex]);
        let side = attached(&moved(side, wanted, true, random, control), &graph);
        // A cut may trade the seeds' group for a cleaner one beside it.
        let is_same_group = 2.0 * side.share_in_common(&best) >= best.extent.share;
        if is_same_group && cost(side.extent, wanted) < cost(best.extent, wanted) {
            best = side;
        }
    }
    Ok(best)
}

/// The pieces of a side that hold a seed. Far groups with clean boundaries would flatter it.
fn attached<'a>(side: &Side<'a>, graph: &Incidence) -> Side<'a> {
    let is_inside = |pin: Pin| side.inside.get(pin.index()) == Some(&true);
    let reached = graph.breadth_first(0..side.region.seed_count as u32, |_| true, is_inside);
    let kept = mask_of(side.region.len(), &reached);
    Side::new(side.region, |vertex| kept[vertex])
}

fn moved<'a>(
    mut side: Side<'a>,
    wanted: Aim,
    may_shrink: bool,
    random: &mut Random,
    control: &Control,
) -> Side<'a> {
    let mut order: Vec<usize> = (side.region.seed_count..side.region.len()).collect();
    order.shuffle(random);
    for _ in (0..MOST_PASSES).take_while(|_| !control.is_over()) {
        let before = cost(side.extent, wanted);
        // The best moves go first, so that poor ones do not use up the room for growth.
        let free = order.iter().filter(|&&vertex| may_shrink || !side.inside[vertex]);
        let priced = free.map(|&vertex| (cost(side.flipped(vertex), wanted), vertex));
        let mut moves: Vec<_> = priced.filter(|&(after, _)| after < before).collect();
        if moves.is_empty() {
            break;
        }
        moves.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for (_, vertex) in moves {
            if cost(side.flipped(vertex), wanted) < cost(side.extent, wanted) {
                side.flip(vertex);
            }
        }
    }
    side
}

/// The region as an undirected hypergraph, with a last vertex that stands for all the others.
fn with_sink(region: &Region) -> Result<Incidence> {
    let (members, sink) = (region.edges_of.transpose(region.sizes.len()), region.len() as u32);
    let rows = members.iter().zip(&region.sizes);
    let edges: Rows = rows
        .map(|(own, &size)| own.iter().copied().chain((own.len() < size as usize).then_some(sink)))
        .collect();
    Ok(Incidence::from(&Hypergraph::new(region.len() + 1, edges.clone(), edges, region.weights.clone())?))
}

/// Under these a minimum cut T minimises boundary(T) − λ (ω(T ∩ S) − price · ω(T ∖ S)), where that is 0 at S.
fn supplies(side: &Side, price: f64) -> Vec<f64> {
    let (region, rate) = (side.region, side.extent.boundary / side.extent.share);
    let signed = |(share, &inside): (&f64, &bool)| share * rate * if inside { 1.0 } else { -price };
    let mut supplies: Vec<f64> = region.shares.iter().zip(&side.inside).map(signed).collect();
    let plenty = 2.0 * (side.extent.boundary + supplies.iter().map(|amount| amount.abs()).sum::<f64>());
    supplies[..region.seed_count].fill(plenty);
    supplies.push(-plenty * (region.seed_count + 1) as f64);
    supplies
}
