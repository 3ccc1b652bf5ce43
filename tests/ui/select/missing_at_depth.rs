use devs_core::prelude::*;
use parts::{Server, Source, Unranked};

coupled! {
    struct Floor<M: Model<Time = f64>> { rooms: Vec<M>, source: Source }
    select { .. }
}

coupled! {
    struct House { floors: [Floor<Unranked>; 2], attic: Option<Floor<Server>> }
    select { .. }
}

fn _run(house: House) -> Result<(), devs_core::Error> {
    let mut simulator = Simulator::builder(house).seed(7).classic()?; //~ `Unranked` has no `select` block
    simulator.run(..)?;
    simulator.finish()
}

fn main() {}
