//! Finds loops that never let time advance.

use alloc::collections::BTreeSet;

/// Counts the steps of one instant. The last steps before the limit are taken one at a time, to note
/// who fires; the others cost nothing here.
pub(super) struct LoopWatch {
    pub limit: u64,
    /// How many steps of an instant pass unwatched.
    quiet: u64,
    /// The count of steps at which the watch of this instant begins.
    pub from: u64,
    /// The slots that have fired since then.
    pub fired: BTreeSet<usize>,
}

impl LoopWatch {
    pub fn new(limit: Option<u64>, atomics: usize) -> Self {
        let atomics = atomics as u64;
        let limit = limit.unwrap_or(10_000_000 + 1000 * atomics).max(1);
        // Long enough for a loop through every atomic, and late enough to miss what came before it.
        let quiet = limit - limit.div_ceil(2).min(1000 + 2 * atomics);
        Self { limit, quiet, from: quiet, fired: BTreeSet::new() }
    }

    /// Starts counting anew, because time has advanced or an input has come.
    #[inline(always)]
    pub fn restart(&mut self, steps: u64) {
        self.from = steps.saturating_add(self.quiet);
    }

    /// The count of steps at the latest restart.
    #[cfg(feature = "checkpoint")]
    pub fn began(&self) -> u64 {
        self.from - self.quiet
    }

    pub fn is_exceeded(&self, steps: u64) -> bool {
        steps.saturating_sub(self.from) >= self.limit - self.quiet
    }
}
