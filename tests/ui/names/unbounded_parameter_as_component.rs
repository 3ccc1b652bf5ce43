use devs_core::prelude::*;
use parts::{Server, Source, simulate};

coupled! {
    struct Shop<M: Send> {
        source: Source,
        till: M, //~ `M` is not a model
    }
    couplings { source.Out -> till.In; }
    select { .. }
}

simulate!(Shop<Server>, classic);

fn main() {}
