use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

coupled! {
    struct Shop {
        #[devs(parameter)]
        width: usize,
        source: Source,
        row: Vec<Server>,
        sink: Sink,
    }
    couplings {
        width.Out -> sink.In; //~ `width` is a parameter, not a component
        row[i].Done -> row[i + self.widht].In; //~ did you mean `width`?
        row[i].Done -> sink.In if self.row[i].is_idle(); //~ a coupling can read only
        source.Out -> row[self.source.len()].In; //~ a coupling can read only
    }
}

simulate!(Shop);

fn main() {}
