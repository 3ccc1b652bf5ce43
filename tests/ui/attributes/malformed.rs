use devs_core::prelude::*;
use parts::{Job, Timer, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(time(Millis))] //~ `time` needs a value
#[devs(inputs, random = true)] //~ `inputs` needs a value //~ `random` takes no value
struct Clock;
stub!(External for Clock);

impl Internal for Clock {
    fn time_advance(&self) -> Next<Millis> {
        Next::Never
    }
    fn internal(&mut self, _: &mut Context<Self>) {}
}

#[derive(Debug, Atomic)]
#[devs(inputs(In: Job) outputs(Out: Job))] //~ a comma is missing before `outputs`
struct Relay;
stub!(Internal, Emit, External for Relay);

coupled! {
    #[devs(time, allow)] //~ `time` needs a value //~ `allow` needs a list
    struct Shop { timer: Timer<Millis> }
}

simulate!(Clock, classic);
simulate!(Relay, classic);
simulate!(Shop);

fn main() {}
