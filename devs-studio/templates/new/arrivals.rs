//! Where customers come from.

use devs_core::prelude::*;

/// The message that moves through the shop.
#[derive(Debug, Clone, PartialEq)]
pub struct Customer {
    pub arrived: f64,
}

/// Sends customers at exponential gaps, the first one at once.
#[derive(Debug, Atomic)]
#[devs(outputs(Out: Customer), random)]
pub struct Arrivals {
    rate: f64,
    gap: f64,
}

impl Arrivals {
    pub fn new(rate: f64) -> Self {
        Self { rate, gap: 0.0 }
    }
}

impl Internal for Arrivals {
    fn time_advance(&self) -> Next {
        Next::After(self.gap)
    }

    fn internal(&mut self, cx: &mut Context<Self>) {
        self.gap = cx.rng().exponential(self.rate);
    }
}

impl Emit for Arrivals {
    fn output(&self, out: &mut Outbox<Self>) {
        let arrived = out.now();
        out.send(Self::Output::Out(Customer { arrived }));
    }
}
