use devs_core::prelude::*;
use parts::{Job, Server, Token, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(inputs(In: Job, In: Token), passive)] //~ the port `In` is declared twice
struct Bin;
stub!(External for Bin);

coupled! {
    struct Shop {
        server: Server,
        server: Server, //~ the component `server` is declared twice
        bin: Bin,
    }
    outputs { Out: Job, Out: Job } //~ the port `Out` is declared twice
    couplings { server.Done -> bin.In, self.Out; }
}

simulate!(Shop);

fn main() {}
