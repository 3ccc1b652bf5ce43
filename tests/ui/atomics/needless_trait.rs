use devs_core::prelude::*;
use parts::{simulate, stub};

#[derive(Debug, Atomic)] //~ External` for type `Closed`
struct Closed;
stub!(Internal for Closed);

impl External for Closed {
    fn external(&mut self, _: &mut Context<Self>, _: Self::Input) {}
}

#[derive(Debug, Atomic)] //~ Internal` for type `Idle`
#[devs(passive)]
struct Idle;

impl Internal for Idle {
    fn time_advance(&self) -> Next {
        Next::Never
    }
    fn internal(&mut self, _: &mut Context<Self>) {}
}

simulate!(Closed, classic);
simulate!(Idle, classic);

fn main() {}
