//! The check that a component counts time as the model around it does.

use core::marker::PhantomData;

#[diagnostic::on_unimplemented(
    message = "`{Name}` counts time in `{Self}`, but the coupled model in `{Outer}`",
    label = "counts time in `{Self}`",
    note = "a model and its components have one type of time: set it with `#[devs(time = ..)]`"
)]
pub trait SameTime<Name, Outer> {
    /// Unknown after a failure, which silences the checks that follow.
    type Time;
}

#[diagnostic::do_not_recommend]
impl<Name, T> SameTime<Name, T> for T {
    type Time = T;
}

/// `Name` is a type that prints as the component's name.
#[must_use]
pub fn same_time<Name, Own: SameTime<Name, Outer>, Outer>(_: PhantomData<Outer>) -> PhantomData<Own::Time> {
    PhantomData
}
