//! How far a run goes, and why it ended.

use core::ops::{Bound, RangeBounds, RangeFull, RangeTo, RangeToInclusive};

/// The end of a run: `..t` for the events before `t`, `..=t` for those at `t` too, or `..` for all.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot end a run whose time is `{T}`",
    note = "write `..t` for the events before `t`, `..=t` for those at `t` too, or `..` for all"
)]
pub trait Until<T>: sealed::End<T> {}

impl<T: Copy> Until<T> for RangeTo<T> {}
impl<T: Copy> Until<T> for RangeToInclusive<T> {}
impl<T: Copy> Until<T> for RangeFull {}
/// For an end whose kind is known only at run time.
impl<T: Copy> Until<T> for Bound<T> {}

mod sealed {
    pub trait End<T> {
        fn end(self) -> super::Bound<T>;
    }
}

macro_rules! ends {
    ($($range:ty),*) => {$(
        impl<T: Copy> sealed::End<T> for $range {
            fn end(self) -> Bound<T> {
                RangeBounds::<T>::end_bound(&self).cloned()
            }
        }
    )*};
}

ends!(RangeTo<T>, RangeToInclusive<T>, RangeFull);

impl<T> sealed::End<T> for Bound<T> {
    fn end(self) -> Self {
        self
    }
}

/// Why a run ended. The simulator can go on after each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// An atomic called `cx.stop()`, and its step is complete.
    Requested,
    /// The run had a finite bound, and the clock now stands at it.
    Horizon,
    /// The run had no finite bound, and no event or input is left.
    Passive,
}
