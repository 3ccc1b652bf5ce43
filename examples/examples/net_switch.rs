//! Runs NetSwitch.

use devs_core::{Error, Simulator};
use devs_examples::net_switch::{NetSwitch, Params};

fn main() -> Result<(), Error> {
    let mut sim = Simulator::classic(NetSwitch::new(&Params::default()))?;
    sim.run(..)?;
    println!("transitions: {}", sim.transitions());
    for statistic in sim.statistics() {
        println!("{}: {}", statistic.path, statistic.summary.value());
    }
    Ok(())
}
