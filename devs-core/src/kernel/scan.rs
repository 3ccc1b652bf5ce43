//! The future events of a model with at most 64 slots.
//!
//! Which slot is next cannot be predicted, so it is found without a branch: each pending slot has a
//! rank, a float near its time with the slot in its lowest bits, and the least rank is a vector
//! minimum. It is found one event ahead, so that firing need not wait for it. Ranks that are equal
//! but for their slots are told apart by the exact times.

use super::slot_set::{bit, lowest};
use crate::Time;

/// The rank of a slot with no later event.
const IDLE: f64 = f64::INFINITY;

#[repr(C, align(16))]
pub(super) struct Scan<T> {
    ranks: [f64; 64],
    pub due: [T; 64],
    /// No rank is less than both. The lesser is a rank, unless its event has been withdrawn. Storing
    /// two is what leads the optimiser to vector instructions.
    least: [f64; 2],
}

#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

impl<T: Time> Scan<T> {
    pub const EMPTY: Self = Self { ranks: [IDLE; 64], due: [T::INFINITY; 64], least: [IDLE; 2] };

    #[inline(always)]
    pub fn push(&mut self, slot: usize, due: T) {
        let rank = f64::from_bits(due.rough().to_bits() & !63 | slot as u64);
        (self.due[slot % 64], self.ranks[slot % 64]) = (due, rank);
        self.least[0] = lesser(self.least[0], rank);
    }

    #[inline(always)]
    pub fn withdraw(&mut self, slot: usize) {
        self.ranks[slot % 64] = IDLE;
    }

    #[inline(always)]
    fn look_ahead(&mut self, slots: usize) {
        let pairwise = |a: [f64; 2], b: &[f64; 2]| [lesser(a[0], b[0]), lesser(a[1], b[1])];
        let pairs = self.ranks.as_chunks::<2>().0;
        self.least = pairs[1..slots.div_ceil(2).max(1)].iter().fold(pairs[0], pairwise);
    }

    #[inline(always)]
    fn least(&self) -> u64 {
        lesser(self.least[0], self.least[1]).to_bits()
    }

    /// Takes out the earliest events, unless they are later than `last`, and gives their time and slots.
    #[inline(always)]
    pub fn pop(&mut self, slots: usize, last: T) -> Option<(T, u64)> {
        let rank = self.least();
        let slot = rank as usize % 64;
        if self.ranks[slot].to_bits() == rank && self.due[slot] <= last {
            self.ranks[slot] = IDLE;
            self.look_ahead(slots);
            if (self.least() ^ rank) >= 64 {
                return Some((self.due[slot], bit(slot)));
            }
            (self.ranks[slot], self.least[0]) = (f64::from_bits(rank), f64::from_bits(rank));
        }
        self.pop_exactly(slots, last)
    }

    #[inline(never)]
    fn pop_exactly(&mut self, slots: usize, last: T) -> Option<(T, u64)> {
        let earliest = self.peek(slots);
        if earliest > last || earliest == T::INFINITY {
            return None;
        }
        let found = self.due.iter().take(slots).rev().fold(0, |found, &due| found << 1 | u64::from(due == earliest));
        let mut rest = found;
        while rest != 0 {
            self.withdraw(lowest(rest));
            rest &= rest - 1;
        }
        self.look_ahead(slots);
        Some((earliest, found))
    }

    /// The time of the earliest event, or infinity. No slot may be imminent.
    #[inline]
    pub fn peek(&self, slots: usize) -> T {
        self.due.iter().take(slots).fold(T::INFINITY, |earliest, &due| if due < earliest { due } else { earliest })
    }
}
