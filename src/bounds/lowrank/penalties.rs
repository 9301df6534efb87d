//! Each penalty's parameter. Its inverse, the width, is the violation at which the multiplier doubles.

use super::constraints::Multiplier;
use super::{Model, Relaxation};

/// A multiplier within an edge keeps this part of the capacity, so that it can come back.
const LEAST_LOAD: f32 = 1e-4;

impl Relaxation {
    /// Sets each penalty to `softness` times the width that suits its lengths.
    pub(super) fn set_penalty_parameters(&mut self, model: &Model, softness: f32) {
        let scale = self.share.scale();
        let (settings, (own, mean, root, widest)) = (&model.settings, model.settings.edge_width);
        let usual = mean * self.mean_length(model) + root * scale.sqrt() as f32;
        let width = |length: &f32| (own * length.abs() + usual).min(widest);
        let widths: Vec<f32> = self.lengths().iter().map(width).collect();
        let set = |multiplier: &mut Multiplier, edge: usize, extra: f32| {
            multiplier.value =
                multiplier.value.max(LEAST_LOAD * model.capacities[edge].min(model.typical_capacity));
            multiplier.penalty_parameter = (softness * (widths[edge] + extra)).recip();
        };
        let all = &mut self.constraints;
        let chained = if model.problem.is_sparse() { settings.chained_width } else { 0.0 };
        for (links, extra) in [(&mut all.pairs, 0.0), (&mut all.hops, chained), (&mut all.radii, 0.0)] {
            links.iter_mut().for_each(|link| set(&mut link.multiplier, link.through as usize, extra));
        }
        for count in &mut all.counts.counts {
            set(&mut count.multiplier, count.edge as usize, chained);
        }
        for (edge, slack) in all.slack.iter_mut().enumerate().filter(|(_, slack)| slack.value > 0.0) {
            set(slack, edge, 0.0);
        }
        for link in &mut all.paths.links {
            let width =
                settings.plane_width * (scale as f32 + link.span(model.path_distance, &self.point).abs());
            link.multiplier.penalty_parameter = (softness * width).recip();
        }
        for triangle in &mut all.triangles {
            triangle.multiplier.penalty_parameter = (softness * settings.plane_width).recip();
        }
    }
}
