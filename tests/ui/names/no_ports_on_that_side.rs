use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

coupled! {
    struct Shop { first: Source, second: Source, sink: Sink, server: Server }
    couplings {
        first.Out -> second.In; //~ HasNoInputs
        sink.Out -> server.In; //~ HasNoOutputs
    }
}

simulate!(Shop);

fn main() {}
