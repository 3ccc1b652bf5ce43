use devs_core::prelude::*;
use parts::{Job, Server, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(input(In: Job), pasive)] //~ did you mean `inputs`? //~ did you mean `passive`?
#[devs(colour = "red")] //~ `colour` is not an attribute of an atomic
struct Bin {
    #[devs(statistics)] //~ did you mean `statistic`?
    count: Counter,
}
stub!(External for Bin);

coupled! {
    #[devs(allow(feedbak))] //~ did you mean `feedback`?
    #[devs(random)] //~ `random` is not an attribute of a coupled model
    struct Shop {
        #[devs(paramter)] //~ did you mean `parameter`?
        width: usize,
        server: Server,
        bin: Bin,
    }
    couplings { server.Done -> server.In, bin.In; }
    select {}
}

simulate!(Shop, classic);

fn main() {}
