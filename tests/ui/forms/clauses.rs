use devs_core::prelude::*;
use parts::{Job, Server, Sink, simulate};

coupled! {
    struct Shop { row: Vec<Server>, sinks: Vec<Sink> }
    inputs { First: Job, Second: Job, Third: Job, Fourth: Job, Fifth: Job }
    couplings {
        row[i].Done -> sinks[i].In if i; //~ expected `bool`, found `usize`
        self.First -> sinks[j].In for j in 3_usize; //~ `usize` is not an iterator
        self.Second -> sinks[j].In for j in [0.5, 1.5]; //~ expected `usize`
        self.Third -> sinks[position].In; //~ cannot find value `position`
        self.Fourth -> sinks[_].In if 1; //~ expected `bool`
        self.Fifth -> sinks["first"].In; //~ expected `usize`
    }
}

simulate!(Shop);

fn main() {}
