//! What the schedule may spend.

use crate::hypergraph::Incidence;

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// The work that it is worth to raise the bound by a factor of e.
    pub patience: f64,
    /// On a hypergraph, it is so much for each pin and for the root of their count.
    pub pin_patience: (f64, f64),
    /// That is at the usual gap, the logarithm of a ratio. It grows with the gap, from the least to the most.
    pub gaps: (f64, f64, f64),
    /// Each time that a method has had this part of the patience, further work on it must gain that much more again.
    pub usual_work: f64,
    /// The memory that the methods may hold together, in all or for each pin, and that one may hold alone.
    pub bytes: f64,
    pub bytes_per_pin: f64,
    pub bytes_alone: f64,
    /// What is left of the hope in an untried method if it seems unable to prove anything in time.
    pub late_hope: f64,
    /// Before a run ends on the widest of those gaps, each method gets at least this part of the work.
    pub least_part: f64,
    /// Between two proofs lie steps of at least this many times the work of one: if it gains much, and if little.
    pub proof_spacing: (f64, f64),
    /// A method whose pace is under this many times the price is about to end, and is not proved before it does.
    pub closing_pace: f64,
    /// A proof that overruns the time limit is lost, so one starts when this many times its work is left.
    pub last_proof: f64,
    /// A method's sides go to the search whenever its work has grown by this factor.
    pub rounding_growth: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            patience: 1e11,
            pin_patience: (4e5, 7e8),
            gaps: (0.18, 0.25, 0.5),
            usual_work: 0.02,
            bytes: 1e9,
            bytes_per_pin: 170.0,
            bytes_alone: 2e9,
            late_hope: 0.05,
            least_part: 0.1,
            proof_spacing: (0.8, 5.0),
            closing_pace: 3.0,
            last_proof: 2.5,
            rounding_growth: 1.4,
        }
    }
}

impl Settings {
    /// Patience and memory grow with the pins and the effort, but never past `memory`.
    pub fn scaled(self, graph: &Incidence, effort: f64, memory: f64) -> Self {
        let pins = graph.members.items().len() as f64;
        let bytes = effort.max(1.0) * self.bytes.max(self.bytes_per_pin * pins);
        Self {
            patience: effort * (self.pin_patience.0 * pins + self.pin_patience.1 * pins.sqrt()),
            bytes: bytes.min(memory),
            bytes_alone: bytes.max(self.bytes_alone).min(memory),
            ..self
        }
    }

    /// The same, with the patience that this gap deserves.
    pub fn at_gap(&self, gap: f64) -> Self {
        let (least, usual, most) = self.gaps;
        Self { patience: self.patience * gap.clamp(least, most) / usual, ..*self }
    }

    /// By how much each unit of work must raise the logarithm of the bound, once a method has had so much.
    pub fn price_after(&self, work: f64) -> f64 {
        (1.0 + work / (self.usual_work * self.patience)) / self.patience
    }
}
