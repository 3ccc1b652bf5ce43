//! The dual cache in the fastest style of Touraille's thesis: flat and directly connected, with one
//! trait object for each component and a scan of the next times at each step.

use std::any::Any;
use std::collections::VecDeque;

use devs_core::{Stream, Tally};

use super::earliest::earliest;
use super::{CLIENTS, Params};

const NEVER: f64 = f64::INFINITY;

// Components are numbered in select order: four for each client, and then these.
const SLOW: usize = 4 * CLIENTS;
const FAST: usize = SLOW + 1;
const COLLECTOR: usize = FAST + 1;

/// A query is the time when it was made.
type Query = f64;

/// What a component sends as it fires, and when it fires next.
struct Firing {
    query: Query,
    target: usize,
    next: f64,
}

trait Component: Any {
    /// The output and the internal transition, in one call.
    fn fire(&mut self, _now: f64) -> Firing {
        unreachable!("the component is passive")
    }

    /// The external transition, which may change the component's next time.
    fn receive(&mut self, _now: f64, _query: Query, _next: &mut f64) {
        unreachable!("the component has no input")
    }
}

struct Generator {
    rate: f64,
    stream: Stream,
    target: usize,
}

impl Component for Generator {
    fn fire(&mut self, now: f64) -> Firing {
        Firing { query: now, target: self.target, next: now + self.stream.exponential(self.rate) }
    }
}

struct Queue {
    rate: f64,
    stream: Stream,
    queries: VecDeque<Query>,
    target: usize,
}

impl Component for Queue {
    fn fire(&mut self, now: f64) -> Firing {
        let query = self.queries.pop_front().expect("only a busy queue fires");
        let next = if self.queries.is_empty() { NEVER } else { now + self.stream.exponential(self.rate) };
        Firing { query, target: self.target, next }
    }

    fn receive(&mut self, now: f64, query: Query, next: &mut f64) {
        if self.queries.is_empty() {
            *next = now + self.stream.exponential(self.rate);
        }
        self.queries.push_back(query);
    }
}

struct Switch {
    probability: f64,
    stream: Stream,
    query: Query,
    yes: usize,
    no: usize,
}

impl Component for Switch {
    fn fire(&mut self, _: f64) -> Firing {
        let target = if self.stream.chance(self.probability) { self.yes } else { self.no };
        Firing { query: self.query, target, next: NEVER }
    }

    fn receive(&mut self, now: f64, query: Query, next: &mut f64) {
        self.query = query;
        *next = now;
    }
}

struct Collector(Tally);

impl Component for Collector {
    fn receive(&mut self, now: f64, query: Query, _: &mut f64) {
        self.0.record(now - query);
    }
}

/// The 35 components, and when each fires next.
pub struct DualCache {
    components: Vec<Box<dyn Component>>,
    next: [f64; COLLECTOR + 1],
}

impl DualCache {
    /// The model at time 0.
    pub fn new(params: &Params, seed: u64) -> Self {
        let stream = |path: &str| Stream::new(seed, 0, path);
        let queue = |path: &str, rate, target| Queue { rate, stream: stream(path), queries: VecDeque::new(), target };
        let switch =
            |path: &str, probability, yes, no| Switch { probability, stream: stream(path), query: 0.0, yes, no };
        let mut components: Vec<Box<dyn Component>> = Vec::new();
        let mut next = [NEVER; COLLECTOR + 1];
        for client in 0..CLIENTS {
            let path = |name| format!("clients[{client}].{name}");
            let first = components.len();
            components.push(Box::new(switch(&path("remainder"), params.remainder, FAST, SLOW)));
            components.push(Box::new(switch(&path("hit"), params.hit, COLLECTOR, first)));
            components.push(Box::new(queue(&path("queue"), params.client_rate, first + 1)));
            let mut stream = stream(&path("generator"));
            next[first + 3] = stream.exponential(params.query_rate);
            components.push(Box::new(Generator { rate: params.query_rate, stream, target: first + 2 }));
        }
        components.push(Box::new(queue("proxy.slow", params.complete_rate, COLLECTOR)));
        components.push(Box::new(queue("proxy.fast", params.remainder_rate, COLLECTOR)));
        components.push(Box::new(Collector(Tally::new())));
        Self { components, next }
    }

    /// Runs the events before `until`.
    pub fn run(&mut self, until: f64) {
        loop {
            let (now, imminent) = earliest(&self.next[..COLLECTOR]);
            if now >= until {
                return;
            }
            let Firing { query, target, next } = self.components[imminent].fire(now);
            self.next[imminent] = next;
            self.components[target].receive(now, query, &mut self.next[target]);
        }
    }

    /// The response times so far.
    pub fn response_time(&self) -> Tally {
        let collector: &dyn Any = &*self.components[COLLECTOR];
        collector.downcast_ref::<Collector>().expect("the last component is the collector").0
    }
}
