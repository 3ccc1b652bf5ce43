use devs_core::prelude::*;
use parts::{Job, Server, Source, simulate};

coupled! {
    struct Shop { source: Source, server: Server }
    input { In: Job } //~ did you mean `inputs`?
    outputs(Out: Job) //~ `outputs` needs braces
    couplings { self.In -> server.In; }
    couplings { server.Done -> self.Out; } //~ there are two `couplings` blocks
    priorities { server, source } //~ `priorities` is not a block of a coupled model
}

simulate!(Shop, classic);

fn main() {}
