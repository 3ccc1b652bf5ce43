use devs_core::prelude::*;

graph! {
    #[devs(exclusiv)]
    struct Light {}
    inputs { Press: () }
    outputs { Off: () }
    states { Dark, Bright = 1.0 }
    internal { Bright -> Dark on Press; }
    externals { Dark -> Bright on Press send Off(()); }
}

graph! {
    struct Lamp {}
    outputs { Off: () }
    states { Bright for 1.0 }
    internal { Bright -> Bright send Off(()) if true; }
}

fn main() {}
