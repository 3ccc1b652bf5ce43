use devs_core::prelude::*;
use parts::{Job, Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, boxed: Box<Server>, spare: Option<Sink> }
    inputs { In: Job }
    couplings {
        source[0].Out -> boxed.In; //~ `source` is not an array
        self.In -> boxed[_].In; //~ `boxed` is not an array
        boxed.Done -> spare[0].In; //~ `spare` is not an array
        self[0].In -> spare.In; //~ `self` is not an array
    }
}

simulate!(Shop);

fn main() {}
