use devs_core::prelude::*;

graph! {
    struct Light {}
    inputs { Press: () }
    states { Dark, Bright for 1.0 }
    internal { Bright -> Dark; }
    external { Dark -> Brigth on Press; } //~ `Light` has no state `Brigth`
}

// What the graph declares can still be used.
fn _start() -> LightState {
    Light::new().state()
}

fn main() {}
