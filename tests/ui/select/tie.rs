use devs_core::prelude::*;
use parts::{Server, Sink, Source, Timer, simulate};

coupled! {
    struct Shop { source: Source, server: Server, timer: Timer<f64>, sink: Sink }
    select {} //~ `source` and `server` can be imminent together
}

coupled! {
    struct Pairs { a: Server, b: Server, c: Server, sink: Sink }
    select { a if b, b if c } //~ `a` and `c` can be imminent together
}

simulate!(Shop, classic);
simulate!(Pairs, classic);

fn main() {}
