//! The receiver of the alternating bit protocol.

use std::collections::VecDeque;

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

use super::Packet;

/// Returns the bit of each packet after a fixed time.
#[derive(Debug, Atomic, Serialize, Deserialize)]
#[devs(inputs(Packet: Packet), outputs(Ack: bool), time = Millis)]
pub struct Receiver {
    preparation: Millis,
    answers: VecDeque<(Millis, bool)>,
    /// The bit of the latest packet.
    #[devs(watch)]
    bit: bool,
    /// The packets that were no repeats.
    #[devs(statistic)]
    pub delivered: Counter,
}

impl Receiver {
    /// A receiver that expects the bit 1.
    #[must_use]
    pub fn new(preparation: Millis) -> Self {
        Self { preparation, answers: VecDeque::new(), bit: false, delivered: Counter::new() }
    }
}

impl Internal for Receiver {
    fn time_advance(&self) -> Next<Millis> {
        self.answers.front().map_or(Next::Never, |&(time, _)| Next::At(time))
    }

    fn internal(&mut self, _: &mut Context<Self>) {
        self.answers.pop_front();
    }
}

impl Emit for Receiver {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Ack(self.answers[0].1));
    }
}

impl External for Receiver {
    fn external(&mut self, cx: &mut Context<Self>, input: Self::Input) {
        let Self::Input::Packet(Packet { bit, .. }) = input;
        if bit != self.bit {
            self.bit = bit;
            self.delivered.increment();
        }
        self.answers.push_back((cx.now() + self.preparation, bit));
    }
}
