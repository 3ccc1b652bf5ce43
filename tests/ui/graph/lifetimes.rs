use devs_core::prelude::*;

graph! {
    struct NoWayOut {}
    inputs { Press: () }
    states { Dark, Bright for 1.0 } //~ `Bright` has a lifetime, but no way out when it ends
    external { _ -> Bright on Press; }
}

graph! {
    struct NoLifetime {}
    states { Dark }
    internal { Dark -> Dark; } //~ `Dark` is passive, so it has no internal transition
}

graph! {
    #[devs(passive)]
    struct NotPassive {}
    states { Bright for 1.0 } //~ `Bright` has a lifetime, but a passive model never fires
    internal { Bright -> Bright; }
}

fn main() {}
