//! When the eigenvalue bound is tried, and when it is proved.

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// The steps that are expected to remain at any time. The second figure is for constraints, under which a small
    /// set that breaks them usually holds this bound down.
    pub steps_left: (f64, f64),
    /// An estimate starts too high. It is proved once a step lowers it by less than this factor, or after so many.
    pub falling: f64,
    pub most_steps: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { steps_left: (3.0, 30.0), falling: 1.02, most_steps: 20.0 }
    }
}
