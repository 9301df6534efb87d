//! Multilevel runs, and a pool of the best parts that breeds better ones.

use rand::RngExt;
use rayon::prelude::*;

use super::Level;
use super::multilevel::{Run, Style};
use super::packing::packed;
use crate::control::{Control, Random, fork};
use crate::error::Result;

const POOL_SIZE: usize = 6;
/// What the search for first parts may take back, and what a repair may beyond a step for each part.
const RETREATS: (usize, usize) = (1 << 21, 1 << 12);

/// Allowed parts, and what their edges cost.
#[derive(Debug, Clone)]
pub struct Scored {
    pub labels: Vec<u32>,
    pub value: f64,
    style: Style,
}

/// Its results depend on the seed and not on the thread count.
pub struct Search<'a> {
    level: &'a Level<'a>,
    /// Best first.
    pool: Vec<Scored>,
    fresh_runs: usize,
    random: Random,
}

impl<'a> Search<'a> {
    /// Begins with allowed parts, which are near the `initial` ones if there are any.
    pub fn new(level: &'a Level<'a>, initial: Option<Vec<u32>>, random: Random) -> Result<Self> {
        let near = initial.unwrap_or_else(|| in_breadth_first_runs(level));
        let labels = repaired(level, near).or_else(|_| packed(level, &[], RETREATS.0))?;
        Ok(Self {
            level,
            pool: vec![Scored { value: level.value(&labels), labels, style: Style::FIRST[0] }],
            fresh_runs: 0,
            random,
        })
    }

    pub fn best(&self) -> &Scored {
        &self.pool[0]
    }

    /// Adds so many fresh runs, and so many children of the pool's parts.
    pub fn generation(&mut self, (fresh, children): (usize, usize), control: &Control) {
        let (pool, random) = (&self.pool, &mut self.random);
        let task = |turn: usize| {
            let [a, b] = [0; 2].map(|_| random.random_range(0..pool.len()));
            let first = if turn == 0 || turn == fresh { 0 } else { a.min(b) };
            let second = (first + random.random_range(1..pool.len().max(2))) % pool.len();
            let parents = (turn >= fresh)
                .then(|| [first.min(second), first.max(second)].map(|rank| &pool[rank].labels[..]));
            let (round, kind) = (
                (self.fresh_runs + turn) / Style::FIRST.len(),
                (self.fresh_runs + turn) % Style::FIRST.len(),
            );
            let style = match round {
                0 if turn < fresh => Style::FIRST[kind],
                // A long search comes back to every style.
                2.. if turn < fresh => Style::FIRST[kind].varied(random),
                _ => pool[first].style.varied(random),
            };
            (Run { finest: self.level, style, parents, control }, fork(random))
        };
        let tasks: Vec<_> = (0..fresh + children).map(task).collect();
        let started = tasks.into_par_iter().with_max_len(1).filter(|_| !control.is_over());
        let run = |(run, mut random): (Run, Random)| {
            let labels = repaired(self.level, run.labels(self.pool[0].value, &mut random)).ok()?;
            Some(Scored { value: self.level.value(&labels), labels, style: run.style })
        };
        self.fresh_runs += fresh;
        for found in started.filter_map(run).collect::<Vec<_>>() {
            // Of equals the later goes first, so that the search drifts across a plateau.
            self.pool.retain(|kept| kept.value != found.value);
            self.pool.insert(self.pool.partition_point(|kept| kept.value < found.value), found);
        }
        self.pool.truncate(POOL_SIZE);
    }
}

fn repaired(level: &Level, labels: Vec<u32>) -> Result<Vec<u32>> {
    if level.allows(&labels) { Ok(labels) } else { packed(level, &labels, RETREATS.1 + level.part_count()) }
}

/// Parts that take no search: stretches of a breadth-first order, each in proportion to its limit.
fn in_breadth_first_runs(level: &Level) -> Vec<u32> {
    let (most, shares) = (&level.rules.most, &level.problem.shares);
    let room: f64 = most.iter().map(|&most| most as f64).sum();
    let (mut labels, mut part, mut lack) = (vec![0; shares.len()], 0, most[0] as f64 / room);
    for vertex in level.problem.graph.breadth_first_order().0.into_iter().map(|vertex| vertex as usize) {
        if lack < 0.5 * shares[vertex] && part + 1 < most.len() {
            part += 1;
            lack += most[part] as f64 / room;
        }
        (labels[vertex], lack) = (part as u32, lack - shares[vertex]);
    }
    labels
}
