//! An atomic that sends back what it gets, to show how a file was read.

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// A message with several fields.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Job {
    id: u32,
    size: f64,
}

/// The inputs of [`Relay`], and its outputs.
#[derive(Debug, Clone, Ports, Serialize, Deserialize)]
pub enum Signal {
    /// A real.
    Level(f64),
    /// A whole number.
    Count(u32),
    /// Text.
    Name(String),
    /// A struct.
    Job(Job),
}

/// Sends each input out again at once.
#[derive(Debug, Default, Atomic, Serialize, Deserialize)]
#[devs(inputs = Signal, outputs = Signal, time = Millis)]
pub struct Relay {
    held: Vec<Signal>,
}

impl Internal for Relay {
    fn time_advance(&self) -> Next<Millis> {
        if self.held.is_empty() { Next::Never } else { Next::Now }
    }

    fn internal(&mut self, _: &mut Context<Self>) {
        self.held.clear();
    }
}

impl Emit for Relay {
    fn output(&self, out: &mut Outbox<Self>) {
        self.held.iter().for_each(|signal| out.send(signal.clone()));
    }
}

impl External for Relay {
    fn external(&mut self, _: &mut Context<Self>, input: Signal) {
        self.held.push(input);
    }
}
