//! A generator with a fixed period, which can be stopped and started.

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// The parameters of [`Generator`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// The seconds between pulses.
    pub period: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self { period: 2.5 }
    }
}

graph! {
    /// Sends a pulse at the end of each period.
    #[derive(Serialize, Deserialize)]
    pub struct Generator {
        /// The seconds between pulses.
        period: f64,
        /// The pulses so far.
        #[devs(watch)]
        sent: u32 = 0,
    }
    inputs {
        /// `true` starts a period afresh, and `false` stops the generator.
        Run: bool,
    }
    outputs {
        /// The number of this pulse, from 1.
        Count: u32,
        /// Always 1.
        Pulse: u32,
    }
    states {
        Active for self.period,
        Stopped,
    }
    internal {
        Active -> Active send Count(self.sent + 1), Pulse(1) { self.sent += 1; }
    }
    external {
        _ -> Active on Run(true);
        _ -> Stopped on Run(false);
    }
}
