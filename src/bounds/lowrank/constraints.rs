//! The relaxation's constraints, each with its multiplier.
//!
//! Nodes are the vertices, then the pivot, then a centre for each undirected edge of more than two members.
//! Each edge has a length, which the constraints hold above distances between nodes.

use super::counts::CountSet;
use super::vector::{Vector, ZERO, inner, plus};
use crate::hypergraph::{Incidence, Pin, Rows, is_undirected};

/// A directed edge keeps at most this many hops for each pin. Its counts hold the other pairs together.
const HOPS_PER_PIN: usize = 2;

/// A constraint's multiplier, and the penalty that moves it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Multiplier {
    pub value: f32,
    /// The inverse of the violation at which the multiplier doubles. At 0 the penalty is linear.
    pub penalty_parameter: f32,
    /// The penalty's slope at the last evaluation, which is the multiplier's next value.
    pub slope: f32,
}

impl Multiplier {
    pub fn new(value: f32) -> Self {
        Self { value, penalty_parameter: 0.0, slope: value }
    }

    /// The penalty's second derivative at no violation.
    pub fn stiffness(&self) -> f32 {
        self.value * self.penalty_parameter
    }
}

/// A multiplier's penalty for a violation v, and its slope.
///
/// With t = penalty_parameter · v, it is value · v · (1 + t/2) for t > 0, and value · v / (1 - t/2) otherwise. So
/// it is twice differentiable, and its slope stays positive.
#[inline(always)]
pub fn penalty(value: f32, penalty_parameter: f32, violation: f32) -> (f32, f32) {
    let half = 0.5 * penalty_parameter * violation;
    let rise = if half > 0.0 { half } else { 0.0 };
    let decay = (1.0 + (rise - half)).recip();
    (value * violation * (1.0 + rise) * decay, value * (1.0 + 2.0 * rise) * decay * decay)
}

/// The distance `square · |a - b|² + linear · (a - b)[0]`, where axis 0 is the pivot's.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Distance {
    pub square: f32,
    pub linear: f32,
}

impl Distance {
    /// On signs, 1 if the two differ.
    pub const TWO_WAY: Self = Self { square: 0.25, linear: 0.0 };
    /// On signs, 1 if the first is inside and the second outside.
    pub const ONE_WAY: Self = Self { square: 0.125, linear: 0.25 };
    /// From a member to a centre. The best centre is within 1 of all, and within 0 if all agree.
    pub const RADIUS: Self = Self { square: 1.0, linear: 0.0 };

    #[inline(always)]
    pub fn of_gap(self, gap: &Vector) -> f32 {
        self.square * inner(gap, gap) + self.linear * gap[0]
    }

    #[inline(always)]
    pub fn between(self, from: &Vector, to: &Vector) -> f32 {
        self.of_gap(&plus(from, -1.0, to))
    }
}

/// The distance between two nodes is at most the length of an edge, or of a path.
#[derive(Debug, Clone, Copy, Default)]
pub struct Link {
    pub from: u32,
    pub to: u32,
    /// The edge, or the row of the path's hops.
    pub through: u32,
    pub multiplier: Multiplier,
}

impl Link {
    /// The distance between its ends.
    #[inline(always)]
    pub fn span(&self, distance: Distance, nodes: &[Vector]) -> f32 {
        distance.between(&nodes[self.from as usize], &nodes[self.to as usize])
    }
}

/// Three signed nodes add up to a vector of norm at least 1, as three signs do.
#[derive(Debug, Clone, Copy)]
pub struct Triangle {
    pub nodes: [u32; 3],
    pub signs: [i8; 3],
    pub multiplier: Multiplier,
}

impl Triangle {
    #[inline(always)]
    pub fn sum(&self, nodes: &[Vector]) -> Vector {
        let mut sum = ZERO;
        for corner in 0..3 {
            sum = plus(&sum, f32::from(self.signs[corner]), &nodes[self.nodes[corner] as usize]);
        }
        sum
    }
}

/// Paths between vertices, as cutting planes.
#[derive(Debug, Clone, Default)]
pub struct PathSet {
    pub links: Vec<Link>,
    pub edges: Rows,
    /// For each hop, the vertex that it leaves.
    pub vertices: Rows,
}

impl PathSet {
    pub fn push(&mut self, link: Link, edges: &[u32], vertices: &[u32]) {
        self.links.push(Link { through: self.links.len() as u32, ..link });
        self.edges.push(edges.iter().copied());
        self.vertices.push(vertices.iter().copied());
    }

    /// Appends those of `other` that `keep` accepts.
    pub fn extend(&mut self, other: &Self, mut keep: impl FnMut(&Link) -> bool) {
        for ((link, edges), vertices) in other.links.iter().zip(other.edges.iter()).zip(other.vertices.iter())
        {
            if keep(link) {
                self.push(*link, edges, vertices);
            }
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Constraints {
    pub node_count: usize,
    /// Within edges, each list in the order of its edges: undirected edges of two members; from a tail to
    /// a head; and from a member of a wider undirected edge to its centre.
    pub pairs: Vec<Link>,
    pub hops: Vec<Link>,
    pub radii: Vec<Link>,
    /// By edge: that its length is not negative. Only directed edges need it.
    pub slack: Vec<Multiplier>,
    pub counts: CountSet,
    pub paths: PathSet,
    pub triangles: Vec<Triangle>,
}

impl Constraints {
    /// The constraints within edges, whose multipliers share each edge's capacity evenly.
    ///
    /// A directed edge gives them only the part `filled`.
    pub fn new(graph: &Incidence, capacities: &[f32], filled: f32) -> Self {
        let mut all = Self { node_count: graph.vertex_count() + 1, ..Self::default() };
        for (edge, (pins, &capacity)) in graph.members.iter().zip(capacities).enumerate() {
            let link = |(from, to): (usize, usize), amount: f32| Link {
                from: from as u32,
                to: to as u32,
                through: edge as u32,
                multiplier: Multiplier::new(amount),
            };
            let mut slack = 0.0;
            match pins {
                [] => {}
                [first, second] if is_undirected(pins) => {
                    all.pairs.push(link((first.index(), second.index()), capacity));
                }
                _ if is_undirected(pins) => {
                    let (centre, amount) = (all.node_count, capacity / pins.len() as f32);
                    all.radii.extend(pins.iter().map(|pin| link((pin.index(), centre), amount)));
                    all.node_count += 1;
                }
                _ => {
                    let hops = first_hops(pins);
                    slack = capacity * (1.0 - filled);
                    all.hops.extend(hops.iter().map(|&hop| link(hop, capacity * filled / hops.len() as f32)));
                }
            }
            all.slack.push(Multiplier::new(slack));
        }
        all
    }

    /// The lists of links within edges, each with its distance.
    pub fn local(&self) -> [(&[Link], Distance); 3] {
        [(&self.pairs, Distance::TWO_WAY), (&self.hops, Distance::ONE_WAY), (&self.radii, Distance::RADIUS)]
    }

    /// Those, and then the paths.
    pub fn links(&self, path_distance: Distance) -> impl Iterator<Item = (&[Link], Distance)> {
        self.local().into_iter().chain([(&self.paths.links[..], path_distance)])
    }

    pub fn local_mut(&mut self) -> [(&mut [Link], Distance); 3] {
        [
            (&mut self.pairs, Distance::TWO_WAY),
            (&mut self.hops, Distance::ONE_WAY),
            (&mut self.radii, Distance::RADIUS),
        ]
    }

    /// `Σ multiplier · distance`, with the counts' and the triangles' terms.
    pub fn weighed_cut(&self, path_distance: Distance, nodes: &[Vector]) -> f64 {
        let mut total = 0.0;
        for (links, distance) in self.links(path_distance) {
            total += links
                .iter()
                .map(|link| f64::from(link.multiplier.value * link.span(distance, nodes)))
                .sum::<f64>();
        }
        for count in &self.counts.counts {
            total += f64::from(count.multiplier.value * count.span(&count.sums(&self.counts.members, nodes)));
        }
        for triangle in &self.triangles {
            let sum = triangle.sum(nodes);
            total += f64::from(triangle.multiplier.value * 0.25 * (1.0 - inner(&sum, &sum)));
        }
        total
    }

    /// About the cost of an evaluation, in links.
    pub fn work(&self) -> usize {
        let planes = self.paths.links.len() + self.paths.edges.items().len() / 4 + 2 * self.triangles.len();
        self.pairs.len() + self.hops.len() + self.radii.len() + self.counts.members.items().len() / 2 + planes
    }

    /// Every multiplier.
    pub fn multipliers(&mut self) -> impl Iterator<Item = &mut Multiplier> {
        let links = [&mut self.pairs, &mut self.hops, &mut self.radii, &mut self.paths.links];
        let links = links.into_iter().flatten().map(|link| &mut link.multiplier);
        let links = links.chain(self.counts.counts.iter_mut().map(|count| &mut count.multiplier));
        links.chain(&mut self.slack).chain(self.triangles.iter_mut().map(|triangle| &mut triangle.multiplier))
    }
}

/// All of a directed edge's hops, or for a wide edge some that touch every member.
fn first_hops(pins: &[Pin]) -> Vec<(usize, usize)> {
    let side = |on_side: fn(Pin) -> bool| -> Vec<usize> {
        pins.iter().filter(|&&pin| on_side(pin)).map(|pin| pin.index()).collect()
    };
    let (tail, head) = (side(Pin::is_tail), side(Pin::is_head));
    let (longer, shorter) = (tail.len().max(head.len()), tail.len().min(head.len()));
    let count = (longer * shorter).min(HOPS_PER_PIN * (longer + shorter));
    let hop = |rank: usize| {
        let (along, across) = (rank % longer, (rank % longer + rank / longer) % shorter);
        if tail.len() == longer { (tail[along], head[across]) } else { (tail[across], head[along]) }
    };
    (0..count).map(hop).filter(|(from, to)| from != to).collect()
}
