use devs_core::prelude::*;
use parts::{Job, Server, simulate};

#[derive(Debug, Ports)]
enum Signals {
    Stop, //~ the port `Stop` must have exactly one payload
    Move(u32, u32), //~ the port `Move` must have exactly one payload
    Work(Job),
}

#[derive(Debug, Ports)]
struct Signal(Job); //~ `Signal` is not an enum

coupled! {
    struct Shop { server: Server }
    inputs = Signals;
    outputs = Signal;
    couplings {
        self.Work -> server.In;
    }
}

simulate!(Shop);

fn main() {}
