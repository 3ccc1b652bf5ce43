//! The check that select rules settle every tie. The macro finds the pairs that no rule covers, and
//! only the compiler knows which of their components are passive.

use core::marker::PhantomData;

use alloc::boxed::Box;

use crate::Atomic;

/// A model that never fires.
pub trait Passive {}

// Only for an atomic, since a bound on a model that contains itself would never be proved.
impl<M: Atomic + Passive> Passive for Box<M> {}

/// Nothing that can fire.
#[derive(Clone, Copy)]
pub struct Idle;

/// A component that can fire. `Name` is a type that prints as the component's name.
pub struct Busy<Name>(PhantomData<Name>);

impl<Name> Clone for Busy<Name> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Name> Copy for Busy<Name> {}

/// Asks whether `M` is known to be passive. An inherent method is found before a trait's, but only
/// if its bounds hold.
pub struct Activity<M>(pub PhantomData<M>);

impl<M: Passive> Activity<M> {
    #[must_use]
    pub fn __named<Name>(self) -> Idle {
        Idle
    }
}

pub trait MayFire: Sized {
    fn __named<Name>(self) -> Busy<Name> {
        Busy(PhantomData)
    }
}

impl<M> MayFire for Activity<M> {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` and `{Other}` can be imminent together, and no select rule settles the tie",
    label = "no rule for `{Self}` and `{Other}`",
    note = "list `{Self}` or `{Other}` in `select`, or end it with `..` for declaration order"
)]
pub trait Settled<Other, Any> {
    /// Never known, which silences the checks that follow from this one.
    type Checked;
}

/// Two sides that no rule tells apart, so that at most one may be able to fire.
pub trait Tie<Other, Any> {
    type Checked;
}

impl<Other, Any> Tie<Other, Any> for Idle {
    type Checked = Idle;
}

impl<A, Any> Tie<Idle, Any> for Busy<A> {
    type Checked = Idle;
}

impl<A: Settled<B, Any>, B, Any> Tie<Busy<B>, Any> for Busy<A> {
    type Checked = A::Checked;
}

/// Checks a pair, unless the `Earlier` check has failed. `A` is inferred last, or else the compiler
/// would conclude that the other side must be `Idle`, and say no more than that.
pub fn tie<Earlier: Either<A>, A, B, Any>(_: Any, _: Earlier, _: B, _: A) -> <Earlier::Busy as Tie<B, Any>>::Checked
where
    Earlier::Busy: Tie<B, Any>,
{
    unreachable!("the check of ties does not run")
}

/// The first of two sides that can fire, if any.
pub trait Either<Other> {
    type Busy;
}

impl<Other> Either<Other> for Idle {
    type Busy = Other;
}

impl<A, Other> Either<Other> for Busy<A> {
    type Busy = Self;
}

pub fn either<A: Either<B>, B>(_: A, _: B) -> A::Busy {
    unreachable!("the check of ties does not run")
}
