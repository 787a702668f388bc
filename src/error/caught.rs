//! Panics of other crates, turned into errors.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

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

/// Whether a panic on this thread will become an error, and so needs no report of its own.
pub(crate) fn panic_is_caught() -> bool {
    CATCHING.get()
}
