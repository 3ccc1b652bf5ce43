use devs_core::prelude::*;
use parts::{Job, Sink, Source, simulate};

fn double(number: u32) -> u32 {
    2 * number
}

coupled! {
    struct Shop { source: Source, numbers: Sink<u64>, doubles: Sink<u32> }
    inputs { Second: Job, Third: Job, Fourth: Job, Fifth: Job }
    couplings {
        source.Out -> numbers.In via |job| job.id; //~ the `via` from `source.Out` gives `u32`, but `numbers.In` takes `u64`
        self.Second -> doubles.In via double; //~ type mismatch in function arguments
        self.Third -> doubles.In via |job| job.number; //~ no field `number`
        self.Fourth -> doubles.In via 7; //~ expected a `FnOnce(Job)` closure
        self.Fifth -> doubles.In via |job, _| 7; //~ is expected to take 1 argument
    }
}

simulate!(Shop);

fn main() {}
