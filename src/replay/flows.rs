//! A flow in whole units, stored as its hops, and the demands into which it splits (Definition 4.5).
//!
//! Paths can be quadratic in the hops. Splitting vertices off in a random order is not: it joins what enters
//! a vertex to what leaves it, and makes about `hops × log(vertices)` segments at the most.

use crate::error::{Error, Result};
use crate::hypergraph::Hypergraph;

/// Amounts stay below this, so that floats hold them and their sums exactly.
pub const MAX_UNITS: u64 = 1 << 52;
/// Far more than a random order makes of any flow.
const MAX_SEGMENTS_PER_HOP: usize = 64;
const NONE: u32 = u32::MAX;

/// Units that pass through an edge, between two positions among all the tails' and all the heads' members.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FlowHop {
    pub edge: u32,
    pub tail_pin: u32,
    pub head_pin: u32,
    pub units: u64,
}

/// Three LEB128 numbers a hop: the step from the last tail pin, the place in the edge's head, and the units.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FlowPlan {
    pub hops: Vec<u8>,
    /// Gives the order in which vertices are split off.
    pub seed: u32,
}

/// A walk: one hop, or two earlier segments end to end.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub first: u32,
    pub last: u32,
    /// What goes from its first vertex to its last, and no further.
    pub demand: u64,
}

/// The hops are the first segments, and each later one has its two `parts`.
#[derive(Debug, Clone, Default)]
pub struct Decomposition {
    pub hops: Vec<FlowHop>,
    pub segments: Vec<Segment>,
    pub parts: Vec<[u32; 2]>,
}

impl FlowPlan {
    /// The hops must be in the order of their tail pins.
    pub fn new(hypergraph: &Hypergraph, hops: &[FlowHop], seed: u32) -> Self {
        let (mut bytes, mut last_pin) = (Vec::new(), 0);
        for hop in hops {
            let place = hop.head_pin - hypergraph.heads().offsets()[hop.edge as usize];
            for mut number in [u64::from(hop.tail_pin - last_pin), u64::from(place), hop.units] {
                while number >= 128 {
                    bytes.push(number as u8 | 128);
                    number >>= 7;
                }
                bytes.push(number as u8);
            }
            last_pin = hop.tail_pin;
        }
        bytes.shrink_to_fit();
        Self { hops: bytes, seed }
    }

    pub fn decompose(&self, hypergraph: &Hypergraph) -> Result<Decomposition> {
        let refuse = |cause: &str| Error::Invalid(format!("a stored flow {cause}"));
        let hops = self.decode(hypergraph).ok_or_else(|| {
            refuse("has a hop that is in no edge or too large, or more hops than there are pins")
        })?;
        split_off(hypergraph, hops, self.seed).ok_or_else(|| refuse("splits into too many segments"))
    }

    fn decode(&self, hypergraph: &Hypergraph) -> Option<Vec<FlowHop>> {
        let (tails, heads) = (hypergraph.tails(), hypergraph.heads());
        let (mut bytes, mut hops) = (self.hops.as_slice(), Vec::with_capacity(self.hops.len() / 3));
        let (mut tail_pin, mut edge) = (0, 0);
        while !bytes.is_empty() {
            // Pairing off an edge's members needs fewer hops than it has pins.
            if hops.len() >= tails.items().len() + heads.items().len() {
                return None;
            }
            let [step, place, units] = [(); 3].map(|()| next_number(&mut bytes));
            tail_pin += step?;
            while tail_pin >= u64::from(*tails.offsets().get(edge + 1)?) {
                edge += 1;
            }
            let head_pin = heads.span(edge).nth(place?.try_into().ok()?)? as u32;
            hops.push(FlowHop { edge: edge as u32, tail_pin: tail_pin as u32, head_pin, units: units? });
        }
        Some(hops)
    }
}

fn next_number(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for shift in (0..56).step_by(7) {
        let byte = *bytes.split_off_first()?;
        number |= u64::from(byte & 127) << shift;
        if byte < 128 {
            return (number < MAX_UNITS).then_some(number);
        }
    }
    None
}

impl Decomposition {
    /// By segment: its own demand, and that of all the segments of which it is part.
    pub fn carried(&self) -> Vec<u64> {
        let mut carried: Vec<u64> = self.segments.iter().map(|segment| segment.demand).collect();
        for (index, parts) in self.parts.iter().enumerate().rev() {
            let units = carried[self.hops.len() + index];
            parts.iter().for_each(|&part| carried[part as usize] += units);
        }
        carried
    }
}

/// Each segment waits at whichever of its ends is split off next.
struct Waiting {
    turn_of: Vec<u32>,
    /// By turn: the latest segment that arrives there, and the latest that leaves.
    latest: Vec<[u32; 2]>,
    /// By segment: the one that waited there before it.
    earlier: Vec<u32>,
}

impl Waiting {
    #[inline]
    fn file(&mut self, index: u32, segment: Segment, next_turn: u32) {
        let [arrives, leaves] =
            [segment.last, segment.first].map(|end| self.turn_of[end as usize].wrapping_sub(next_turn));
        if let Some(latest) = self.latest[next_turn as usize..].get_mut(arrives.min(leaves) as usize) {
            self.earlier[index as usize] =
                std::mem::replace(&mut latest[usize::from(leaves < arrives)], index);
        }
    }
}

fn split_off(hypergraph: &Hypergraph, hops: Vec<FlowHop>, seed: u32) -> Option<Decomposition> {
    let (count, most) = (hypergraph.vertex_count(), (MAX_SEGMENTS_PER_HOP * hops.len()).min(NONE as usize));
    let mut waiting =
        Waiting { turn_of: shuffled(count, seed), latest: vec![[NONE; 2]; count], earlier: Vec::new() };
    let (mut segments, mut parts) = (Vec::with_capacity(4 * hops.len()), Vec::with_capacity(3 * hops.len()));
    let add = |segments: &mut Vec<Segment>, waiting: &mut Waiting, segment: Segment, next_turn| {
        // A closed walk meets no demand, and is dropped.
        let demand = if segment.first == segment.last { 0 } else { segment.demand };
        waiting.earlier.push(NONE);
        if demand > 0 {
            waiting.file(segments.len() as u32, segment, next_turn);
        }
        segments.push(Segment { demand, ..segment });
    };
    for hop in &hops {
        let first = hypergraph.tails().items()[hop.tail_pin as usize];
        let last = hypergraph.heads().items()[hop.head_pin as usize];
        add(&mut segments, &mut waiting, Segment { first, last, demand: hop.units }, 0);
    }
    for next_turn in 1..=count as u32 {
        let mut pair = waiting.latest[next_turn as usize - 1];
        while !pair.contains(&NONE) {
            if segments.len() >= most {
                return None;
            }
            let [arriving, leaving] = pair.map(|index| segments[index as usize]);
            let demand = arriving.demand.min(leaving.demand);
            parts.push(pair);
            add(
                &mut segments,
                &mut waiting,
                Segment { first: arriving.first, last: leaving.last, demand },
                next_turn,
            );
            for index in &mut pair {
                segments[*index as usize].demand -= demand;
                if segments[*index as usize].demand == 0 {
                    *index = waiting.earlier[*index as usize];
                }
            }
        }
        let mut left = pair[0].min(pair[1]);
        while left != NONE {
            let earlier = waiting.earlier[left as usize];
            waiting.file(left, segments[left as usize], next_turn);
            left = earlier;
        }
    }
    Some(Decomposition { hops, segments, parts })
}

/// Fisher and Yates's shuffle by SplitMix64. It is written out, since a library's may change.
fn shuffled(count: usize, seed: u32) -> Vec<u32> {
    let (mut order, mut state): (Vec<u32>, _) = ((0..count as u32).collect(), u64::from(seed));
    for last in 1..count {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        order.swap(last, (((mixed >> 32) * (last as u64 + 1)) >> 32) as usize);
    }
    order
}
