//! A ring of atomics that all have an event pending, to measure the event list.

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// The parameters of [`Ring`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// The number of atomics; at least 2.
    pub nodes: usize,
}

impl Default for Params {
    fn default() -> Self {
        Self { nodes: 1000 }
    }
}

/// Sends a token at exponential gaps of mean 1. It counts the tokens that it gets, and keeps its schedule.
#[derive(Debug, Clone, Default, Atomic, Serialize, Deserialize)]
#[devs(inputs(In: ()), outputs(Out: ()), random, start = Self::internal)]
pub struct Node {
    due: f64,
    /// The tokens received.
    #[devs(watch)]
    pub tokens: u64,
}

impl Internal for Node {
    #[inline]
    fn time_advance(&self) -> Next {
        Next::At(self.due)
    }

    #[inline]
    fn internal(&mut self, cx: &mut Context<Self>) {
        self.due = cx.now() + cx.rng().exponential(1.0);
    }
}

impl Emit for Node {
    #[inline]
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(()));
    }
}

impl External for Node {
    #[inline]
    fn external(&mut self, _: &mut Context<Self>, _: Self::Input) {
        self.tokens += 1;
    }
}

coupled! {
    /// Each node sends to the next, and the last to the first.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct Ring {
        /// The nodes, in the order of the ring.
        pub nodes: Vec<Node>,
    }
    couplings {
        nodes[i].Out -> nodes[(i + 1) % self.nodes.len()].In;
    }
    select { nodes }
}

impl Ring {
    /// A ring in which no token has been sent yet.
    #[must_use]
    pub fn new(params: &Params) -> Self {
        Self { nodes: vec![Node::default(); params.nodes] }
    }

    /// The tokens that all nodes have received.
    #[must_use]
    pub fn tokens(&self) -> u64 {
        self.nodes.iter().map(|node| node.tokens).sum()
    }
}
