//! Running a loop with the widest vector instructions that the processor has.

use std::sync::LazyLock;

use pulp::Arch;

/// With this variable set, only the instructions of the build are used. The tests compare the two.
const BASELINE: &str = "FRINGEHOP_NO_AVX2";

static ARCH: LazyLock<Arch> =
    LazyLock::new(|| if std::env::var_os(BASELINE).is_some() { Arch::Scalar } else { Arch::new() });

/// Only what is inlined into `work` gains. Rust never fuses or reorders arithmetic, so the result
/// is the same on every path.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    ARCH.dispatch(work)
}
