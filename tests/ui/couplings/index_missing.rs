use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, row: [Server; 3], sinks: Vec<Sink> }
    couplings {
        row.Done -> sinks[0].In; //~ `row` is an array, so it needs an index
        source.Out -> sinks.In; //~ `sinks` is an array, so it needs an index
    }
}

simulate!(Shop);

fn main() {}
