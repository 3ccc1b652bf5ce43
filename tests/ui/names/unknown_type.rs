use devs_core::prelude::*;
use parts::{Source, simulate};

coupled! {
    struct Shop {
        source: Source,
        server: Sevrer, //~ cannot find type `Sevrer`
    }
    inputs { In: Jbo } //~ cannot find type `Jbo`
    couplings { self.In, source.Out -> server.In; }
    select { .. }
}

simulate!(Shop, classic);

fn main() {}
