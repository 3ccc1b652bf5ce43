use devs_core::prelude::*;
use parts::{Server, Source, simulate};

coupled! {
    struct Shop { source: Source, server: Server, other: Source }
    couplings {
        source.Out -> server.Done; //~ `Done` is an output of `Server`, not an input
        server.Done -> other.Out; //~ `Out` is an output of `Source`, not an input
    }
}

simulate!(Shop);

fn main() {}
