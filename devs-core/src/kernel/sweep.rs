//! A Parallel round in an array of atomics. Neighbours are often active together, so they are taken
//! from the agenda a word at a time, and each run of them is one plain loop.
//!
//! The loops are not inlined: as their parameters, the kernel and the elements are known not to overlap.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::array::Row;
use super::siblings::Siblings;
use super::slot_set::{Word, bit};
use super::{At, Book, Kernel, Plan};

pub(super) struct Sweep<B, P>(PhantomData<(B, P)>);

impl<B: Book<P>, P: Plan> Sweep<B, P> {
    pub const APPLIES: bool = B::ATOMIC && !P::CLASSIC && !P::SMALL;

    /// Fires all imminent elements, and gives the next imminent slot.
    #[inline(never)]
    pub fn fire<const FEEDBACK: bool>(
        books: &mut [B],
        models: &mut [B::Model],
        at: At,
        k: &mut Kernel<P>,
        mut route: impl FnMut(&mut Kernel<P>, usize, &mut Siblings<'_, B, P>, B::Output),
    ) -> usize {
        let (row, books) = (Row { at, size: 1, starts: &[] }, &mut books[..models.len()]);
        // A bag is only read later, so a message can return to its sender at once.
        let mut no_echoes = Vec::new();
        while let Some(word) = k.agenda.take_imminent(at.base + models.len()) {
            for run in word.runs(at.base) {
                assert!(run.end <= models.len());
                for firing in run.clone() {
                    let (mut output, spilled) = books[firing].emit(&mut models[firing], row.of(firing), k);
                    while let Some(sent) = output {
                        k.observe_message(row.of(firing), crate::Direction::Output, &sent);
                        let (before, after) = ((&mut *books, &mut [][..]), (&mut [][..], &mut [][..]));
                        let echoes = FEEDBACK.then_some(&mut no_echoes);
                        route(
                            k,
                            firing,
                            &mut Siblings { before, after, firing, active: run.clone(), row, echoes },
                            sent,
                        );
                        output = if spilled { books[firing].next_output() } else { None };
                    }
                }
            }
        }
        k.agenda.first_imminent()
    }

    /// Makes the transitions of all active elements, and gives the next active slot.
    #[inline(never)]
    pub fn transit(books: &mut [B], models: &mut [B::Model], at: At, k: &mut Kernel<P>) -> usize {
        while let Some(word) = k.agenda.take_active(at.base + models.len()) {
            let mut at_once = word.bits;
            for run in word.runs(at.base) {
                k.other_transitions += run.len() as u64;
                let first = At { base: at.base + run.start, ..at };
                at_once ^= Self::change(&mut books[run.clone()], &mut models[run], first, k);
            }
            k.agenda.make_imminent(Word { bits: at_once, ..word });
        }
        k.agenda.first_active()
    }

    /// Makes the transitions of a run within one word, and marks those that are not due again at once.
    #[inline(never)]
    fn change(books: &mut [B], models: &mut [B::Model], first: At, k: &mut Kernel<P>) -> u64 {
        let (mut marks, mut mark) = (0, bit(first.base));
        for (offset, (book, model)) in books.iter_mut().zip(models).enumerate() {
            if !book.change(model, At { base: first.base + offset, ..first }, k) {
                marks |= mark;
            }
            mark <<= 1;
        }
        marks
    }

    /// Puts a message into every element's bag.
    #[inline(always)]
    pub fn broadcast(books: &mut [B], at: At, k: &mut Kernel<P>, mut input: impl FnMut() -> B::Input) {
        k.agenda.activate_all(at.base, at.base + books.len());
        for (index, book) in books.iter_mut().enumerate() {
            book.post(At { base: at.base + index, ..at }, k, input());
        }
    }
}
