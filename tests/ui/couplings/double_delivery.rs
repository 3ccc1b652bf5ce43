use devs_core::prelude::*;
use parts::{Server, Source, simulate};

coupled! {
    struct Shop { source: Source, server: Server }
    couplings {
        source.Out -> server.In, server.Urgent; //~ `source.Out` reaches `server` twice
    }
    select { .. }
}

simulate!(Shop, classic);

fn main() {}
