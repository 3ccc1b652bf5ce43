use devs_core::prelude::*;
use parts::{Server, simulate};

coupled! {
    struct Shop {
        grid: [[Server; 2]; 2], //~ a component has one index
        spares: Vec<Option<Server>>, //~ a component has one index
        boxed: Box<[Server]>, //~ is not a model
        #[cfg(unix)] //~ `extra` cannot be conditional
        extra: Server,
    }
    couplings { grid[_].Done -> extra.In; }
    select { .. }
}

simulate!(Shop, classic);

fn main() {}
