//! What answers a port that is named on the wrong side of a coupling.
//!
//! A coupling that is turned round has both ends wrong, and gets one error. Its source is refused at
//! once, which leaves its payload unknown, and a target is refused only once its payload is known.

use core::marker::PhantomData;

use super::Carries;
use crate::NoOutputs;

/// What an output takes when it stands for an input. Converting into it makes `T` the source's payload.
pub struct NotAnInput<T>(PhantomData<T>);

impl<T> From<T> for NotAnInput<T> {
    fn from(_: T) -> Self {
        Self(PhantomData)
    }
}

/// `Unit` is `()`, but not before `Self` has been inferred.
pub trait Known {
    type Unit;
}

impl<T> Known for T {
    type Unit = ();
}

impl<const NAME: u64, T> Carries<NAME, T> for NoOutputs {
    fn is_on(&self) -> bool {
        match *self {}
    }

    fn open(self) -> Option<T> {
        match self {}
    }
}
