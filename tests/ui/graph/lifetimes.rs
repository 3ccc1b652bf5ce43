use devs_core::prelude::*;

graph! {
    struct NoWayOut {}
    inputs { Press: () }
    states { Dark, Bright for 1.0 }
    external { _ -> Bright on Press; }
}

graph! {
    struct NoLifetime {}
    states { Dark }
    internal { Dark -> Dark; }
}

graph! {
    #[devs(passive)]
    struct NotPassive {}
    states { Bright for 1.0 }
    internal { Bright -> Bright; }
}

fn main() {}
