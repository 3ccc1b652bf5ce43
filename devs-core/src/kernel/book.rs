//! The interface between a model's bookkeeping and that of the model around it.

use super::array::{Array, Store};
use super::{Kernel, Mailbox, Stack, Tending};
use crate::{Observers, Ports, Time};

/// No slot.
pub const NONE: usize = usize::MAX;

/// The size of a model whose number of slots is known only when the simulator is built.
pub const DYNAMIC: usize = usize::MAX;

/// The most models, atomic and coupled, that one simulator takes. Slots are stored in 32 bits.
pub const MAX_SLOTS: usize = 100_000_000;

/// What is known of a run at compile time.
pub trait Plan: Sized {
    const CLASSIC: bool;
    /// The number of slots, or `DYNAMIC`.
    const SLOTS: usize;
    const SMALL: bool = Self::SLOTS <= 64;
    type Time: Time;
    type Observers: Observers<Self::Time>;
    type Mail<T: Ports>: Mailbox<T>;
}

/// Where a model stands. Every model has at least one slot, so no two stand at the same place.
#[derive(Clone, Copy)]
pub struct At {
    /// Its first slot.
    pub(crate) base: usize,
    /// The number of coupled models around it.
    pub(crate) depth: usize,
}

impl At {
    pub(crate) const ROOT: Self = Self { base: 0, depth: 0 };

    #[inline(always)]
    pub(super) fn holds(self, size: usize, slot: usize) -> bool {
        slot.wrapping_sub(self.base) < size
    }
}

/// A value to start from. As a constant it needs no code, however wide the model.
pub trait Blank {
    const BLANK: Self;
}

/// The kernel's records for one model.
///
/// `fire` and `transit` get a slot of this model, may go on to further slots of it, and return the
/// first slot that they leave to the caller. That spares the way down from the root for each one.
pub trait Book<P: Plan>: Blank + Sized {
    type Model;
    type Input: Ports;
    type Output: Ports;
    /// The number of slots, or `DYNAMIC`.
    const SIZE: usize;

    /// The number of slots, once the book is built.
    fn size(&self) -> usize;

    /// Routes the output of an imminent atomic. Under Classic, its internal transition follows.
    /// What leaves this model goes to `sink`.
    fn fire<S: FnMut(&mut Kernel<P>, Self::Output)>(
        &mut self,
        model: &mut Self::Model,
        at: At,
        slot: usize,
        k: &mut Kernel<P>,
        sink: &mut S,
    ) -> usize;

    /// As `fire`, with a sink whose type is erased. A coupled model's book compiles its routing once for it.
    #[inline(always)]
    fn fire_erased(
        &mut self,
        model: &mut Self::Model,
        at: At,
        slot: usize,
        k: &mut Kernel<P>,
        sink: &mut dyn FnMut(&mut Kernel<P>, Self::Output),
    ) -> usize {
        self.fire(model, at, slot, k, &mut |k: &mut Kernel<P>, output| Stack::send(k, sink, output))
    }

    /// Routes an input to the atomics that it reaches. Under Classic they make their external
    /// transitions; under Parallel it goes into their bags.
    fn deliver(&mut self, model: &mut Self::Model, at: At, k: &mut Kernel<P>, input: Self::Input);

    /// Makes the transition of an atomic that is active in this Parallel round.
    fn transit(&mut self, model: &mut Self::Model, at: At, slot: usize, k: &mut Kernel<P>) -> usize;

    /// Does a job that concerns every atomic once.
    fn tend(&mut self, model: &mut Self::Model, tending: &mut Tending<'_, P>);

    /// Whether this is an atomic's book, and so has the methods below. A sweep calls them, and tells the
    /// agenda which slots are imminent and active.
    const ATOMIC: bool = false;

    /// Calls the output function. It gives the first message, and whether there are more.
    fn emit(&mut self, _: &mut Self::Model, _: At, _: &mut Kernel<P>) -> (Option<Self::Output>, bool) {
        (None, false)
    }

    fn next_output(&mut self) -> Option<Self::Output> {
        None
    }

    /// As `deliver`.
    fn post(&mut self, _: At, _: &mut Kernel<P>, _: Self::Input) {
        unreachable!("only an atomic has a bag");
    }

    /// As `transit`. It tells whether the atomic is due again at once.
    fn change(&mut self, _: &mut Self::Model, _: At, _: &mut Kernel<P>) -> bool {
        unreachable!("only an atomic has transitions");
    }
}

/// Something to do with one component, whatever its type.
pub trait Visitor<P: Plan> {
    fn one<B: Book<P>>(&mut self, book: &mut B, model: &mut B::Model) -> usize;

    fn many<B: Book<P>, S: Store<Book = B>>(
        &mut self,
        array: &mut Array<S, B::Input>,
        models: &mut [B::Model],
    ) -> usize;
}
