use devs_core::prelude::*;
use parts::{Server, simulate};

coupled! {
    struct Shop { a: Server, b: Server }
    select {
        a if a, //~ `a` stands twice in one rule
        ..,
        .., //~ `..` stands twice
    }
}

simulate!(Shop, classic);

fn main() {}
