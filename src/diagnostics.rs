//! What a run shows of its progress, which proves nothing.

/// What a round did, and where the run stood after it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Round {
    /// The value that the round tried to prove.
    pub alpha: f64,
    /// The paper's case, or what the tuned solver spent the round on.
    pub oracle_case: &'static str,
    /// The best cut's value.
    pub value: f64,
    /// The best bound that is proved.
    pub lower_bound: f64,
    /// The demand that the round routed.
    pub flow_value: f64,
    /// The size of the round's update.
    pub width: f64,
    pub seconds: f64,
}

impl Round {
    /// A round that only looked for cuts.
    pub fn of(oracle_case: &'static str) -> Self {
        Self {
            alpha: 0.0,
            oracle_case,
            value: f64::INFINITY,
            lower_bound: 0.0,
            flow_value: 0.0,
            width: 0.0,
            seconds: 0.0,
        }
    }
}

/// A few coordinates for each vertex.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Embedding {
    pub dimension: usize,
    /// Vertex by vertex.
    pub coordinates: Vec<f32>,
}

impl Embedding {
    /// Fills in `coordinate(vertex, axis)`.
    pub fn from_fn(count: usize, dimension: usize, coordinate: impl Fn(usize, usize) -> f32) -> Self {
        let mut coordinates = Vec::with_capacity(count * dimension);
        (0..count).for_each(|vertex| coordinates.extend((0..dimension).map(|axis| coordinate(vertex, axis))));
        Self { dimension, coordinates }
    }
}
