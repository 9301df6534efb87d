//! A thread that makes the next items while Python works on the last.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, sync_channel};

use pyo3::prelude::*;

use crate::control::own_pool;

pub struct Stream<T>(Mutex<Receiver<T>>);

impl<T: Send + 'static> Stream<T> {
    /// `make` gets a function that passes an item on, and says whether anyone still listens.
    pub fn new(make: impl FnOnce(&(dyn Fn(T) -> bool + Sync)) + Send + 'static) -> PyResult<Self> {
        let (pool, (sender, receiver)) = (own_pool(None)?, sync_channel(2));
        std::thread::Builder::new()
            .spawn(move || pool.install(|| make(&|item| sender.send(item).is_ok())))?;
        Ok(Self(Mutex::new(receiver)))
    }

    pub fn next(&self, py: Python) -> Option<T> {
        py.detach(|| self.0.lock().ok()?.recv().ok())
    }
}
