use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, server: Server, sinks: [Sink; 2] }
    couplings {
        source.Out -> server.In;
        source.Out -> server.In; //~ `source.Out` is coupled to `server.In` twice
        server.Done -> sinks[_].In;
        server.Done -> sinks[1].In; //~ `server.Done` is coupled to `sinks[1].In` twice
    }
}

simulate!(Shop);

fn main() {}
