//! Sorts a batch of events that lie close together.

use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::time::{Key, NEVER};

/// A key and a slot.
pub(super) type Event = (Key, u32);

pub(super) struct Batch {
    pub events: Vec<Event>,
    /// For each bin, its number of events, and then where its next one goes.
    bins: Vec<u16>,
}

impl Batch {
    pub fn new(capacity: usize) -> Self {
        Self { events: Vec::with_capacity(capacity), bins: Vec::with_capacity(2 * capacity) }
    }

    /// Moves the events to `sorted`, which is empty, with the latest first. Over a short span times
    /// are mostly spread evenly, so binning them leaves little to compare.
    pub fn sort_into(&mut self, sorted: &mut Vec<Event>) {
        let events = self.events.as_slice();
        let (least, most) =
            events.iter().fold((NEVER, Key::MIN), |(least, most), &(key, _)| (least.min(key), most.max(key)));
        let (count, scale) = (2 * events.len(), u64::MAX / most.abs_diff(least).saturating_add(1));
        let bin = |key: Key| ((((most.wrapping_sub(key).cast_unsigned() * scale) >> 32) * count as u64) >> 32) as usize;
        self.bins.clear();
        self.bins.resize(count, 0);
        let bins = self.bins.as_mut_slice();
        events.iter().for_each(|&(key, _)| bins[bin(key)] += 1);
        bins.iter_mut().fold(0, |start, bin| start + core::mem::replace(bin, start));
        sorted.extend_from_slice(events);
        let sorted = sorted.as_mut_slice();
        for &event in events {
            let next = &mut bins[bin(event.0)];
            sorted[usize::from(*next)] = event;
            *next += 1;
        }
        self.events.clear();
        finish(sorted);
    }
}

/// An insertion sort, unless the events turn out to be bunched.
fn finish(events: &mut [Event]) {
    let mut moves = 0;
    for end in 1..events.len() {
        let mut position = end;
        while position > 0 && events[position - 1].0 < events[position].0 {
            events.swap(position - 1, position);
            (position, moves) = (position - 1, moves + 1);
            if moves > 2 * events.len() {
                return events.sort_unstable_by_key(|&(key, _)| Reverse(key));
            }
        }
    }
}
