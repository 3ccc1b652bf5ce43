//! An atomic's answer to "when is your next internal event?".

use crate::Time;

/// When an atomic's next internal event is due. It is plain data, so a state may hold one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Next<T = f64> {
    /// At once: a time advance of zero.
    Now,
    /// The textbook's time advance, counted from the latest transition. It may be zero or infinite.
    After(T),
    /// At exactly this time, so that a deadline survives any number of inputs to the bit.
    /// Infinity is never.
    At(T),
    /// Not until an input comes.
    #[default]
    Never,
}

impl<T: Time> Next<T> {
    /// The time of the event, for a transition made at `now`.
    #[inline]
    pub(crate) fn due(self, now: T) -> T {
        match self {
            Self::Now => now,
            Self::After(advance) => now + advance,
            Self::At(time) => time,
            Self::Never => T::INFINITY,
        }
    }
}
