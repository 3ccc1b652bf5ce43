//! The alternating bit protocol. With `--set packets=0`, it takes its requests from `--input`.

use std::process::ExitCode;

use devs_examples::abp::Abp;
use devs_run::App;

fn main() -> ExitCode {
    App::parallel(Abp::new).inputs().main()
}
