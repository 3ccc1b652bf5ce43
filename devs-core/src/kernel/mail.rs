//! An atomic's bag under Parallel DEVS.

use alloc::vec::Vec;

use super::Blank;

/// What an atomic keeps for its bag: [`Mail`], or under Classic `()`.
pub trait Mailbox<T>: Blank {
    fn open(&mut self) -> &mut Mail<T>;
}

impl Blank for () {
    const BLANK: Self = ();
}

impl<T> Mailbox<T> for () {
    #[inline(always)]
    fn open(&mut self) -> &mut Mail<T> {
        unreachable!("Classic has no bags")
    }
}

impl<T> Blank for Mail<T> {
    const BLANK: Self = Self { first: None, rest: Vec::new() };
}

impl<T> Mailbox<T> for Mail<T> {
    #[inline(always)]
    fn open(&mut self) -> &mut Mail<T> {
        self
    }
}

/// Keeps bags in the order of sending when a model has feedback. A message that returns to the
/// component that sent it must wait until that component has fired, so it arrives out of turn.
pub(crate) struct Stamps {
    needed: bool,
    latest: u64,
    /// The stamp of the waiting message that is being delivered now.
    pub(super) backdated: Option<u64>,
    /// For each slot, the stamps of the messages in its bag.
    bags: Vec<Vec<u64>>,
}

impl Stamps {
    pub(super) fn new(needed: bool) -> Self {
        Self { needed, latest: 0, backdated: None, bags: Vec::new() }
    }

    pub(super) fn next(&mut self) -> u64 {
        self.latest += 1;
        self.backdated.unwrap_or(self.latest)
    }

    /// Stamps a message for a bag of `len` messages, and gives its position there.
    fn place(&mut self, slot: usize, len: usize) -> usize {
        let stamp = self.next();
        self.bags.resize_with(self.bags.len().max(slot + 1), Vec::new);
        let bag = &mut self.bags[slot];
        bag.truncate(len);
        let position = bag.partition_point(|&earlier| earlier <= stamp);
        bag.insert(position, stamp);
        position
    }
}

/// The first message lies inline. The room for more is allocated when first needed, and reused.
pub struct Mail<T> {
    first: Option<T>,
    rest: Vec<T>,
}

impl<T> Mail<T> {
    /// Such messages are all alike, and a `Vec` only counts them, so they all go there.
    const SIGNALS: bool = size_of::<T>() == 0;

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        if Self::SIGNALS { self.rest.is_empty() } else { self.first.is_none() }
    }

    #[inline(always)]
    pub(super) fn post(&mut self, message: T, slot: usize, stamps: &mut Stamps) {
        if !Self::SIGNALS && stamps.needed {
            self.post_stamped(message, slot, stamps);
        } else if !Self::SIGNALS && self.first.is_none() {
            self.first = Some(message);
        } else {
            self.rest.push(message);
        }
    }

    #[inline(never)]
    fn post_stamped(&mut self, message: T, slot: usize, stamps: &mut Stamps) {
        let position = stamps.place(slot, usize::from(self.first.is_some()) + self.rest.len());
        if position > 0 {
            self.rest.insert(position - 1, message);
        } else if let Some(second) = self.first.replace(message) {
            self.rest.insert(0, second);
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Bag<'_, T> {
        if !Self::SIGNALS && self.rest.len() > 1 {
            reverse(&mut self.rest);
        }
        Bag { first: if Self::SIGNALS { None } else { self.first.take() }, rest: &mut self.rest }
    }

    /// Drops what the model left unread.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.rest.clear();
    }
}

#[inline(never)]
fn reverse<T>(messages: &mut [T]) {
    messages.reverse();
}

pub(super) struct Bag<'a, T> {
    first: Option<T>,
    /// The last message first.
    rest: &'a mut Vec<T>,
}

impl<T> Iterator for Bag<'_, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.first.take().or_else(|| self.rest.pop())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = usize::from(self.first.is_some()) + self.rest.len();
        (len, Some(len))
    }
}
