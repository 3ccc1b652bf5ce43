use devs_core::prelude::*;

graph! {
    struct Light {}
    states { Dark, Dark }
}

graph! {
    struct Empty {}
}

fn main() {}
