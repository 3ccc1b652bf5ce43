//! The book of a `Box`. It erases the type of the sink, which ends the recursion of instantiations
//! in a model that contains itself.

use alloc::boxed::Box;

use super::{At, Blank, Book, DYNAMIC, Job, Kernel, Plan, Stack, Tending, with_room_for};
use crate::Model;

/// The kernel's records for a boxed model.
pub struct BoxedBook<M: Model, P: Plan>(Option<Box<M::__Book<P>>>);

impl<M: Model, P: Plan> Blank for BoxedBook<M, P> {
    const BLANK: Self = Self(None);
}

impl<M: Model, P: Plan> BoxedBook<M, P> {
    #[inline(always)]
    fn inner(&mut self) -> &mut M::__Book<P> {
        self.0.as_mut().expect("the simulator is built")
    }

    #[inline(never)]
    fn fire_erased(
        &mut self,
        model: &mut M,
        at: At,
        mut slot: usize,
        k: &mut Kernel<P>,
        sink: &mut dyn FnMut(&mut Kernel<P>, M::Output),
    ) -> usize {
        let book = self.inner();
        let size = book.size();
        Stack::deeper(k, |k| {
            while at.holds(size, slot) {
                slot = book
                    .fire(model, at, slot, k, &mut |k: &mut Kernel<P>, output| Stack::deeper(k, |k| sink(k, output)));
            }
            slot
        })
    }
}

impl<M: Model, P: Plan> Book<P> for BoxedBook<M, P> {
    type Model = Box<M>;
    type Input = M::Input;
    type Output = M::Output;
    const SIZE: usize = DYNAMIC;

    fn size(&self) -> usize {
        self.0.as_ref().map_or(0, |book| book.size())
    }

    #[inline(always)]
    fn fire<S: FnMut(&mut Kernel<P>, M::Output)>(
        &mut self,
        model: &mut Box<M>,
        at: At,
        slot: usize,
        k: &mut Kernel<P>,
        sink: &mut S,
    ) -> usize {
        self.fire_erased(model, at, slot, k, sink)
    }

    fn deliver(&mut self, model: &mut Box<M>, at: At, k: &mut Kernel<P>, input: M::Input) {
        Stack::deeper(k, |k| self.inner().deliver(model, at, k, input));
    }

    fn transit(&mut self, model: &mut Box<M>, at: At, slot: usize, k: &mut Kernel<P>) -> usize {
        Stack::deeper(k, |k| self.inner().transit(model, at, slot, k))
    }

    fn tend(&mut self, model: &mut Box<M>, tending: &mut Tending<'_, P>) {
        if tending.job == Job::Build {
            self.0 = Some(with_room_for::<M::__Book<P>, _>(|| Box::new(Blank::BLANK)));
        }
        self.inner().tend(model, tending);
    }
}
