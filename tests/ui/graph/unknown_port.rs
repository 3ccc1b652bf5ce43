use devs_core::prelude::*;

graph! {
    struct Light {}
    inputs { Press: () }
    outputs { Off: () }
    states { Dark, Bright for 1.0 }
    internal { Bright -> Dark send Press(()); }
    external { _ -> Bright on Pres; }
}

#[derive(Debug, Ports)]
enum Switch {
    Press(()),
}

graph! {
    struct Lamp {}
    inputs = Switch;
    states { Dark }
    external { Dark on Pres; }
}

fn main() {}
