use devs_core::prelude::*;
use parts::{Job, Server, simulate};

coupled! {
    struct Shop { server: Server }
    inputs { In: Job }
    outputs { Out: Job }
    couplings {
        self.In -> self.Out; //~ the input `self.In` is coupled straight to the output `self.Out`
    }
}

simulate!(Shop);

fn main() {}
