use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source<u64>, server: Server<u32>, sinks: [Sink; 2] }
    inputs { In: String }
    outputs { Out: bool }
    couplings {
        source.Out -> server.In; //~ `source.Out` sends `u64`, but `server.In` takes `u32`
        self.In -> sinks[_].In; //~ `self.In` sends `String`, but `sinks[_].In` takes `Job`
        server.Done -> self.Out; //~ `server.Done` sends `u32`, but `self.Out` takes `bool`
    }
}

simulate!(Shop);

fn main() {}
