//! A G/G/1 queue made of state graphs.

use std::process::ExitCode;

use devs_examples::graphs::gg1::Gg1;
use devs_run::App;

fn main() -> ExitCode {
    App::classic(Gg1::new).until(100.0).main()
}
