use devs_core::prelude::*;
use parts::{Server, simulate};

coupled! {
    struct Shop { a: Server, b: Server, c: Server, d: Server, e: Server, f: Server }
    select { a if b, c if d, e if f } //~ `a` and `c` can be imminent together
}

simulate!(Shop, classic);

fn main() {}
