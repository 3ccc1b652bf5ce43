//! The whole model and its parameters.

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

use crate::arrivals::{Arrivals, Customer};
use crate::server::Server;

/// What `--set`, `--params` and `--sweep` can change.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// Customers in a unit of time.
    pub arrival_rate: f64,
    /// The time to serve one customer.
    pub service_time: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            arrival_rate: 0.8,
            service_time: 1.0,
        }
    }
}

coupled! {
    /// Customers arrive at random and queue for one server: an M/D/1 queue.
    pub struct Shop {
        pub arrivals: Arrivals,
        pub server: Server,
    }
    outputs { Served: Customer }
    couplings {
        arrivals.Out -> server.In;
        server.Out -> self.Served;
    }
    select { server, arrivals }
}

impl Shop {
    pub fn new(params: &Params) -> Self {
        Self {
            arrivals: Arrivals::new(params.arrival_rate),
            server: Server::new(params.service_time),
        }
    }
}
