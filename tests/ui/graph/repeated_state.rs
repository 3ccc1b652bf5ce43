use devs_core::prelude::*;

graph! {
    struct Light {}
    states { Dark, Dark } //~ the state `Dark` is declared twice
}

graph! {
    struct Empty {} //~ `Empty` has no states
}

fn main() {}
