//! Rows that start at cache lines, so that no vector load straddles two.

use std::ops::{Deref, DerefMut};

const LINE: usize = 64;

/// Zeros to be added to. A page that is read before it is written faults twice, and interrupts the other cores.
pub fn written_zeros<T: Copy + Default>(count: usize) -> Vec<T> {
    std::iter::repeat_n(std::hint::black_box(T::default()), count).collect()
}

/// Rows of `N` numbers, each of which fills whole cache lines.
#[derive(Debug)]
pub struct Aligned<T, const N: usize> {
    entries: Vec<T>,
    start: usize,
}

impl<T: Copy + Default, const N: usize> Aligned<T, N> {
    pub fn zeros(count: usize) -> Self {
        let entries: Vec<T> = written_zeros((count + 1) * N - 1);
        Self { start: entries.as_ptr().align_offset(LINE).min(N - 1), entries }
    }
}

impl<T: Copy + Default, const N: usize> Clone for Aligned<T, N> {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl<T, const N: usize> Deref for Aligned<T, N> {
    type Target = [[T; N]];

    #[inline(always)]
    fn deref(&self) -> &[[T; N]] {
        self.entries[self.start..].as_chunks().0
    }
}

impl<T, const N: usize> DerefMut for Aligned<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [[T; N]] {
        self.entries[self.start..].as_chunks_mut().0
    }
}
