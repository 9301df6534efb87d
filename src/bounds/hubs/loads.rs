//! What flows put on the edges.

#[derive(Clone, Default)]
pub struct Loads {
    /// By edge: one list for each direction of the gathering flow.
    pub settled: Vec<Vec<f64>>,
    /// By branch of a circuit: its edge, and a gathering flow that those of other plans may cancel.
    pub signed: Vec<(u32, f64)>,
}

impl Loads {
    /// Gives `new` the part `step`, and these the rest.
    pub fn mix(&mut self, new: &Self, step: f64) {
        let mix = |old: &mut f64, new: f64| *old = (1.0 - step) * *old + step * new;
        for (old, new) in self.settled.iter_mut().zip(&new.settled) {
            old.iter_mut().zip(new).for_each(|(old, &new)| mix(old, new));
        }
        self.signed.iter_mut().zip(&new.signed).for_each(|(old, new)| mix(&mut old.1, new.1));
    }

    /// Keeps later flows from cancelling the gathering flow so far.
    pub fn settle(&mut self) {
        for (edge, flow) in &mut self.signed {
            self.settled[0][*edge as usize] += std::mem::take(flow).abs();
        }
    }

    /// For each direction, by edge: the load over the weight.
    pub fn congestions(&self, weights: &[f64]) -> Vec<Vec<f64>> {
        let mut all = self.settled.clone();
        self.signed.iter().for_each(|&(edge, flow)| all[0][edge as usize] += flow.abs());
        for loads in &mut all {
            loads
                .iter_mut()
                .zip(weights)
                .for_each(|(load, weight)| *load = if *load == 0.0 { 0.0 } else { *load / weight });
        }
        all
    }
}
