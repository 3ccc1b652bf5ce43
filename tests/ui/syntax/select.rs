use devs_core::prelude::*;
use parts::{Server, Source, simulate};

coupled! {
    struct Shop { source: Source, servers: [Server; 2], server: Server }
    select {
        source > server, //~ `source > server` is not a select rule
        servers[0], //~ `servers[0]` is not a select rule
        server if source && servers, //~ is not a select rule
    }
}

simulate!(Shop, classic);

fn main() {}
