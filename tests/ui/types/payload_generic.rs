use devs_core::prelude::*;
use parts::{Job, Sink, Source, Token, simulate};

coupled! {
    struct Shop<T: Message, U: Message> { source: Source<T>, sink: Sink<U> }
    couplings {
        source.Out -> sink.In; //~ `source.Out` sends `T`, but `sink.In` takes `U`
    }
}

simulate!(Shop<Job, Token>);

fn main() {}
