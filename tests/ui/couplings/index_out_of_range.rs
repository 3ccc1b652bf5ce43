use devs_core::prelude::*;
use parts::{Server, Sink, Source, simulate};

const TILLS: usize = 4;

coupled! {
    struct Shop { source: Source, row: [Server; 3], tills: [Sink; TILLS], line: Vec<Sink> }
    couplings {
        source.Out -> row[3].In; //~ `row[3]` is out of range, as the length of `row` is 3
        row[0].Done -> tills[TILLS].In; //~ `tills[TILLS]` is out of range
        row[1].Done -> tills[4].In; //~ `tills[4]` is out of range
        row[2].Done -> line[-1].In; //~ `line[-1]` is out of range
    }
}

simulate!(Shop);

fn main() {}
