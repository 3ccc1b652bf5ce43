//! The Game of Life. The R-pentomino has 116 live cells in generation 1103.

use std::process::ExitCode;

use devs_examples::life::Life;
use devs_run::App;

fn main() -> ExitCode {
    App::parallel(Life::new).through(1103.0).main()
}
