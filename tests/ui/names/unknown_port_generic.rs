use devs_core::prelude::*;
use parts::{Replies, Requests, Server, Sink};

coupled! {
    struct Shop<T: Message, M: Model<Input = Requests, Output = Replies, Time = f64>> {
        first: Server<T>,
        second: Server<T>,
        any: M,
        sink: Sink,
    }
    couplings {
        first.Done -> second.Urgnet; //~ Urgent
        any.Repyl -> sink.In; //~ Reply
    }
}

fn main() {}
