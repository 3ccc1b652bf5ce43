//! The future events of a model with at most 64 slots.
//!
//! Which slot is next cannot be predicted, so it is found without a branch: each pending slot has a
//! rank, a float near its time with the slot in its lowest bits, and the least rank is a vector
//! minimum. It is found one event ahead, so that firing need not wait for it. Ranks that are equal
//! but for their slots are told apart by the exact times.

use core::hint::select_unpredictable;

use super::slot_set::bit;
use crate::time::{Key, NEVER};

/// The rank of a slot with no later event.
const IDLE: f64 = f64::INFINITY;
const LANES: usize = 4;

#[repr(align(16))]
pub(super) struct Scan {
    ranks: [f64; 64],
    pub due: [Key; 64],
    /// No rank is less. It is one of them, unless its event has been withdrawn.
    least: f64,
}

#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

impl Scan {
    pub const EMPTY: Self = Self { ranks: [IDLE; 64], due: [NEVER; 64], least: IDLE };

    /// `rough` is finite, and never falls as `due` rises.
    #[inline(always)]
    pub fn push(&mut self, slot: usize, due: Key, rough: f64) {
        let rank = f64::from_bits(rough.to_bits() & !63 | slot as u64);
        (self.due[slot % 64], self.ranks[slot % 64]) = (due, rank);
        self.least = lesser(self.least, rank);
    }

    #[inline(always)]
    pub fn withdraw(&mut self, slot: usize) {
        self.ranks[slot % 64] = IDLE;
    }

    #[inline(always)]
    fn least_rank(&self, slots: usize) -> f64 {
        let mut least = [IDLE; LANES];
        for ranks in &self.ranks.as_chunks::<LANES>().0[..slots.div_ceil(LANES)] {
            least = core::array::from_fn(|lane| lesser(least[lane], ranks[lane]));
        }
        lesser(lesser(least[0], least[2]), lesser(least[1], least[3]))
    }

    /// Takes out the earliest events, unless they are later than `last`, and gives their time and slots.
    #[inline(always)]
    pub fn pop(&mut self, slots: usize, last: Key) -> Option<(Key, u64)> {
        let (rank, slot) = (self.least, self.least.to_bits() as usize % 64);
        if self.ranks[slot].to_bits() == rank.to_bits() && self.due[slot] <= last {
            self.ranks[slot] = IDLE;
            self.least = self.least_rank(slots);
            if (self.least.to_bits() ^ rank.to_bits()) >= 64 {
                return Some((self.due[slot], bit(slot)));
            }
            (self.ranks[slot], self.least) = (rank, rank);
        }
        self.pop_exactly(slots, last)
    }

    #[inline(never)]
    fn pop_exactly(&mut self, slots: usize, last: Key) -> Option<(Key, u64)> {
        let earliest = self.peek(slots);
        if earliest > last || earliest == NEVER {
            return None;
        }
        let (mut found, mut least) = (0, IDLE);
        for (slot, (rank, &due)) in self.ranks.iter_mut().zip(&self.due).enumerate().take(slots) {
            found |= u64::from(due == earliest) << slot;
            *rank = f64::from_bits(select_unpredictable(due == earliest, IDLE.to_bits(), rank.to_bits()));
            least = lesser(least, *rank);
        }
        self.least = least;
        Some((earliest, found))
    }

    /// The time of the earliest event, or `NEVER`. No slot may be imminent.
    #[inline]
    pub fn peek(&self, slots: usize) -> Key {
        self.due.iter().take(slots).fold(NEVER, |earliest, &due| earliest.min(due))
    }
}
