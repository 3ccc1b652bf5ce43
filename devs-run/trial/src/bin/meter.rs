//! A program with every ability.

use std::process::ExitCode;

use devs_run_trial::meter::Meter;

fn main() -> ExitCode {
    devs_run::App::classic(Meter::new).until(5.0).version("1.2").inputs().checkpoints().main()
}
