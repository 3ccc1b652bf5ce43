//! The dual cache, flattened.

use std::collections::VecDeque;

use devs_core::Stream;
use devs_examples::dual_cache::{CLIENTS, Params};
use nexosim::model::{Context, Model, schedulable};
use nexosim::ports::Output;
use nexosim::simulation::{Mailbox, SimInit};
use nexosim::time::MonotonicTime;
use serde::{Deserialize, Serialize};

use super::delay;
use crate::findings::Responses;
use crate::states::stream;

/// A query is the time when it was made.
type Query = MonotonicTime;

#[derive(Serialize, Deserialize)]
struct Generator {
    out: Output<Query>,
    rate: f64,
    stream: Stream,
}

#[Model]
impl Generator {
    #[nexosim(init)]
    async fn init(&mut self, cx: &Context<Self>) {
        self.wait(cx);
    }

    fn wait(&mut self, cx: &Context<Self>) {
        cx.schedule_event(delay(self.stream.exponential(self.rate)), schedulable!(Self::generate), ()).unwrap();
    }

    #[nexosim(schedulable)]
    async fn generate(&mut self, _: (), cx: &Context<Self>) {
        self.out.send(cx.time()).await;
        self.wait(cx);
    }
}

#[derive(Serialize, Deserialize)]
struct Queue {
    out: Output<Query>,
    rate: f64,
    stream: Stream,
    queries: VecDeque<Query>,
}

#[Model]
impl Queue {
    fn new(path: &str, rate: f64) -> Self {
        Self { out: Output::new(), rate, stream: stream(path), queries: VecDeque::new() }
    }

    fn serve(&mut self, cx: &Context<Self>) {
        cx.schedule_event(delay(self.stream.exponential(self.rate)), schedulable!(Self::depart), ()).unwrap();
    }

    fn arrive(&mut self, query: Query, cx: &Context<Self>) {
        if self.queries.is_empty() {
            self.serve(cx);
        }
        self.queries.push_back(query);
    }

    #[nexosim(schedulable)]
    async fn depart(&mut self, _: (), cx: &Context<Self>) {
        let query = self.queries.pop_front().expect("only a busy queue has an event");
        self.out.send(query).await;
        if !self.queries.is_empty() {
            self.serve(cx);
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Switch {
    yes: Output<Query>,
    no: Output<Query>,
    probability: f64,
    stream: Stream,
}

#[Model]
impl Switch {
    fn new(path: &str, probability: f64) -> Self {
        Self { yes: Output::new(), no: Output::new(), probability, stream: stream(path) }
    }

    async fn route(&mut self, query: Query) {
        let port = if self.stream.chance(self.probability) { &mut self.yes } else { &mut self.no };
        port.send(query).await;
    }
}

#[derive(Default, Serialize, Deserialize)]
struct Collector {
    responses: Responses,
}

#[Model]
impl Collector {
    fn collect(&mut self, query: Query, cx: &Context<Self>) {
        self.responses.0.record(cx.time().duration_since(query).as_secs_f64());
    }
}

pub fn assemble(mut bench: SimInit) -> SimInit {
    let params = Params::default();
    let (fast, slow, collector) = (Mailbox::new(), Mailbox::new(), Mailbox::new());
    for client in 0..CLIENTS {
        let path = |name| format!("clients[{client}].{name}");
        let mut generator =
            Generator { out: Output::new(), rate: params.query_rate, stream: stream(&path("generator")) };
        let (mut queue, to_queue) = (Queue::new(&path("queue"), params.client_rate), Mailbox::new());
        let (mut hit, to_hit) = (Switch::new(&path("hit"), params.hit), Mailbox::new());
        let (mut remainder, to_remainder) = (Switch::new(&path("remainder"), params.remainder), Mailbox::new());
        generator.out.connect(Queue::arrive, &to_queue);
        queue.out.connect(Switch::route, &to_hit);
        hit.yes.connect(Collector::collect, &collector);
        hit.no.connect(Switch::route, &to_remainder);
        remainder.yes.connect(Queue::arrive, &fast);
        remainder.no.connect(Queue::arrive, &slow);
        bench = bench
            .add_model(generator, Mailbox::new(), &path("generator"))
            .add_model(queue, to_queue, &path("queue"))
            .add_model(hit, to_hit, &path("hit"))
            .add_model(remainder, to_remainder, &path("remainder"));
    }
    for (path, rate, mailbox) in
        [("proxy.fast", params.remainder_rate, fast), ("proxy.slow", params.complete_rate, slow)]
    {
        let mut queue = Queue::new(path, rate);
        queue.out.connect(Collector::collect, &collector);
        bench = bench.add_model(queue, mailbox, path);
    }
    bench.add_model(Collector::default(), collector, "collector")
}
