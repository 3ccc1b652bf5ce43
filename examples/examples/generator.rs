//! A generator, as a state graph.

use std::process::ExitCode;

use devs_examples::graphs::generator::{Generator, Params};
use devs_run::App;

fn main() -> ExitCode {
    App::classic(|params: &Params| Generator::new(params.period)).inputs().until(100.0).main()
}
