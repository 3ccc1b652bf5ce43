use devs_core::prelude::*;
use parts::{Server, simulate};

coupled! {
    struct Shop { a: Server, b: Server, c: Server }
    select {
        a if b,
        b if a, //~ the rule `b if a` is dead: the earlier rule `a if b` holds whenever it does
        c,
        c, //~ the rule `c` is dead
        ..,
        a if c, //~ the rule `a if c` is dead
    }
}

simulate!(Shop, classic);

fn main() {}
