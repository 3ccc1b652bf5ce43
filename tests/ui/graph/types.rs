use devs_core::prelude::*;

graph! {
    struct Light { seconds: u32 }
    inputs { Press: u8 }
    outputs { Off: f64 }
    states { Dark, Bright for self.seconds } //~ `u32` cannot be a lifetime
    internal { Bright -> Dark send Off(self.seconds); } //~ mismatched types
    external { _ -> Bright on Press(force) if force; } //~ mismatched types
}

fn main() {}
