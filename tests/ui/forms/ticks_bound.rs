use devs_core::prelude::*;
use parts::Timer;

fn _run(timer: Timer<Millis>) -> Result<Stop, devs_core::Error> {
    Simulator::classic(timer)?.run(..10.0) //~ cannot end a run
}

fn main() {}
