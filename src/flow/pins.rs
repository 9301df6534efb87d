//! A flow whose capacities rise as it is routed, and what it passes through each pin.

use super::Network;
use super::network::capacity_ceiling;
use crate::control::Control;

impl Network {
    /// Raises the capacities of the last [`Self::route`], keeps its flow, and routes what more fits.
    pub fn widen(&mut self, before: &[f64], after: &[f64], supply: &[f64], control: &Control) -> f64 {
        let ceiling = capacity_ceiling(supply);
        for (arc, origin) in self.arcs.iter_mut().zip(&self.origin) {
            arc.residual += origin.capacity(after, ceiling) - origin.capacity(before, ceiling);
        }
        self.resume(control);
        (0..supply.len()).map(|vertex| self.received(vertex, supply)).sum()
    }

    /// Sends stranded supply back to the sources, so that the preflow becomes a flow.
    pub fn return_excess(&mut self, supply: &[f64], control: &Control) {
        for (excess, &offered) in self.excess.iter_mut().zip(supply) {
            *excess = excess.max(0.0) - offered.max(0.0);
        }
        self.resume(control);
    }

    /// Each edge and vertex with what the vertex sends into the edge, or if negative takes from it, by vertex.
    pub fn flow_by_pin(&self, capacities: &[f64], supply: &[f64]) -> Vec<(u32, (u32, f64))> {
        let (ceiling, mut pins) = (capacity_ceiling(supply), Vec::<(u32, (u32, f64))>::new());
        for vertex in 0..self.vertex_count as u32 {
            let span = self.arcs_of(vertex as usize);
            for (arc, origin) in self.arcs[span.clone()].iter().zip(&self.origin[span]) {
                let sent = origin.capacity(capacities, ceiling) - arc.residual;
                match pins.last_mut() {
                    _ if sent == 0.0 => {}
                    Some((edge, (own, net))) if (*edge, *own) == (origin.edge, vertex) => *net += sent,
                    _ => pins.push((origin.edge, (vertex, sent))),
                }
            }
        }
        pins
    }
}
