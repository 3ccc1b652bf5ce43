//! Runs the dual cache.

use devs_core::{Error, Simulator};
use devs_examples::dual_cache::{DualCache, Params};

fn main() -> Result<(), Error> {
    let mut sim = Simulator::classic(DualCache::new(&Params::default()))?;
    sim.run(..100_000.0)?;
    println!("transitions: {}", sim.transitions());
    for statistic in sim.statistics() {
        println!("{}: {}", statistic.path, statistic.summary.value());
    }
    Ok(())
}
