use devs_core::prelude::*;

graph! {
    struct Light { due: f64 } //~ a graph has a field `due` of its own
    inputs { Press: bool }
    states { Dark, Bright }
    external {
        Dark -> Bright on Press(hard) { if !hard { return; } } //~ `return` would skip the change of state
        Bright on Press { self.state = LightState::Dark; } //~ only the graph sets `state`
    }
}

fn main() {}
