//! Runs the alternating bit protocol.

use devs_core::{Error, Simulator};
use devs_examples::abp::{Abp, Params};

fn main() -> Result<(), Error> {
    let mut sim = Simulator::parallel(Abp::new(&Params::default()))?;
    sim.run(..)?;
    println!("transitions: {}", sim.transitions());
    for statistic in sim.statistics() {
        println!("{}: {}", statistic.path, statistic.summary.value());
    }
    Ok(())
}
