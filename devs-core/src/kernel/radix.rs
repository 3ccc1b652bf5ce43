//! The future events of a large model: a radix heap with 64 buckets to a level.
//!
//! An entry's bucket is the highest 6-bit digit in which its key differs from `floor`. Raising
//! `floor` to the least key of the lowest bucket spreads that bucket over lower levels, so an entry
//! moves a few times at most, whatever the distribution of times, and memory is read in order.
//!
//! Nothing is ever taken out early. An entry counts only while `due[slot]` is still its key.

use alloc::vec;
use alloc::vec::Vec;

use super::slot_set::{bit, lowest};
use crate::time::{Key, NEVER};

const LEVELS: usize = 11;
const BUCKETS: usize = LEVELS * 64;
/// Entries to a chunk. A bucket is a list of chunks, of which only the first is partly filled.
const CHUNK: usize = 16;

/// A key and a slot in 12 bytes.
type Entry = [u32; 3];

#[inline(always)]
fn pack(key: Key, slot: usize) -> Entry {
    [key as u32, (key >> 32) as u32, slot as u32]
}

#[inline(always)]
fn unpack([low, high, slot]: Entry) -> (Key, usize) {
    (Key::from(high) << 32 | Key::from(low), slot as usize)
}

#[derive(Clone, Copy)]
struct Bucket {
    least: Key,
    /// The position after the newest entry; 0 for an empty bucket, since chunk 0 is never used.
    end: usize,
}

const EMPTY: Bucket = Bucket { least: NEVER, end: 0 };

pub(super) struct RadixHeap {
    /// Below every key in the heap, and not after the clock.
    floor: Key,
    /// A bit for each level with an entry, and for each bucket with one.
    levels: u64,
    occupied: [u64; LEVELS],
    buckets: Vec<Bucket>,
    entries: Vec<Entry>,
    /// For each chunk, the one after it in its bucket or in the free list; 0 at the end.
    next: Vec<u32>,
    free: usize,
    /// The first chunk that has never been used.
    fresh: usize,
    /// How many more entries may come before the stale ones are dropped.
    room: usize,
}

fn capacity(slots: usize) -> usize {
    slots + slots / 4 + 64
}

impl RadixHeap {
    /// All memory is reserved here, and the system hands it over only as it is touched.
    pub fn new(now: Key, slots: usize) -> Self {
        let room = capacity(slots);
        let chunks = if slots == 0 { 0 } else { room / CHUNK + room.min(BUCKETS) + 3 };
        Self {
            floor: now,
            levels: 0,
            occupied: [0; LEVELS],
            buckets: vec![EMPTY; if slots == 0 { 0 } else { BUCKETS }],
            entries: vec![[0; 3]; chunks * CHUNK],
            next: vec![0; chunks],
            free: 0,
            fresh: 1,
            room,
        }
    }

    /// Enters `due[slot]`, which is `key`, and is after `now`.
    #[inline(always)]
    pub fn push(&mut self, key: Key, slot: usize, now: Key, due: &[Key]) {
        if self.room == 0 {
            self.rebuild(now, due);
        } else {
            self.room -= 1;
            self.file(key, slot);
        }
    }

    #[cold]
    #[inline(never)]
    fn rebuild(&mut self, now: Key, due: &[Key]) {
        self.buckets.fill(EMPTY);
        (self.floor, self.levels, self.occupied) = (now, 0, [0; LEVELS]);
        (self.free, self.fresh, self.room) = (0, 1, capacity(due.len()));
        for (slot, &key) in due.iter().enumerate().filter(|&(_, &key)| now < key && key < NEVER) {
            self.room -= 1;
            self.file(key, slot);
        }
    }

    #[inline(always)]
    fn file(&mut self, key: Key, slot: usize) {
        let level = ((key ^ self.floor).cast_unsigned() | 1).ilog2() as usize / 6;
        // Flipping the sign makes the top digit count upward through zero.
        let digit = ((key ^ Key::MIN).cast_unsigned() >> (6 * level)) as usize % 64;
        self.levels |= bit(level);
        self.occupied[level] |= bit(digit);
        let Bucket { least, mut end } = self.buckets[level * 64 + digit];
        if end.is_multiple_of(CHUNK) {
            let chunk = self.take_chunk();
            self.next[chunk] = (end.saturating_sub(1) / CHUNK) as u32;
            end = chunk * CHUNK;
        }
        self.entries[end] = pack(key, slot);
        self.buckets[level * 64 + digit] = Bucket { least: least.min(key), end: end + 1 };
    }

    #[inline(always)]
    fn take_chunk(&mut self) -> usize {
        if self.free == 0 {
            self.fresh += 1;
            return self.fresh - 1;
        }
        let next = self.next[self.free] as usize;
        core::mem::replace(&mut self.free, next)
    }

    /// Takes out the earliest events, unless they are later than `last`, and gives their time.
    #[inline(always)]
    pub fn pop(&mut self, last: Key, now: Key, due: &[Key], mut found: impl FnMut(usize)) -> Option<Key> {
        while self.levels != 0 {
            let level = lowest(self.levels);
            let index = level * 64 + lowest(self.occupied[level]);
            let Bucket { least, mut end } = self.buckets[index];
            if least > last {
                return None;
            }
            self.buckets[index] = EMPTY;
            self.occupied[level] &= self.occupied[level] - 1;
            self.levels &= !(u64::from(self.occupied[level] == 0) << level);
            self.floor = least;
            let mut any = false;
            while end > CHUNK {
                let chunk = (end - 1) / CHUNK;
                for position in chunk * CHUNK..end {
                    let (key, slot) = unpack(self.entries[position]);
                    if key != least {
                        self.file(key, slot);
                        continue;
                    }
                    self.room += 1;
                    if due[slot] == key {
                        any = true;
                        found(slot);
                    }
                }
                end = (self.next[chunk] as usize + 1) * CHUNK;
                self.next[chunk] = self.free as u32;
                self.free = chunk;
            }
            if any {
                return Some(least);
            }
        }
        // Stale entries may have raised the floor past a clock that will now stay where it is.
        self.floor = now;
        None
    }

    /// The time of the earliest event, or `NEVER`.
    pub fn peek(&self, due: &[Key]) -> Key {
        let earliest_in = |bucket: &Bucket| {
            let (mut earliest, mut end) = (NEVER, bucket.end);
            while end > CHUNK && earliest != bucket.least {
                let chunk = (end - 1) / CHUNK;
                let entries = self.entries[chunk * CHUNK..end].iter().copied().map(unpack);
                earliest = entries.filter(|&(key, slot)| due[slot] == key).fold(earliest, |a, (b, _)| a.min(b));
                end = (self.next[chunk] as usize + 1) * CHUNK;
            }
            earliest
        };
        self.buckets.iter().map(earliest_in).find(|&key| key != NEVER).unwrap_or(NEVER)
    }
}
