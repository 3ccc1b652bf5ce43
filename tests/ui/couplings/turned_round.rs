use devs_core::prelude::*;
use parts::{Job, Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, first: Server, second: Server, sink: Sink }
    inputs { Order: Job }
    outputs { Served: Job }
    couplings {
        second.In -> first.Done; //~ `In` is an input of `Server`, not an output
        sink.In -> source.Out; //~ `In` is an input of `Sink`, not an output
        first.In -> self.Order; //~ `self.Order` cannot be a target
        self.Served -> second.Done; //~ `self.Served` cannot be a source
    }
}

coupled! {
    struct Generic<T: Message> { source: Source<T>, server: Server<T>, sink: Sink<T> }
    couplings {
        server.In -> source.Out; //~ `In` is an input of `Server`, not an output
        sink.In -> server.Done; //~ `In` is an input of `Sink`, not an output
    }
}

simulate!(Shop);
simulate!(Generic<Job>);

fn main() {}
