use devs_core::prelude::*;
use parts::{simulate, stub};

#[derive(Debug, Atomic)]
#[devs(inputs(In: u32), outputs(Out: u32))]
struct Relay;
stub!(Internal, External for Relay);

impl Emit for Relay {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::In(1)); //~ `In` is an input of `Relay`, not an output
    }
}

simulate!(Relay, classic);

fn main() {}
