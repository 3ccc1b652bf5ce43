//! Runs DEVStone.

use devs_core::{Error, Simulator};
use devs_examples::devstone::{DevStone, Params};

fn main() -> Result<(), Error> {
    let mut sim = Simulator::parallel(DevStone::new(&Params::default()))?;
    sim.run(..)?;
    println!("transitions: {}", sim.transitions());
    for statistic in sim.statistics() {
        println!("{}: {}", statistic.path, statistic.summary.value());
    }
    Ok(())
}
