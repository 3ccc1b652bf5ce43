use devs_core::prelude::*;

graph! {
    struct Light {}
    inputs { Press: () }
    states { Dark, Bright, Broken } //~ `Broken` cannot be reached from the initial state `Dark`
    external {
        Dark | Broken -> Bright on Press;
        Bright -> Dark on Press;
    }
}

fn main() {}
