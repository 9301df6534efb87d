//! The search's limits, and its reports to the caller.

use crate::control::Control;
use crate::diagnostics::Round;

/// Whatever the time limit, the first answer may take this many seconds.
const GRACE: f64 = 0.1;

pub struct Watch<'a> {
    pub control: &'a Control,
    /// For the work without which there would be no clusters worth returning.
    pub first_answer: Control,
    progress: &'a mut (dyn FnMut(&Round) + Send),
}

impl<'a> Watch<'a> {
    pub fn new(control: &'a Control, progress: &'a mut (dyn FnMut(&Round) + Send)) -> Self {
        Self { control, first_answer: control.with_at_least(GRACE), progress }
    }

    /// Reports a round, at which the caller may stop the search.
    pub fn goes_on(&mut self) -> bool {
        (self.progress)(&Round { seconds: self.control.seconds(), ..Round::of("clustering") });
        !self.control.is_over()
    }
}
