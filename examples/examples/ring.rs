//! Runs the ring.

use devs_core::{Error, Simulator};
use devs_examples::ring::{Ring, Params};

fn main() -> Result<(), Error> {
    let mut sim = Simulator::classic(Ring::new(&Params::default()))?;
    sim.run(..1000.0)?;
    println!("transitions: {}", sim.transitions());
    for statistic in sim.statistics() {
        println!("{}: {}", statistic.path, statistic.summary.value());
    }
    Ok(())
}
