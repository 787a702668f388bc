//! Panics of other crates, turned into errors.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// The result of `work`, or the words of its panic.
pub(crate) fn catching<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let outer = CATCHING.replace(true);
    let result = catch_unwind(AssertUnwindSafe(work));
    CATCHING.set(outer);
    result.map_err(|panic| match panic.downcast::<String>() {
        Ok(words) => *words,
        Err(panic) => panic.downcast_ref::<&str>().map_or("", |words| words).to_owned(),
    })
}

/// Keeps the panic hook quiet about those panics of other crates that become an
/// [`Error`](crate::Error), as on some damaged images. A program calls it once, at its start.
pub fn hide_caught_panics() {
    let report = take_hook();
    set_hook(Box::new(move |info| {
        if !CATCHING.get() {
            report(info);
        }
    }));
}
