//! A ring of atomics that pass tokens on.

use std::process::ExitCode;

use devs_examples::ring::Ring;
use devs_run::App;

fn main() -> ExitCode {
    App::classic(Ring::new).until(1_000.0).main()
}
