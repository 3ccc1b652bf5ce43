//! A priority queue that keeps equals in their order of arrival.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::fmt;

use devs_core::{Next, Time};

/// Items by least key. No key may be NaN.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(bound(deserialize = "K: PartialOrd + serde::Deserialize<'de>, V: serde::Deserialize<'de>"))
)]
pub(crate) struct Line<K, V> {
    entries: BinaryHeap<Entry<K, V>>,
    arrivals: u64,
}

#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Entry<K, V> {
    key: K,
    arrival: u64,
    item: V,
}

impl<K: PartialOrd, V> Line<K, V> {
    pub fn new() -> Self {
        Self { entries: BinaryHeap::new(), arrivals: 0 }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn push(&mut self, key: K, item: V) {
        self.entries.push(Entry { key, arrival: self.arrivals, item });
        self.arrivals += 1;
    }

    pub fn pop(&mut self) -> Option<V> {
        self.entries.pop().map(|entry| entry.item)
    }
}

/// A line whose keys are the times at which its items are due.
impl<T: Time, V> Line<T, V> {
    pub fn next(&self) -> Next<T> {
        self.entries.peek().map_or(Next::Never, |first| Next::At(first.key))
    }

    pub fn pop_due(&mut self, now: T) -> Option<V> {
        if self.entries.peek()?.key <= now { self.pop() } else { None }
    }
}

/// Lists the items in their order, so that a trace does not show the heap's layout.
impl<K: PartialOrd + fmt::Debug, V: fmt::Debug> fmt::Debug for Line<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_unstable();
        f.debug_list().entries(entries.iter().rev().map(|entry| (&entry.key, &entry.item))).finish()
    }
}

/// Reversed, because the heap gives its greatest first.
impl<K: PartialOrd, V> Ord for Entry<K, V> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.partial_cmp(&self.key).unwrap_or(Ordering::Equal).then(other.arrival.cmp(&self.arrival))
    }
}

impl<K: PartialOrd, V> PartialOrd for Entry<K, V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: PartialOrd, V> PartialEq for Entry<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: PartialOrd, V> Eq for Entry<K, V> {}
