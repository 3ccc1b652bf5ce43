//! Runs the Game of Life.

use devs_core::{Error, Simulator};
use devs_examples::life::{Life, Params};

fn main() -> Result<(), Error> {
    let mut sim = Simulator::parallel(Life::new(&Params::default()))?;
    sim.run(..=1103.0)?;
    println!("transitions: {}", sim.transitions());
    for statistic in sim.statistics() {
        println!("{}: {}", statistic.path, statistic.summary.value());
    }
    Ok(())
}
