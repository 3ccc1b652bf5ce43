//! Three of Zeigler's binary counters in a row, which divide a generator's pulses by 2, 4 and 8.

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

use super::generator::Generator;
pub use super::generator::Params;

graph! {
    /// Sends a 1 for every two 1s that it gets.
    #[derive(Serialize, Deserialize)]
    pub struct Stage {
        /// The bit that it holds.
        #[devs(watch)]
        count: u32 = 0,
    }
    inputs { In: u32 }
    outputs { Carry: u32 }
    states {
        Counting,
        Carrying for 0,
    }
    internal {
        Carrying -> Counting send Carry(1);
    }
    external {
        Counting on In(bit) if self.count + bit < 2 { self.count += bit; }
        Counting -> Carrying on In { self.count = 0; }
    }
}

coupled! {
    /// Counts a clock's pulses in three bits.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct BinaryCounter {
        /// The pulses to count.
        pub clock: Generator,
        /// The bits, lowest first.
        pub stages: [Stage; 3],
    }
    inputs { Run: bool }
    outputs { Twos: u32, Fours: u32, Eights: u32 }
    couplings {
        self.Run -> clock.Run;
        clock.Pulse -> stages[0].In;
        stages[i].Carry -> stages[i + 1].In if i + 1 < 3;
        stages[0].Carry -> self.Twos;
        stages[1].Carry -> self.Fours;
        stages[2].Carry -> self.Eights;
    }
    select { stages, clock }
}

impl BinaryCounter {
    /// A counter at zero, with its clock running.
    #[must_use]
    pub fn new(params: &Params) -> Self {
        Self { clock: Generator::new(params.period), stages: Default::default() }
    }
}
