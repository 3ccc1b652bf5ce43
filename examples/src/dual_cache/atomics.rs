//! The four atomics of the dual cache.

use std::collections::VecDeque;
use std::marker::PhantomData;

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

use super::Query;

/// Makes queries at exponential gaps.
#[derive(Debug, Atomic, Serialize, Deserialize)]
#[devs(outputs(Out: Q), random, start = Self::internal)]
pub struct Generator<Q: Query> {
    rate: f64,
    gap: f64,
    query: PhantomData<Q>,
}

impl<Q: Query> Generator<Q> {
    /// A generator of this many queries in a unit of time.
    #[must_use]
    pub fn new(rate: f64) -> Self {
        Self { rate, gap: 0.0, query: PhantomData }
    }
}

impl<Q: Query> Internal for Generator<Q> {
    fn time_advance(&self) -> Next {
        Next::After(self.gap)
    }

    fn internal(&mut self, cx: &mut Context<Self>) {
        self.gap = cx.rng().exponential(self.rate);
    }
}

impl<Q: Query> Emit for Generator<Q> {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(Q::new(out.now())));
    }
}

/// Serves queries one at a time, in order of arrival, each for an exponential time.
#[derive(Debug, Atomic, Serialize, Deserialize)]
#[devs(inputs(In: Q), outputs(Out: Q), random)]
pub struct Queue<Q: Query> {
    rate: f64,
    /// The query in service, and then those that wait.
    queries: VecDeque<Q>,
    /// How many those are.
    #[devs(watch)]
    length: usize,
    done_at: f64,
}

impl<Q: Query> Queue<Q> {
    /// An empty queue with this service rate.
    #[must_use]
    pub fn new(rate: f64) -> Self {
        Self { rate, queries: VecDeque::new(), length: 0, done_at: 0.0 }
    }
}

impl<Q: Query> Internal for Queue<Q> {
    fn time_advance(&self) -> Next {
        if self.queries.is_empty() { Next::Never } else { Next::At(self.done_at) }
    }

    fn internal(&mut self, cx: &mut Context<Self>) {
        self.queries.pop_front();
        self.length = self.queries.len();
        if !self.queries.is_empty() {
            self.done_at = cx.now() + cx.rng().exponential(self.rate);
        }
    }
}

impl<Q: Query> Emit for Queue<Q> {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(self.queries[0].clone()));
    }
}

impl<Q: Query> External for Queue<Q> {
    fn external(&mut self, cx: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(query) = input;
        if self.queries.is_empty() {
            self.done_at = cx.now() + cx.rng().exponential(self.rate);
        }
        self.queries.push_back(query);
        self.length = self.queries.len();
    }
}

/// Sends a query on at once: by `Yes` with a given probability, and otherwise by `No`.
#[derive(Debug, Atomic, Serialize, Deserialize)]
#[devs(inputs(In: Q), outputs(Yes: Q, No: Q), random)]
pub struct Switch<Q: Query> {
    probability: f64,
    query: Option<Q>,
}

impl<Q: Query> Switch<Q> {
    /// A switch with this probability of `Yes`.
    #[must_use]
    pub fn new(probability: f64) -> Self {
        Self { probability, query: None }
    }
}

impl<Q: Query> Internal for Switch<Q> {
    fn time_advance(&self) -> Next {
        if self.query.is_some() { Next::Now } else { Next::Never }
    }

    fn internal(&mut self, _: &mut Context<Self>) {}
}

impl<Q: Query> EmitMut for Switch<Q> {
    fn output(&mut self, cx: &mut Context<Self>, out: &mut Outbox<Self>) {
        if let Some(query) = self.query.take() {
            let yes = cx.rng().chance(self.probability);
            out.send(if yes { Self::Output::Yes(query) } else { Self::Output::No(query) });
        }
    }
}

impl<Q: Query> External for Switch<Q> {
    fn external(&mut self, _: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(query) = input;
        self.query = Some(query);
    }
}

/// Takes every response, and tallies its time since the query was made.
#[derive(Debug, Atomic, Serialize, Deserialize)]
#[devs(inputs(In: Q), passive)]
pub struct Collector<Q: Query> {
    /// The time from a query to its response.
    #[devs(statistic)]
    pub response_time: Tally,
    query: PhantomData<Q>,
}

impl<Q: Query> Default for Collector<Q> {
    fn default() -> Self {
        Self { response_time: Tally::new(), query: PhantomData }
    }
}

impl<Q: Query> External for Collector<Q> {
    fn external(&mut self, cx: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(query) = input;
        self.response_time.record(cx.now() - query.created());
    }
}
