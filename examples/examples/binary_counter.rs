//! A binary counter made of state graphs.

use std::process::ExitCode;

use devs_examples::graphs::binary_counter::BinaryCounter;
use devs_run::App;

fn main() -> ExitCode {
    App::classic(BinaryCounter::new).inputs().until(100.0).main()
}
