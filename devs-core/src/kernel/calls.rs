//! How generated code calls a single component. A wide model calls each type's code in one place,
//! and does not repeat it for every component.

use super::{At, Book, Kernel, Plan, Visitor};

#[inline(always)]
pub fn fire<P: Plan, B: Book<P>>(
    book: &mut B,
    model: &mut B::Model,
    at: At,
    slot: usize,
    k: &mut Kernel<P>,
    mut sink: impl FnMut(&mut Kernel<P>, B::Output),
) -> usize {
    book.fire(model, at, slot, k, &mut sink)
}

#[inline(always)]
pub fn fire_apart<P: Plan, B: Book<P>>(
    book: &mut B,
    model: &mut B::Model,
    at: At,
    slot: usize,
    k: &mut Kernel<P>,
    mut sink: impl FnMut(&mut Kernel<P>, B::Output),
) -> usize {
    fire_erased(book, model, at, slot, k, &mut sink)
}

#[inline(never)]
fn fire_erased<P: Plan, B: Book<P>>(
    book: &mut B,
    model: &mut B::Model,
    at: At,
    slot: usize,
    k: &mut Kernel<P>,
    mut sink: &mut dyn FnMut(&mut Kernel<P>, B::Output),
) -> usize {
    book.fire(model, at, slot, k, &mut sink)
}

#[inline(never)]
pub fn deliver_apart<P: Plan, B: Book<P>>(
    book: &mut B,
    model: &mut B::Model,
    at: At,
    k: &mut Kernel<P>,
    input: B::Input,
) {
    book.deliver(model, at, k, input);
}

#[inline(never)]
pub fn visit_apart<P: Plan, B: Book<P>>(book: &mut B, model: &mut B::Model, visitor: &mut impl Visitor<P>) -> usize {
    visitor.one(book, model)
}

#[cold]
pub fn no_such_component() -> ! {
    unreachable!("every slot belongs to a component")
}
