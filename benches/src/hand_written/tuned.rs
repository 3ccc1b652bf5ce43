//! The dual cache with no components at all: 18 timers, and the switches folded into the departure
//! from a client's queue.

use std::array::from_fn;
use std::collections::VecDeque;
use std::hint::select_unpredictable;

use devs_core::{Stream, Tally};

use super::earliest::earliest;
use super::{CLIENTS, Params};

const NEVER: f64 = f64::INFINITY;

// Timers are numbered in select order: each client's queue and its generator, and then these.
const SLOW: usize = 2 * CLIENTS;
const FAST: usize = SLOW + 1;
const TIMERS: usize = FAST + 1;

/// The delays of one timer.
struct Delays {
    stream: Stream,
    rate: f64,
}

impl Delays {
    fn new(stream: Stream, rate: f64) -> Self {
        Self { stream, rate }
    }

    #[inline]
    fn next(&mut self) -> f64 {
        self.stream.exponential(self.rate)
    }
}

/// The whole state of the model, in arrays by timer or by client.
pub struct DualCache {
    due: [f64; TIMERS],
    delays: [Delays; TIMERS],
    /// When each query in a queue was made. A generator's line stays empty.
    lines: [VecDeque<f64>; TIMERS],
    hits: [Stream; CLIENTS],
    remainders: [Stream; CLIENTS],
    hit: f64,
    remainder: f64,
    response_time: Tally,
}

impl DualCache {
    /// The model at time 0.
    pub fn new(params: &Params, seed: u64) -> Self {
        let of_client = |client, name| Stream::new(seed, 0, &format!("clients[{client}].{name}"));
        let mut delays = from_fn(|timer| match timer {
            SLOW => Delays::new(Stream::new(seed, 0, "proxy.slow"), params.complete_rate),
            FAST => Delays::new(Stream::new(seed, 0, "proxy.fast"), params.remainder_rate),
            _ if is_generator(timer) => Delays::new(of_client(timer / 2, "generator"), params.query_rate),
            _ => Delays::new(of_client(timer / 2, "queue"), params.client_rate),
        });
        Self {
            due: from_fn(|timer| if is_generator(timer) { delays[timer].next() } else { NEVER }),
            delays,
            lines: from_fn(|_| VecDeque::new()),
            hits: from_fn(|client| of_client(client, "hit")),
            remainders: from_fn(|client| of_client(client, "remainder")),
            hit: params.hit,
            remainder: params.remainder,
            response_time: Tally::new(),
        }
    }

    #[inline(always)]
    fn arrive(&mut self, queue: usize, now: f64, created: f64) {
        if self.lines[queue].is_empty() {
            self.due[queue] = now + self.delays[queue].next();
        }
        self.lines[queue].push_back(created);
    }

    /// Runs the events before `until`.
    pub fn run(&mut self, until: f64) {
        loop {
            let (now, timer) = earliest(&self.due);
            if now >= until {
                return;
            }
            if is_generator(timer) {
                self.due[timer] = now + self.delays[timer].next();
                self.arrive(timer - 1, now, now);
                continue;
            }
            let created = self.lines[timer].pop_front().expect("only a busy queue has a timer");
            self.due[timer] = if self.lines[timer].is_empty() { NEVER } else { now + self.delays[timer].next() };
            if timer >= SLOW || self.hits[timer / 2].chance(self.hit) {
                self.response_time.record(now - created);
            } else {
                let remainder = self.remainders[timer / 2].chance(self.remainder);
                self.arrive(select_unpredictable(remainder, FAST, SLOW), now, created);
            }
        }
    }

    /// The response times so far.
    pub fn response_time(&self) -> Tally {
        self.response_time
    }
}

#[inline]
fn is_generator(timer: usize) -> bool {
    (timer % 2 == 1) & (timer < SLOW)
}
