use devs_core::prelude::*;
use parts::{Job, Source, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(inputs(In: T), outputs(Out: T))]
struct Timeless<T: Message>(T);
stub!([T: Message] Emit, External for Timeless<T>);

#[derive(Debug, Atomic)]
#[devs(inputs(In: T), outputs(Out: T))]
struct Mute<T: Message>(T);
stub!([T: Message] Internal, External for Mute<T>);

#[derive(Debug, Atomic)]
#[devs(inputs(In: T), outputs(Out: T))]
struct Deaf<T: Message>(T);
stub!([T: Message] Internal, Emit for Deaf<T>);

coupled! {
    struct Shop {
        timeless: Timeless<Job>, //~ `Timeless<Job>` has no time advance
        mute: Mute<Job>, //~ `Mute<Job>` has outputs, but no output function
    }
    couplings { timeless.Out -> mute.In; }
    select { .. }
}

coupled! {
    struct Generic<T: Message> {
        source: Source<T>,
        deaf: Deaf<T>, //~ `Deaf<T>` has inputs, but no external transition
    }
    couplings { source.Out -> deaf.In; }
    select { .. }
}

simulate!(Shop, classic);
simulate!(Generic<Job>, classic);

fn main() {}
