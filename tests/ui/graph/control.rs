use devs_core::prelude::*;

graph! {
    struct Light { due: f64 }
    inputs { Press: bool }
    states { Dark, Bright }
    external {
        Dark -> Bright on Press(hard) { if !hard { return; } }
        Bright on Press { self.state = LightState::Dark; }
    }
}

fn main() {}
