//! Running Rust on another thread, while the calling one watches for Ctrl-C and reports progress.

use std::sync::mpsc::{RecvTimeoutError, channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::prelude::*;

use super::convert::round_figures;
use crate::control::Control;
use crate::diagnostics::Round;

pyo3::import_exception!(hypercut.errors, InternalError);

const POLL: Duration = Duration::from_millis(50);

type Job = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

/// The way back from the work to the thread that started it.
#[derive(Clone)]
pub struct Caller(Arc<dyn Fn(Job) + Send + Sync>);

impl Caller {
    /// Runs `job` on that thread, and waits for it. There is no result once an exception is on its way out.
    pub fn call<R: Send + 'static>(
        &self,
        job: impl FnOnce(Python) -> PyResult<R> + Send + 'static,
    ) -> Option<R> {
        let (sender, result) = channel();
        self.0(Box::new(move |py| job(py).map(|value| _ = sender.send(value))));
        result.try_recv().ok()
    }
}

enum Message<T> {
    Round(Round),
    Call(Job),
    Done(crate::error::Result<T>),
}

/// Runs `work` without the GIL. It waits at each round for `progress`, which stops it by returning true.
///
/// Between rounds, `progress` is called with no arguments every so often, so that a bar can show the time.
/// An exception stops the work, and comes back once the thread has ended. A second Ctrl-C does not wait.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    control: Control,
    progress: Option<Bound<'_, PyAny>>,
    work: impl FnOnce(&Control, &mut (dyn FnMut(&Round) + Send)) -> crate::error::Result<T> + Send + 'static,
) -> PyResult<T> {
    run_calling(py, control, progress, |control, report, _| work(control, report))
}

/// The same, for work that calls Python itself.
pub fn run_calling<T: Send + 'static>(
    py: Python<'_>,
    control: Control,
    progress: Option<Bound<'_, PyAny>>,
    work: impl FnOnce(&Control, &mut (dyn FnMut(&Round) + Send), &Caller) -> crate::error::Result<T>
    + Send
    + 'static,
) -> PyResult<T> {
    let ((sender, messages), (acknowledge, acknowledged)) = (channel(), sync_channel(1));
    let (reporting, shared) = (progress.is_some(), control.clone());
    let thread = std::thread::Builder::new().spawn(move || {
        let line = Mutex::new((sender.clone(), acknowledged));
        let ask = Arc::new(move |message| {
            if let Ok(line) = line.lock()
                && line.0.send(message).is_ok()
            {
                _ = line.1.recv();
            }
        });
        let ask_again = ask.clone();
        let caller = Caller(Arc::new(move |job| ask_again(Message::Call(job))));
        let mut report = move |round: &Round| {
            if reporting {
                ask(Message::Round(*round));
            }
        };
        _ = sender.send(Message::Done(work(&shared, &mut report, &caller)));
    })?;
    let messages = Mutex::new(messages);
    let watch = || loop {
        let message = py
            .detach(|| messages.lock().map_or(Err(RecvTimeoutError::Disconnected), |m| m.recv_timeout(POLL)));
        py.check_signals()?;
        match (message, &progress) {
            (Ok(Message::Done(result)), _) => return Ok(result?),
            (Ok(Message::Round(round)), Some(progress)) => {
                if progress.call1(round_figures(&round))?.is_truthy()? {
                    control.stop();
                }
                _ = acknowledge.send(());
            }
            (Ok(Message::Call(job)), _) => {
                job(py)?;
                _ = acknowledge.send(());
            }
            (Err(RecvTimeoutError::Timeout), Some(progress)) => _ = progress.call0()?,
            (Err(RecvTimeoutError::Disconnected), _) => {
                return Err(InternalError::new_err("the solver failed, which is a bug in hypercut"));
            }
            _ => {}
        }
    };
    let result = watch();
    if result.is_err() {
        control.stop();
        drop(acknowledge);
        while !thread.is_finished() {
            py.detach(|| std::thread::sleep(Duration::from_millis(1)));
            py.check_signals()?;
        }
    }
    result
}
