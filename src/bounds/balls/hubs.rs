//! Where the next hubs go.

use rand::RngExt;
use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use rand::seq::IndexedRandom;

use crate::control::Random;
use crate::hypergraph::Incidence;

pub struct Lottery(Option<WeightedIndex<f64>>);

impl Lottery {
    /// Favours each vertex by its chance.
    pub fn new(chances: impl IntoIterator<Item = f64>) -> Self {
        Self(WeightedIndex::new(chances).ok())
    }

    /// With that chance, a favoured vertex or one beside it. Otherwise any.
    pub fn draw(&self, graph: &Incidence, favoured: f64, random: &mut Random) -> u32 {
        let Some(chances) = self.0.as_ref().filter(|_| random.random_bool(favoured)) else {
            return graph.members.items().choose(random).map_or(0, |pin| pin.index() as u32);
        };
        let vertex = chances.sample(random);
        let edge = graph.edges_of[vertex].choose(random);
        edge.and_then(|edge| graph.members[edge.index()].choose(random)).map_or(vertex, |pin| pin.index())
            as u32
    }
}
