use std::collections::VecDeque;


use devs_core::prelude::*;
use parts::{Job, Server, simulate};

coupled! {
    struct Shop<T: Message> {
        width: usize, //~ `usize` is not a model
        names: Vec<String>, //~ `String` is not a model
        line: VecDeque<T>, //~ `VecDeque<T>` is not a model
        servers: Vec<Server>,
    }
    couplings { servers[i].Done -> servers[i + self.width].In; }
    select { .. }
}

simulate!(Shop<Job>, classic);

fn main() {}
