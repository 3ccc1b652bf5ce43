//! An M/M/c queue, made of ready-made atomics.
//!
//! With arrival rate 8, service rate 5 and 2 servers, Erlang's formula gives a mean wait of 0.35556
//! and a mean queue length of 2.8444.

use devs_core::prelude::*;
use devs_models::{Distribution, Job, Queue, Source, TimingSink};
use serde::{Deserialize, Serialize};

/// The parameters of [`Mmc`]. Other distributions make it a G/G/c queue.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// The gaps between arrivals.
    pub arrivals: Distribution,
    /// The service times.
    pub service: Distribution,
    /// The number of servers.
    pub servers: usize,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            arrivals: Distribution::Exponential { rate: 8.0 },
            service: Distribution::Exponential { rate: 5.0 },
            servers: 2,
        }
    }
}

coupled! {
    /// Jobs arrive, wait for a server, are served and leave.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct Mmc {
        /// The arrivals.
        pub source: Source<Job>,
        /// The waiting line and the servers.
        pub queue: Queue<Job>,
        /// The departures.
        pub sink: TimingSink<Job>,
    }
    couplings {
        source.Out -> queue.In;
        queue.Out -> sink.In;
    }
    select { queue, source }
}

impl Mmc {
    /// An empty queue.
    #[must_use]
    pub fn new(params: &Params) -> Self {
        Self {
            source: Source::new(params.arrivals),
            queue: Queue::new(params.service).servers(params.servers),
            sink: TimingSink::new(),
        }
    }
}
