//! A switch and two processors. Its jobs come from `--input examples/inputs/jobs.csv`.

use std::process::ExitCode;

use devs_examples::net_switch::NetSwitch;
use devs_run::App;

fn main() -> ExitCode {
    App::classic(NetSwitch::new).inputs().main()
}
