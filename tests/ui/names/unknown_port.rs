use devs_core::prelude::*;
use parts::{Job, Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, server: Server, sinks: Vec<Sink> }
    couplings {
        source.Out -> server.Urgnet; //~ Urgent
        server.Dne -> sinks[_].In via |job| Job { id: job.id + 1 }; //~ Done
    }
    select { .. }
}

simulate!(Shop, classic);

fn main() {}
