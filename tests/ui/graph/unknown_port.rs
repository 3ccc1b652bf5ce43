use devs_core::prelude::*;

graph! {
    struct Light {}
    inputs { Press: () }
    outputs { Off: () }
    states { Dark, Bright for 1.0 }
    internal { Bright -> Dark send Press(()); } //~ `Light` has no output port `Press`
    external { _ -> Bright on Pres; } //~ `Light` has no input port `Pres`
}

#[derive(Debug, Ports)]
enum Switch {
    Press(()),
}

graph! {
    struct Lamp {}
    inputs = Switch;
    states { Dark }
    external { Dark on Pres; } //~ no variant or associated item named `Pres` found
}

fn main() {}
