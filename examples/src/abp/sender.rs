//! The sender of the alternating bit protocol.

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

use super::Packet;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Phase {
    Idle,
    Preparing,
    Waiting,
    Acknowledged,
}

/// Sends each packet again and again, until its bit comes back. It ignores a request while it has one.
#[derive(Debug, Atomic, Serialize, Deserialize)]
#[devs(inputs(Send: u32, Ack: bool), outputs(Packet: Packet, Acknowledged: u32), time = Millis)]
pub struct Sender {
    preparation: Millis,
    timeout: Millis,
    /// What it is doing.
    #[devs(watch)]
    phase: Phase,
    next: Next<Millis>,
    /// The number of the packet in hand.
    #[devs(watch)]
    number: u32,
    bit: bool,
    packets: u32,
    /// The packets sent, repeats included.
    #[devs(statistic)]
    pub sent: Counter,
    /// The answers that did not come in time.
    #[devs(statistic)]
    pub timeouts: Counter,
}

impl Sender {
    /// An idle sender.
    #[must_use]
    pub fn new(preparation: Millis, timeout: Millis) -> Self {
        Self {
            preparation,
            timeout,
            phase: Phase::Idle,
            next: Next::Never,
            number: 0,
            bit: false,
            packets: 0,
            sent: Counter::new(),
            timeouts: Counter::new(),
        }
    }

    fn prepare(&mut self, now: Millis) {
        (self.phase, self.next) = (Phase::Preparing, Next::At(now + self.preparation));
    }

    fn take_next_packet(&mut self, now: Millis) {
        if self.number < self.packets {
            (self.number, self.bit) = (self.number + 1, !self.bit);
            self.prepare(now);
        } else {
            (self.phase, self.next) = (Phase::Idle, Next::Never);
        }
    }
}

impl Internal for Sender {
    fn time_advance(&self) -> Next<Millis> {
        self.next
    }

    fn internal(&mut self, cx: &mut Context<Self>) {
        match self.phase {
            Phase::Preparing => {
                self.sent.increment();
                (self.phase, self.next) = (Phase::Waiting, Next::At(cx.now() + self.timeout));
            }
            Phase::Waiting => {
                self.timeouts.increment();
                self.prepare(cx.now());
            }
            Phase::Acknowledged | Phase::Idle => self.take_next_packet(cx.now()),
        }
    }
}

impl Emit for Sender {
    fn output(&self, out: &mut Outbox<Self>) {
        match self.phase {
            Phase::Preparing => out.send(Self::Output::Packet(Packet { number: self.number, bit: self.bit })),
            Phase::Acknowledged => out.send(Self::Output::Acknowledged(self.number)),
            Phase::Waiting | Phase::Idle => {}
        }
    }
}

impl External for Sender {
    fn external(&mut self, cx: &mut Context<Self>, input: Self::Input) {
        match input {
            Self::Input::Send(packets) if self.phase == Phase::Idle => {
                (self.number, self.packets) = (0, packets);
                self.take_next_packet(cx.now());
            }
            Self::Input::Ack(bit) if self.phase != Phase::Idle && bit == self.bit => {
                (self.phase, self.next) = (Phase::Acknowledged, Next::Now);
            }
            _ => {}
        }
    }
}
