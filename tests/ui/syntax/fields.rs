use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

coupled! {
    struct Shop {
        source: Source
        server: Server, //~ a comma is missing before `server`
        till, //~ the component `till` has no type
        sink: Sink; //~ expected a comma
    }
    couplings { source.Out -> server.In, till.In; server.Done -> sink.In; }
}

fn _build(source: Source, server: Server, till: Server, sink: Sink) -> Shop {
    Shop { source, server, till, sink }
}

coupled! {
    struct Pair(Source, Sink); //~ components need names
}

coupled! {
    enum Choice { Left, Right } //~ expected `struct`
}

simulate!(Shop);
simulate!(Pair);

fn main() {}
