use devs_core::prelude::*;
use parts::{Job, Server, simulate};

#[derive(Debug, Atomic)]
#[devs(inputs(In), passive)] //~ the port `In` has no type
struct Bin(u32);

impl External for Bin {
    fn external(&mut self, _: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(job) = input;
        self.0 = job.id;
    }
}

coupled! {
    struct Shop { server: Server, bin: Bin }
    inputs { In: Job Urgent: Job } //~ a comma is missing before `Urgent`
    outputs { Out(Job), 7 } //~ the port `Out` //~ expected the name of a port
    couplings {
        self.In -> server.In;
        self.Urgent -> server.Urgent;
        server.Done -> bin.In, self.Out;
    }
}

simulate!(Shop);

fn main() {}
