//! One direction of a network that loses messages.

use std::collections::VecDeque;

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// Passes a message on after a fixed time, or loses it.
#[derive(Debug, Atomic, Serialize, Deserialize)]
#[devs(inputs(In: M), outputs(Out: M), time = Millis, random)]
pub struct Subnet<M: Message + Clone> {
    transit: Millis,
    reliability: f64,
    losses: Vec<u64>,
    seen: u64,
    under_way: VecDeque<(Millis, M)>,
    /// The messages lost.
    #[devs(statistic)]
    pub lost: Counter,
}

impl<M: Message + Clone> Subnet<M> {
    /// A subnet that loses the messages with these numbers, counted from 1, and others by chance.
    #[must_use]
    pub fn new(transit: Millis, reliability: f64, losses: Vec<u64>) -> Self {
        Self { transit, reliability, losses, seen: 0, under_way: VecDeque::new(), lost: Counter::new() }
    }
}

impl<M: Message + Clone> Internal for Subnet<M> {
    fn time_advance(&self) -> Next<Millis> {
        self.under_way.front().map_or(Next::Never, |&(time, _)| Next::At(time))
    }

    fn internal(&mut self, _: &mut Context<Self>) {
        self.under_way.pop_front();
    }
}

impl<M: Message + Clone> Emit for Subnet<M> {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(self.under_way[0].1.clone()));
    }
}

impl<M: Message + Clone> External for Subnet<M> {
    fn external(&mut self, cx: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(message) = input;
        self.seen += 1;
        if cx.rng().chance(self.reliability) && !self.losses.contains(&self.seen) {
            self.under_way.push_back((cx.now() + self.transit, message));
        } else {
            self.lost.increment();
        }
    }
}
