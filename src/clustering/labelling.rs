//! A cluster for each node.

use std::hash::Hash;

use hashbrown::HashMap;

#[derive(Debug, Clone)]
pub struct Labelling {
    /// Each is below `count`.
    pub labels: Vec<u32>,
    pub count: usize,
}

impl Labelling {
    pub fn singletons(count: usize) -> Self {
        Self { labels: (0..count as u32).collect(), count }
    }

    /// A cluster for each distinct key, in order of appearance.
    pub fn numbered<Key: Eq + Hash>(keys: impl IntoIterator<Item = Key>) -> Self {
        let mut numbers = HashMap::new();
        let number = |key| {
            let next = numbers.len() as u32;
            *numbers.entry(key).or_insert(next)
        };
        Self { labels: keys.into_iter().map(number).collect(), count: numbers.len() }
    }

    /// The blocks on which two clusterings agree.
    pub fn overlay(&self, other: &Self) -> Self {
        Self::numbered(self.labels.iter().zip(&other.labels))
    }

    /// These clusters, merged as a labelling of them says.
    pub fn then(&self, merged: &Self) -> Self {
        let labels = self.labels.iter().map(|&label| merged.labels[label as usize]).collect();
        Self { labels, count: merged.count }
    }

    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.count];
        self.labels.iter().for_each(|&label| sizes[label as usize] += 1);
        sizes
    }
}
