//! Stopping a run early, and the randomness that makes runs repeatable.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rand::{RngExt, SeedableRng};

use crate::error::{Error, Result};

/// Far more than any machine has cores, and few enough to start at once.
pub const MAX_THREADS: usize = 1024;
/// A run gives up at most this share of its time limit so as not to overrun it.
const MOST_RESERVED: f64 = 0.2;

/// A clock and a stop switch. Clones share the switch, so another thread can end a run.
#[derive(Debug, Clone)]
pub struct Control {
    stopped: Arc<AtomicBool>,
    start: Instant,
    time_limit: Option<f64>,
    phases: Arc<Mutex<Phases>>,
}

/// The seconds that each kind of work took.
pub type Phases = BTreeMap<&'static str, f64>;

impl Default for Control {
    fn default() -> Self {
        Self::new(None)
    }
}

impl Control {
    /// Starts the clock, with a limit in seconds.
    pub fn new(time_limit: Option<f64>) -> Self {
        Self { stopped: Arc::default(), start: Instant::now(), time_limit, phases: Arc::default() }
    }

    /// The same clock and switch, with only a share of the time.
    pub fn with_share_of_time(&self, share: f64) -> Self {
        Self { time_limit: self.time_limit.map(|limit| limit * share), ..self.clone() }
    }

    /// The same switch, and a new clock with a part of the time that is left.
    pub fn nested(&self, part: f64) -> Self {
        let time_limit = self.time_limit.map(|_| part * self.seconds_left().max(0.0));
        Self { stopped: self.stopped.clone(), ..Self::new(time_limit) }
    }

    /// The same clock and switch, ending earlier by the length of a step that cannot be interrupted.
    pub fn with_reserve(&self, seconds: f64) -> Self {
        Self {
            time_limit: self.time_limit.map(|limit| limit - seconds.min(MOST_RESERVED * limit)),
            ..self.clone()
        }
    }

    /// The same clock and switch, with a limit no earlier than `seconds` from the start.
    pub fn with_at_least(&self, seconds: f64) -> Self {
        Self { time_limit: self.time_limit.map(|limit| limit.max(seconds)), ..self.clone() }
    }

    /// The seconds until the time limit, or infinity.
    pub fn seconds_left(&self) -> f64 {
        self.time_limit.map_or(f64::INFINITY, |limit| limit - self.seconds())
    }

    /// Asks the run to return what it has.
    pub fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::stop`] was called.
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }

    /// Whether work should end, for either reason.
    pub fn is_over(&self) -> bool {
        self.is_stopped() || self.time_limit.is_some_and(|limit| self.seconds() >= limit)
    }

    /// Seconds since the start.
    pub fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    /// Does some work, and adds its time to a phase of this clock's.
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let (start, result) = (Instant::now(), work());
        *self.phases().entry(phase).or_default() += start.elapsed().as_secs_f64();
        result
    }

    pub fn phases(&self) -> MutexGuard<'_, Phases> {
        self.phases.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A pool that leaves no threads behind, so the process can fork afterwards. `None` is every core.
pub fn own_pool(threads: Option<usize>) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build();
    pool.map_err(|error| Error::Invalid(format!("threads could not be started: {error}")))
}

/// The generator behind every random choice.
pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// The generator for a seed.
pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// A generator for a parallel task. Drawing it beforehand keeps results independent of scheduling.
pub fn fork(random: &mut Random) -> Random {
    seeded(random.random())
}

/// A standard normal number.
pub fn gaussian(random: &mut Random) -> f64 {
    random.sample(rand_distr::StandardNormal)
}
