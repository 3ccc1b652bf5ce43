use devs_core::prelude::*;

graph! {
    #[devs(exclusiv)] //~ `exclusiv` is not an attribute of a graph
    struct Light {}
    inputs { Press: () }
    outputs { Off: () }
    states { Dark, Bright = 1.0 } //~ expected `,`, or `for` and a lifetime
    internal { Bright -> Dark on Press; } //~ an internal transition has no input
    externals { Dark -> Bright on Press send Off(()); } //~ a graph has no block `externals` //~ only an internal transition can send
}

graph! {
    struct Lamp {}
    outputs { Off: () }
    states { Bright for 1.0 }
    internal { Bright -> Bright send Off(()) if true; } //~ expected `;` or actions
}

fn main() {}
