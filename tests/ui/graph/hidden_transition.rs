use devs_core::prelude::*;

graph! {
    struct Light { presses: u32 }
    inputs { Press: bool, Kick: () }
    states { Dark, Bright for 1.0 }
    internal {
        Bright -> Dark;
        Bright -> Bright if self.presses > 1; //~ earlier transitions leave nothing to this one
    }
    external {
        Dark -> Bright on Press(_hard);
        Dark on Press(false); //~ earlier transitions leave nothing to this one
        _ on _;
        Bright -> Dark on Kick; //~ earlier transitions leave nothing to this one
    }
}

fn main() {}
