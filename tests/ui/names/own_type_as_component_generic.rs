use devs_core::prelude::*;
use parts::{Job, Sink, Source, simulate};

struct Till<T>(T);

coupled! {
    struct Shop<T: Message> {
        source: Source<T>,
        till: Till<T>, //~ `Till<T>` is not a model
        sink: Sink<T>,
    }
    couplings {
        source.Out -> till.In;
        till.Out -> sink.In;
    }
    select { .. }
}

simulate!(Shop<Job>, classic);

fn main() {}
