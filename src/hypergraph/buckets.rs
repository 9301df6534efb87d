//! A queue that sorts distances only roughly, which is several times faster than a heap.

/// Distances that agree in all but this many bits of an `f32`, about 0.4% of them, share a bucket.
const DROPPED_BITS: u32 = 15;
const BUCKETS: usize = 1 << (31 - DROPPED_BITS);
const END: u32 = u32::MAX;

/// Nodes by distance, first in first out within a bucket. No distance may be below the last one taken.
#[derive(Debug, Clone)]
pub(super) struct Buckets {
    /// Each node that was put in, and the next entry of its bucket.
    entries: Vec<(u32, u32)>,
    /// The first and last entry of each bucket that is occupied.
    ends: Vec<(u32, u32)>,
    occupied: Vec<u64>,
    /// No word of `occupied` before this one has a bit set.
    word: usize,
    waiting: usize,
}

impl Default for Buckets {
    fn default() -> Self {
        let (ends, occupied) = (vec![(0, 0); BUCKETS], vec![0; BUCKETS / 64]);
        Self { entries: Vec::new(), ends, word: occupied.len(), occupied, waiting: 0 }
    }
}

impl Buckets {
    #[inline]
    pub fn push(&mut self, distance: f32, node: u32) {
        let (bucket, entry) = ((distance.to_bits() >> DROPPED_BITS) as usize, self.entries.len() as u32);
        self.entries.push((node, END));
        if self.occupied[bucket / 64] >> (bucket % 64) & 1 == 1 {
            self.entries[self.ends[bucket].1 as usize].1 = entry;
            self.ends[bucket].1 = entry;
        } else {
            self.occupied[bucket / 64] |= 1 << (bucket % 64);
            self.ends[bucket] = (entry, entry);
            self.word = self.word.min(bucket / 64);
        }
        self.waiting += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        if self.waiting == 0 {
            self.entries.clear();
            self.word = self.occupied.len();
            return None;
        }
        while self.occupied[self.word] == 0 {
            self.word += 1;
        }
        let bucket = self.word * 64 + self.occupied[self.word].trailing_zeros() as usize;
        let (node, next) = self.entries[self.ends[bucket].0 as usize];
        self.ends[bucket].0 = next;
        self.occupied[self.word] &= !(u64::from(next == END) << (bucket % 64));
        self.waiting -= 1;
        Some(node)
    }
}
