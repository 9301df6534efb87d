//! One way down the levels and back.

use rand::RngExt;

use super::Level;
use super::halving::by_halving;
use super::parts::Parts;
use crate::control::{Control, Random};
use crate::search::Contraction;

/// A level gets so many proposals for each cut edge, up to so many for each pin and vertex of the finest.
const PROPOSALS: (f64, f64) = (100.0, 10.0);
/// They may look at so many edges, and so many more for each of those. An expander's levels keep all their edges.
const SEEN_EDGES: (usize, usize) = (20_000_000, 5);
/// A vertex of the coarsest level weighs at most so many times the mean.
const HEAVIEST: f64 = 2.0;

/// The settings of a run. No one style suits every hypergraph, so a run takes after the best so far.
#[derive(Debug, Clone, Copy)]
pub struct Style {
    /// The coarsest level's vertices, for each part.
    coarsest: f64,
    /// The part of the uphill moves that annealing takes at first.
    heat: f64,
    /// How strongly the members of a cut edge draw together.
    pull: f64,
}

impl Style {
    /// Deep and cold suits meshes and circuits, and shallow and hot suits networks with hubs.
    pub const FIRST: [Self; 4] = [
        Self { coarsest: 15.0, heat: 0.005, pull: 0.3 },
        Self { coarsest: 1500.0, heat: 0.2, pull: 0.1 },
        Self { coarsest: 8.0, heat: 0.01, pull: 0.01 },
        Self { coarsest: 100.0, heat: 0.03, pull: 0.2 },
    ];

    pub fn varied(self, random: &mut Random) -> Self {
        let mut factor = || random.random_range(-1.0..1.0_f64).exp2();
        Self {
            coarsest: (self.coarsest * factor()).max(3.0),
            heat: (self.heat * factor()).clamp(0.001, 0.3),
            pull: (self.pull * factor()).min(0.5),
        }
    }
}

/// Vertices merge only within a class: their parts in two parents, and where they are fixed.
type Class = [u32; 3];

pub struct Run<'a> {
    pub finest: &'a Level<'a>,
    pub style: Style,
    /// A child starts from its first parent, on levels where both survive whole.
    pub parents: Option<[&'a [u32]; 2]>,
    pub control: &'a Control,
}

impl Run<'_> {
    /// Parts that obey the fixed vertices, and nearly always their limits. Some allowed parts cost `to_beat`.
    pub fn labels(&self, to_beat: f64, random: &mut Random) -> Vec<u32> {
        if self.parents.is_none()
            && let Some(tied) = self.finest.without_edges_above(to_beat)
        {
            return tied.expand(
                &Run { finest: &self.finest.contracted(&tied), ..*self }.labels(f64::INFINITY, random),
            );
        }
        let class = |(vertex, &fixed): (usize, &u32)| {
            let [first, second] = self.parents.map_or([0; 2], |parents| parents.map(|labels| labels[vertex]));
            [first, second, fixed]
        };
        self.descend(self.finest, &Vec::from_iter(self.finest.fixed.iter().enumerate().map(class)), random)
    }

    fn descend(&self, level: &Level, classes: &[Class], random: &mut Random) -> Vec<u32> {
        let (fewest, control) = (self.style.coarsest * level.part_count() as f64, self.control);
        let labels = match Contraction::next_level(
            level.problem,
            classes,
            (fewest as usize, HEAVIEST / fewest),
            random,
            control,
        ) {
            Some(coarse) => {
                coarse.expand(&self.descend(&level.contracted(&coarse), &coarse.restrict(classes), random))
            }
            None if self.parents.is_some() => classes.iter().map(|class| class[0]).collect(),
            None => by_halving(level, random, control),
        };
        if control.is_over() {
            return labels;
        }
        let mut parts = Parts::new(level, labels.clone());
        let size = self.finest.problem.graph.size();
        let proposals = (PROPOSALS.0 * parts.cut_edges.len() as f64).min(PROPOSALS.1 * size as f64) as usize;
        let work = (proposals, SEEN_EDGES.0 + SEEN_EDGES.1 * size);
        let is_finest = classes.len() == self.finest.weights.len();
        parts.anneal(work, (self.style.heat, self.style.pull), is_finest, random, control);
        if level.allows(&labels) && level.value(&labels) < level.value(&parts.labels) {
            parts = Parts::new(level, labels);
        }
        parts.recut_pairs(random, control);
        parts.labels
    }
}
