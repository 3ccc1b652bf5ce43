//! The elements of an array, as the one that is firing can reach them.

use alloc::vec::Vec;
use core::ops::Range;

use super::array::Row;
use super::sweep::Sweep;
use super::{Book, Kernel, Plan};

/// A message that returns to the element it came from, and waits until that has fired.
pub(super) struct Echo<Input> {
    stamp: u64,
    sender: usize,
    input: Input,
}

/// Delivers the messages that have waited for this element.
#[inline(always)]
pub(super) fn deliver_echoes<P: Plan, B: Book<P>>(
    echoes: &mut Vec<Echo<B::Input>>,
    book: &mut B,
    model: &mut B::Model,
    at: super::At,
    k: &mut Kernel<P>,
) {
    for Echo { stamp, sender, input } in echoes.drain(..) {
        (k.stamps.backdated, k.sender) = (Some(stamp), sender);
        book.deliver(model, at, k, input);
    }
    k.stamps.backdated = None;
}

pub struct Siblings<'a, B: Book<P>, P: Plan> {
    /// In a sweep the firing element is not borrowed, and all books are here.
    pub(super) before: (&'a mut [B], &'a mut [B::Model]),
    pub(super) after: (&'a mut [B], &'a mut [B::Model]),
    pub(super) firing: usize,
    /// In a sweep, some elements that are known to be active.
    pub(super) active: Range<usize>,
    pub(super) row: Row<'a>,
    /// `None` unless feedback is allowed.
    pub(super) echoes: Option<&'a mut Vec<Echo<B::Input>>>,
}

impl<B: Book<P>, P: Plan> Siblings<'_, B, P> {
    /// As [`Book::deliver`], to one element of the component called `name`.
    #[inline(always)]
    pub fn deliver(&mut self, name: &str, index: usize, k: &mut Kernel<P>, input: B::Input) {
        let Self { before, after, firing, .. } = self;
        let (row, len) = (Row { size: B::SIZE, ..self.row }, before.0.len());
        if Sweep::<B, P>::APPLIES {
            // `Range::contains` in one comparison, which this loop is short enough to feel.
            let is_active = index.wrapping_sub(self.active.start) < self.active.end - self.active.start;
            if (index == *firing && self.echoes.is_none()) || (!is_active && index >= len) {
                return k.misaddressed(name, index, len);
            }
            if !is_active {
                core::hint::cold_path();
                k.agenda.activate(row.of(index).base);
            }
            return before.0[index].post(row.of(index), k, input);
        }
        let len = len + 1 + after.1.len();
        let (book, model) = if index < *firing {
            (&mut before.0[index], &mut before.1[index])
        } else if *firing < index && index < len {
            (&mut after.0[index - *firing - 1], &mut after.1[index - *firing - 1])
        } else {
            return match &mut self.echoes {
                Some(echoes) if index == *firing => {
                    echoes.push(Echo { stamp: k.stamps.next(), sender: k.sender, input })
                }
                _ => k.misaddressed(name, index, len),
            };
        };
        book.deliver(model, row.of(index), k, input);
    }
}
