//! The sums of the pieces' shares that come nearest to a range, found with a bit for each cell of a grid.

use std::collections::BTreeMap;

use num_bigint::BigUint;

/// The verifier's grid, unless the weights are whole and add up to less.
const CELLS: f64 = (1 << 22) as f64;

/// Shares between which no union of the pieces lies, on either side of the range. None if one may be in it.
///
/// Every share is a whole number over `units`, unless that is 0.
pub(super) fn nearest_sums(shares: &[f64], units: f64, low: f64, high: f64) -> Option<(f64, f64)> {
    let is_whole = units > 0.0 && units <= CELLS;
    let cells = if is_whole { units } else { CELLS };
    let (mut counts, mut lost) = (BTreeMap::<u64, u64>::new(), 0.0);
    for share in shares {
        let whole = if is_whole { (share * cells).round() } else { (share * cells).floor() };
        *counts.entry(whole as u64).or_default() += 1;
        lost += share * cells - whole;
    }
    // The verifier may round any piece the other way, and its sums are then off by up to a cell for each.
    let margin = if is_whole {
        0.0
    } else {
        2.0 + lost + 2.0 * shares.iter().filter(|&&it| it * cells > 0.5).count() as f64
    };
    let mut sums = BigUint::from(1u8);
    for (whole, mut count) in counts {
        // Bundles of 1, 2, 4 and so on make up any count.
        for bundle in (0..).map(|power| 1 << power).map_while(|most: u64| {
            let bundle = most.min(count);
            count -= bundle;
            (bundle > 0).then_some(bundle)
        }) {
            sums |= &sums << (whole * bundle);
        }
    }
    let first = (low * cells - 1e-3 - if is_whole { 0.0 } else { lost + margin }).ceil().max(0.0) as u64;
    let below = (0..first).rev().find(|&sum| sums.bit(sum))? as f64;
    let above = ((&sums >> first).trailing_zeros()? + first) as f64;
    let slack = if is_whole { (0.0, 0.0) } else { (lost + margin, margin) };
    Some(((below + slack.0) / cells, (above - slack.1) / cells)).filter(|&(_, above)| above > high)
}
