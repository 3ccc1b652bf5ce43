use devs_core::prelude::*;

graph! {
    struct Light {}
    inputs { Press: () }
    states { Dark, Bright, Broken }
    external {
        Dark | Broken -> Bright on Press;
        Bright -> Dark on Press;
    }
}

fn main() {}
