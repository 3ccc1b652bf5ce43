use devs_core::prelude::*;
use parts::{Sink, Source, simulate};

struct Settings;

struct Till;

coupled! {
    struct Shop {
        settings: Settings, //~ `Settings` is not a model
        tills: [Till; 2], //~ `Till` is not a model
        source: Source,
        sink: Sink<u8>,
    }
    couplings {
        source.Out -> tills[_].In;
        tills[_].Out -> sink.In;
        source.Out -> sink.In; //~ `source.Out` sends `Job`, but `sink.In` takes `u8`
    }
    select { source }
}

simulate!(Shop, classic);

fn main() {}
