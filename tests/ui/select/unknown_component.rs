use devs_core::prelude::*;
use parts::{Server, Source, simulate};

coupled! {
    struct Shop {
        source: Source,
        server: Server,
        #[devs(parameter)]
        width: usize,
    }
    select {
        sever if source, //~ did you mean `server`?
        width, //~ `width` is a parameter, not a component
    }
}

simulate!(Shop, classic);

fn main() {}
