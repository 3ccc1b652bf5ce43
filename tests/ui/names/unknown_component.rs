use std::convert::identity;


use devs_core::prelude::*;
use parts::{Job, Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, server: Server, sink: Sink }
    couplings {
        source.Out -> sevrer.In via identity; //~ did you mean `server`?
        till.Done -> sink.In via |job| Job { id: job.id }; //~ use one of the components: `source`, `server`, `sink`
    }
    select { .. }
}

simulate!(Shop, classic);

fn main() {}
