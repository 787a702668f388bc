//! Threads for the library's work, which a forked process gets anew.
//!
//! A fork copies rayon's global pool without its threads, and any work for that pool then waits for
//! ever. So this module never uses it.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::errors::{Outcome, warn};
use crate::{Event, Listener, Message};

/// The pool, and the process that it belongs to.
static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);

/// Only a thread that holds the interpreter forks, so no fork finds the lock taken.
pub(super) fn pool(_: Python<'_>) -> PyResult<&'static ThreadPool> {
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((owner, pool)) = *known
        && owner == std::process::id()
    {
        return Ok(pool);
    }
    let pool = ThreadPoolBuilder::new().build();
    let pool =
        pool.map_err(|error| PyOSError::new_err(format!("cannot start threads: {error}")))?;
    // A parent's pool must never be dropped, since that would signal threads that are gone.
    Ok(known.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
}

/// Runs work on all cores, while other Python threads go on.
pub(super) fn in_parallel<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> crate::Result<T> + Send,
) -> Outcome<T> {
    let pool = pool(py)?;
    Ok(py.detach(|| pool.install(work))?)
}

/// The warnings of a job. They wait for its end, since one that is raised as an error would hide
/// the job's own.
#[derive(Default)]
pub(super) struct Warnings(Mutex<Vec<Message>>);

impl Warnings {
    pub(super) fn listener(&self) -> impl Fn(Event) + Sync {
        |event| {
            if let Event::Warning(warning) = event {
                self.0.lock().unwrap_or_else(PoisonError::into_inner).push(warning);
            }
        }
    }

    pub(super) fn give(&self, py: Python<'_>) -> PyResult<()> {
        let waiting = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        warn(py, waiting)
    }
}

/// As [`in_parallel`], and gives the job's warnings if it succeeds.
pub(super) fn run_job<T: Send>(
    py: Python<'_>,
    job: impl FnOnce(Listener<'_>) -> crate::Result<T> + Send,
) -> Outcome<T> {
    let warnings = Warnings::default();
    let outcome = in_parallel(py, || job(&warnings.listener()))?;
    warnings.give(py)?;
    Ok(outcome)
}
