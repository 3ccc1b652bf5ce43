use devs_core::prelude::*;
use parts::{Job, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(inputs(In: Job), outputs(Out: Job))]
struct Timeless; //~ `Timeless` has no time advance
stub!(Emit, External for Timeless);

#[derive(Debug, Atomic)]
#[devs(inputs(In: Job), outputs(Out: Job))]
struct Mute; //~ `Mute` has outputs, but no output function
stub!(Internal, External for Mute);

#[derive(Debug, Atomic)]
#[devs(inputs(In: Job), outputs(Out: Job))]
struct Deaf; //~ `Deaf` has inputs, but no external transition
stub!(Internal, Emit for Deaf);

coupled! {
    struct Shop { timeless: Timeless, mute: Box<Mute>, deaf: [Deaf; 2] }
    couplings { timeless.Out -> mute.In; mute.Out -> deaf[_].In; }
    select { .. }
}

simulate!(Shop, classic);
simulate!(Timeless, classic);

fn main() {}
