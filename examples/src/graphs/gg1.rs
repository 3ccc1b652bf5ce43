//! A G/G/1 queue: one server, with uniform gaps between arrivals and uniform service times.
//!
//! A job is the time of its arrival. The model sends each job's time in the system, which follows
//! Lindley's recursion.

use std::collections::VecDeque;

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// The parameters of [`Gg1`]. With equal bounds it is a D/D/1 queue.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// The shortest gap between arrivals.
    pub min_gap: f64,
    /// The longest gap between arrivals.
    pub max_gap: f64,
    /// The shortest service time.
    pub min_service: f64,
    /// The longest service time.
    pub max_service: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self { min_gap: 0.0, max_gap: 2.0, min_service: 0.5, max_service: 1.1 }
    }
}

graph! {
    /// Sends jobs at uniform gaps.
    #[derive(Serialize, Deserialize)]
    pub struct Arrivals {
        min_gap: f64,
        max_gap: f64,
    }
    outputs {
        /// The time of the arrival.
        Job: f64,
    }
    states {
        Waiting for cx.rng().uniform(self.min_gap..=self.max_gap),
    }
    internal {
        Waiting -> Waiting send Job(cx.now());
    }
}

graph! {
    /// Serves jobs one at a time, in order of arrival.
    #[derive(Serialize, Deserialize)]
    pub struct Server {
        min_service: f64,
        max_service: f64,
        /// The job in service, and those that wait.
        jobs: VecDeque<f64> = VecDeque::new(),
    }
    inputs { Job: f64 }
    outputs {
        /// The time that a job spent in the system.
        Response: f64,
    }
    states {
        Idle,
        Busy for cx.rng().uniform(self.min_service..=self.max_service),
    }
    internal {
        Busy -> Busy if self.jobs.len() > 1 send Response(cx.now() - self.jobs[0]) { self.jobs.pop_front(); }
        Busy -> Idle send Response(cx.now() - self.jobs[0]) { self.jobs.pop_front(); }
    }
    external {
        Idle -> Busy on Job(job) { self.jobs.push_back(job); }
        // Without a target, the service that is under way keeps its remaining time.
        Busy on Job(job) { self.jobs.push_back(job); }
    }
}

coupled! {
    /// Jobs arrive, wait for the server, are served and leave.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct Gg1 {
        /// The arrivals.
        pub arrivals: Arrivals,
        /// The waiting line and the server.
        pub server: Server,
    }
    outputs { Response: f64 }
    couplings {
        arrivals.Job -> server.Job;
        server.Response -> self.Response;
    }
    select { server, arrivals }
}

impl Gg1 {
    /// An empty queue.
    #[must_use]
    pub fn new(params: &Params) -> Self {
        Self {
            arrivals: Arrivals::new(params.min_gap, params.max_gap),
            server: Server::new(params.min_service, params.max_service),
        }
    }
}
