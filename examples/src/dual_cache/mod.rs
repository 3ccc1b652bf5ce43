//! The dual cache of Touraille's thesis: eight clients, each with a cache, behind one proxy.
//!
//! It has 35 atomics in 10 coupled models. It is a Jackson network, so queueing theory gives its mean
//! response time: 1/18 + 0.35/54.4 + 0.35/14.4 = 0.086295.

mod atomics;

pub use atomics::*;
use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// The number of clients.
pub const CLIENTS: usize = 8;

/// The parameters of [`DualCache`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// The queries that each client makes in a unit of time.
    pub query_rate: f64,
    /// The service rate of a client's cache.
    pub client_rate: f64,
    /// The probability that the client's cache has the whole answer.
    pub hit: f64,
    /// The probability that a query which is no exact hit goes on as a remainder query.
    pub remainder: f64,
    /// The proxy's service rate for remainder queries.
    pub remainder_rate: f64,
    /// The proxy's service rate for complete queries.
    pub complete_rate: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self { query_rate: 2.0, client_rate: 20.0, hit: 0.3, remainder: 0.5, remainder_rate: 60.0, complete_rate: 20.0 }
    }
}

/// What the model needs of a query.
pub trait Query: Message + Clone {
    /// A query that is made now.
    fn new(now: f64) -> Self;
    /// When it was made.
    fn created(&self) -> f64;
}

/// The plainest query: just the time when it was made.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Request(f64);

impl Query for Request {
    #[inline]
    fn new(now: f64) -> Self {
        Self(now)
    }

    #[inline]
    fn created(&self) -> f64 {
        self.0
    }
}

coupled! {
    /// Makes queries, and answers what it can from its own cache.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct Client<Q: Query> {
        /// The user.
        pub generator: Generator<Q>,
        /// The look-up in the client's cache.
        pub queue: Queue<Q>,
        /// Whether the cache has the whole answer.
        pub hit: Switch<Q>,
        /// Whether it has a part of it.
        pub remainder: Switch<Q>,
    }
    outputs { Response: Q, Remainder: Q, Complete: Q }
    couplings {
        generator.Out -> queue.In;
        queue.Out -> hit.In;
        hit.Yes -> self.Response;
        hit.No -> remainder.In;
        remainder.Yes -> self.Remainder;
        remainder.No -> self.Complete;
    }
    // Each switch fires before what feeds it, so it never holds two queries.
    select { remainder, hit, queue, generator }
}

coupled! {
    /// Two caches in front of the servers.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct Proxy<Q: Query> {
        /// Serves remainder queries.
        pub fast: Queue<Q>,
        /// Serves complete queries.
        pub slow: Queue<Q>,
    }
    inputs { Remainder: Q, Complete: Q }
    outputs { Response: Q }
    couplings {
        self.Remainder -> fast.In;
        self.Complete -> slow.In;
        fast.Out, slow.Out -> self.Response;
    }
    select { slow, fast }
}

coupled! {
    /// Clients with caches of their own, behind a caching proxy.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct DualCache<Q: Query = Request> {
        /// Where the queries come from.
        pub clients: [Client<Q>; CLIENTS],
        /// Answers what the clients cannot.
        pub proxy: Proxy<Q>,
        /// Times every response.
        pub collector: Collector<Q>,
    }
    couplings {
        clients[_].Remainder -> proxy.Remainder;
        clients[_].Complete -> proxy.Complete;
        clients[_].Response, proxy.Response -> collector.In;
    }
    select { clients, proxy }
}

impl DualCache {
    /// The model with [`Request`] as its query. `From<&Params>` builds it for any other.
    #[must_use]
    pub fn new(params: &Params) -> Self {
        params.into()
    }
}

impl<Q: Query> From<&Params> for DualCache<Q> {
    fn from(params: &Params) -> Self {
        Self {
            clients: std::array::from_fn(|_| Client {
                generator: Generator::new(params.query_rate),
                queue: Queue::new(params.client_rate),
                hit: Switch::new(params.hit),
                remainder: Switch::new(params.remainder),
            }),
            proxy: Proxy { fast: Queue::new(params.remainder_rate), slow: Queue::new(params.complete_rate) },
            collector: Collector::default(),
        }
    }
}
