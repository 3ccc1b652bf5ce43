use devs_core::prelude::*;
use parts::{Job, Server, Sink, simulate};

coupled! {
    struct Shop<T: Message, M: Model<Time = f64>> { sinks: Vec<Sink<T>>, servers: [Server<T>; 2], any: Option<M> }
    select {} //~ `servers` and `any` can be imminent together
}

simulate!(Shop<Job, Server>, classic);

fn main() {}
