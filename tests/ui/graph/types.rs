use devs_core::prelude::*;

graph! {
    struct Light { seconds: u32 }
    inputs { Press: u8 }
    outputs { Off: f64 }
    states { Dark, Bright for self.seconds }
    internal { Bright -> Dark send Off(self.seconds); }
    external { _ -> Bright on Press(force) if force; }
}

fn main() {}
