use std::convert::identity;


use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, servers: [Server; 2], server: Server, sink: Sink }
    couplings {
        source.Out => server.In; //~ expected `->`
        source -> server.In; //~ `source` needs a port
        source.Out -> ; //~ expected a component or `self`
        source.Out -> server.queue.In; //~ nothing can follow the port `queue`
        source.Out -> server.In via; //~ expected a function
        servers[i].Done -> sink.In via identity if i > 0; //~ this clause is out of place
        servers[].Done -> sink.In; //~ expected an index
        source.Out -> server.Urgent
        server.Done -> sink.In; //~ a `;` is missing before this coupling
    }
}

coupled! {
    struct Commas { source: Source, server: Server, sink: Sink }
    couplings {
        source.Out -> server.In, //~ `;`
        server.Done -> sink.In,
    }
}

simulate!(Shop);
simulate!(Commas);

fn main() {}
