//! The shop as a command-line program.

use std::process::ExitCode;

use __crate__::shop::Shop;

fn main() -> ExitCode {
    devs_run::App::classic(Shop::new).until(1_000.0).main()
}
