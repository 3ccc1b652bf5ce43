//! What the transitions of a `graph!` call.

use core::fmt::Debug;

pub use crate::description::graph::Function;
pub use crate::description::graph::declaration::*;
use crate::time::Encoding;
use crate::{Atomic, Context, Next, Rounding, Time};

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a lifetime",
    label = "a lifetime is an `f64` or `Ticks`",
    note = "a whole number of seconds takes `as f64`"
)]
pub trait Lifetime: Sized {
    /// The time advance of a state that lasts this long.
    fn advance<T: Time>(self) -> Next<T>;
}

#[diagnostic::do_not_recommend]
impl<L: Time> Lifetime for L {
    #[inline(always)]
    fn advance<T: Time>(self) -> Next<T> {
        let is_same_type = <L as Encoding>::EXPONENT == <T as Encoding>::EXPONENT;
        Next::After(if is_same_type { T::from_raw(self.raw()) } else { T::from_f64(self.as_f64(), Rounding::Nearest) })
    }
}

#[cold]
pub fn no_internal<M: Atomic>(cx: &mut Context<'_, M>, state: impl Debug) {
    cx.fail(format_args!("the lifetime of `{state:?}` is over, and no internal transition applies"));
}

#[cold]
pub fn no_external<M: Atomic>(cx: &mut Context<'_, M>, state: impl Debug, input: M::Input) {
    cx.fail(format_args!("in state `{state:?}`, no transition applies to the input {input:?}"));
}

/// The transitions of an `exclusive` graph whose guards have held for one input.
#[derive(Default)]
pub struct Choice {
    latest: usize,
    count: usize,
}

impl Choice {
    /// Notes a guard's answer, and returns false so that the `match` goes on to the next.
    #[inline(always)]
    pub fn offer(&mut self, transition: usize, holds: bool) -> bool {
        if holds {
            (self.latest, self.count) = (transition, self.count + 1);
        }
        false
    }

    #[inline(always)]
    #[must_use]
    pub fn is(&self, transition: usize) -> bool {
        self.count == 1 && self.latest == transition
    }

    #[cold]
    pub fn refuse<M: Atomic>(self, cx: &mut Context<'_, M>, state: impl Debug, input: M::Input) {
        match self.count {
            0 => no_external(cx, state, input),
            count => cx.fail(format_args!("in state `{state:?}`, {count} transitions apply to the input {input:?}")),
        }
    }
}

/// Makes an enum of states serialisable with the `serde` feature. `$serde` is that crate's path, as a string.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __states {
    ($serde:tt $($item:tt)*) => {
        #[derive($crate::__private::serde::Serialize, $crate::__private::serde::Deserialize)]
        #[serde(crate = $serde)]
        $($item)*
    };
}

/// Makes an enum of states serialisable with the `serde` feature.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __states {
    ($serde:tt $($item:tt)*) => { $($item)* };
}
