use devs_core::prelude::*;
use parts::{Job, Sink, Source, simulate};

struct Till<T>(T);

coupled! {
    struct Shop<T: Message> {
        source: Source<T>,
        till: Till<T>, //~ T>` is not a model
        sink: Sink<T>,
    }
    couplings {
        source.Out -> till.In;
        till.Out -> sink.In;
    }
    select { .. }
}

coupled! {
    struct Mall<T: Message, M>
    where
        M: Model<Time = f64>,
    {
        till: Till<T>, //~ T>` is not a model
        any: M,
    }
    inputs { In: T }
    couplings { self.In -> till.In; }
    select { .. }
}

simulate!(Shop<Job>, classic);
simulate!(Mall<Job, Sink>, classic);

fn main() {}
