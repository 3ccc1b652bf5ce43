use devs_core::prelude::*;
use parts::{Job, Server, Sink, Source, simulate};

coupled! {
    struct Shop { source: Source, row: Vec<Server>, sink: Sink }
    inputs { First: Job, Second: Job }
    couplings {
        source.Out -> row[|job| job.id].In; //~ expected `usize`, found `u32`
        self.First -> row[|job| job.server].In; //~ no field `server`
        self.Second -> sink[|_| 0].In; //~ `sink` is not an array
        row[|job| 0].Done -> sink.In; //~ a message can pick its target, but not its source
    }
}

simulate!(Shop);

fn main() {}
