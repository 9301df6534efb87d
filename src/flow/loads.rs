//! What a flow puts on each edge, found without listing its paths, whose lengths can add up to a square.

use super::Network;
use super::paths::drain;
use crate::control::Control;

const UNSEEN: usize = usize::MAX;
const FINISHED: usize = usize::MAX - 1;

impl Network {
    /// By edge: its part in what the last [`Self::route`] delivered, given the same arguments.
    ///
    /// It leaves out cycles, and supply that was stranded on the way.
    pub fn edge_flows(&mut self, capacities: &[f64], supply: &[f64], control: &Control) -> Vec<f64> {
        let mut inflow = self.inflows(capacities, supply);
        let mut owed: Vec<f64> = (0..supply.len()).map(|vertex| self.received(vertex, supply)).collect();
        owed.resize(self.node_count(), 0.0);
        let mut flows = vec![0.0; capacities.len()];
        for node in self.upstream_first(&mut inflow, &owed, control).into_iter().rev() {
            let mut left = owed[node] - supply.get(node).map_or(0.0, |amount| amount.max(0.0));
            for arc in self.arcs_of(node) {
                let (amount, from) = (inflow[arc].min(left).max(0.0), self.arcs[arc].target as usize);
                left -= amount;
                owed[from] += amount;
                if from < self.vertex_count {
                    flows[self.origin[arc].edge as usize] += amount;
                }
            }
        }
        flows
    }

    /// Cancels the cycles, and lists the nodes that lead to a sink, each after those that send to it.
    fn upstream_first(&mut self, inflow: &mut [f64], received: &[f64], control: &Control) -> Vec<usize> {
        self.rewind_cursors();
        let (mut depth_of, mut order, mut walk) = (vec![UNSEEN; received.len()], Vec::new(), Vec::new());
        for sink in (0..received.len()).filter(|&sink| received[sink] > 0.0) {
            while depth_of[sink] != FINISHED {
                let node = walk.last().map_or(sink, |&arc: &usize| self.arcs[arc].target as usize);
                depth_of[node] = walk.len();
                let Some(arc) = self.next_inflow(node, inflow) else {
                    depth_of[node] = FINISHED;
                    order.push(node);
                    walk.pop();
                    continue;
                };
                match depth_of[self.arcs[arc].target as usize] {
                    FINISHED => self.cursor[node] += 1,
                    UNSEEN => walk.push(arc),
                    _ if control.is_stopped() => return Vec::new(),
                    depth => {
                        walk.push(arc);
                        drain(inflow, &walk[depth..], f64::INFINITY);
                        walk.pop();
                        let kept = depth + walk[depth..].iter().take_while(|&&arc| inflow[arc] > 0.0).count();
                        walk.drain(kept..).for_each(|arc| depth_of[self.arcs[arc].target as usize] = UNSEEN);
                    }
                }
            }
        }
        order
    }
}
