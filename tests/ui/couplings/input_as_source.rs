use devs_core::prelude::*;
use parts::{Job, Server, Sink, simulate};

coupled! {
    struct Shop { server: Server, sink: Sink, other: Sink }
    couplings {
        server.In -> sink.In; //~ `In` is an input of `Server`, not an output
        sink.In -> other.In via |job| Job { id: job.id }; //~ `In` is an input of `Sink`, not an output
    }
}

simulate!(Shop);

fn main() {}
