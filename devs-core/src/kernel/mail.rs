//! An atomic's bag under Parallel DEVS.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::Blank;

/// What an atomic keeps for its bag: [`Mail`], or under Classic `()`.
pub trait Mailbox<T>: Blank {
    fn open(&mut self) -> Option<&mut Mail<T>>;
}

impl Blank for () {
    const BLANK: Self = ();
}

impl<T> Mailbox<T> for () {
    #[inline(always)]
    fn open(&mut self) -> Option<&mut Mail<T>> {
        None
    }
}

impl<T> Blank for Mail<T> {
    const BLANK: Self = Self { first: None, rest: None };
}

impl<T> Mailbox<T> for Mail<T> {
    #[inline(always)]
    fn open(&mut self) -> Option<&mut Mail<T>> {
        Some(self)
    }
}

/// Keeps bags in the order of sending when a model has feedback. A message that returns to the
/// component that sent it must wait until that component has fired, so it arrives out of turn.
pub(crate) struct Stamps {
    needed: bool,
    latest: u64,
    /// The stamp of the waiting message that is being delivered now.
    pub(super) backdated: Option<u64>,
}

impl Stamps {
    pub(super) fn new(needed: bool) -> Self {
        Self { needed, latest: 0, backdated: None }
    }

    pub(super) fn next(&mut self) -> u64 {
        self.latest += 1;
        self.backdated.unwrap_or(self.latest)
    }
}

/// The first message lies inline. The room for more is allocated when first needed, and reused.
pub struct Mail<T> {
    first: Option<T>,
    rest: Option<Box<Rest<T>>>,
}

struct Rest<T> {
    messages: VecDeque<T>,
    /// If stamps are needed, those of `first` and of `messages`.
    stamps: Vec<u64>,
}

impl<T> Default for Rest<T> {
    fn default() -> Self {
        Self { messages: VecDeque::new(), stamps: Vec::new() }
    }
}

impl<T> Mail<T> {
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    #[inline(always)]
    pub(super) fn post(&mut self, message: T, stamps: &mut Stamps) {
        if stamps.needed {
            self.post_stamped(message, stamps.next());
        } else if self.first.is_none() {
            self.first = Some(message);
        } else {
            self.rest.get_or_insert_default().messages.push_back(message);
        }
    }

    #[inline(never)]
    fn post_stamped(&mut self, message: T, stamp: u64) {
        let rest = self.rest.get_or_insert_default();
        if self.first.is_none() {
            rest.stamps.clear();
        }
        let position = rest.stamps.partition_point(|&earlier| earlier <= stamp);
        rest.stamps.insert(position, stamp);
        if position > 0 {
            rest.messages.insert(position - 1, message);
        } else if let Some(second) = self.first.replace(message) {
            rest.messages.push_front(second);
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self) -> Bag<'_, T> {
        Bag { first: self.first.take(), rest: self.rest.as_mut().map(|rest| &mut rest.messages) }
    }

    /// Drops what the model left unread.
    #[inline(always)]
    pub(super) fn clear(&mut self) {
        if let Some(rest) = &mut self.rest {
            rest.messages.clear();
        }
    }
}

pub(super) struct Bag<'a, T> {
    first: Option<T>,
    rest: Option<&'a mut VecDeque<T>>,
}

impl<T> Iterator for Bag<'_, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.first.take().or_else(|| self.rest.as_mut()?.pop_front())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = usize::from(self.first.is_some()) + self.rest.as_ref().map_or(0, |rest| rest.len());
        (len, Some(len))
    }
}
