use devs_core::prelude::*;
use parts::Unranked;

fn _run(model: Unranked) -> Result<(), devs_core::Error> {
    let mut simulator = Simulator::classic(model)?; //~ `Unranked` has no `select` block
    simulator.run(..)?;
    simulator.finish()
}

fn main() {}
