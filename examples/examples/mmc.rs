//! An M/M/c queue: `--replications 20 --warm-up 100` gives intervals to hold against Erlang's formula.

use std::process::ExitCode;

use devs_examples::mmc::Mmc;
use devs_run::App;

fn main() -> ExitCode {
    App::classic(Mmc::new).until(100_000.0).main()
}
