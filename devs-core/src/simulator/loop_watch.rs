//! Finds loops that never let time advance.

use alloc::collections::BTreeSet;

/// Counts the steps of one instant. The last steps before the limit are taken one at a time, to note
/// who fires; the others cost nothing here.
pub(super) struct LoopWatch {
    pub limit: u64,
    /// How many steps of an instant pass unwatched.
    quiet: u64,
    /// The count of steps at the latest restart.
    pub began: u64,
    /// The slots that have fired since the watch began.
    pub fired: BTreeSet<usize>,
}

impl LoopWatch {
    pub fn new(limit: Option<u64>, atomics: usize) -> Self {
        let atomics = atomics as u64;
        let limit = limit.unwrap_or(10_000_000 + 1000 * atomics).max(1);
        // Long enough for a loop through every atomic, and late enough to miss what came before it.
        let quiet = limit - limit.div_ceil(2).min(1000 + 2 * atomics);
        Self { limit, quiet, began: 0, fired: BTreeSet::new() }
    }

    /// Starts counting anew, because time has advanced or an input has come.
    #[inline(always)]
    pub fn restart(&mut self, steps: u64) {
        self.began = steps;
    }

    /// The count of steps at which the watch of this instant begins.
    pub fn from(&self) -> u64 {
        self.began.saturating_add(self.quiet)
    }

    pub fn is_exceeded(&self, steps: u64) -> bool {
        steps - self.began >= self.limit
    }
}
