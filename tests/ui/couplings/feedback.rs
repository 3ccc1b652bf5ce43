use devs_core::prelude::*;
use parts::{Server, simulate};

coupled! {
    struct Shop { server: Server, row: [Server; 3], line: Vec<Server> }
    couplings {
        server.Done -> server.In; //~ `server` is coupled to itself
        row[_].Done -> row[_].In; //~ an element of `row` is coupled to itself
        row[1].Done -> row[1].Urgent; //~ an element of `row` is coupled to itself
        line[i].Done -> line[i].In; //~ an element of `line` is coupled to itself
    }
}

simulate!(Shop);

fn main() {}
