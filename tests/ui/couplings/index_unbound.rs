use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, row: [Server; 2], sinks: [Sink; 2] }
    couplings {
        row[i].Done, source.Out -> sinks[i].In if i > 0; //~ `source.Out` binds no index `i`
    }
}

simulate!(Shop);

fn main() {}
