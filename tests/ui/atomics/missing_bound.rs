use devs_core::prelude::*;
use parts::{Job, Source, simulate, stub};

#[derive(Debug, Atomic)]
#[devs(inputs(In: T), outputs(Out: T))]
struct Copier<T: Message>(T);
stub!([T: Message] Internal, External for Copier<T>);
stub!([T: Message + Clone] Emit for Copier<T>);

coupled! {
    struct Shop<T: Message, const N: usize> {
        source: Source<T>,
        copiers: [Copier<T>; N], //~ has outputs, but no output function
    }
    couplings { source.Out -> copiers[0].In; }
    select { .. }
}

simulate!(Shop<Job, 2>, classic);

fn main() {}
