//! DEVStone: `--set kind=HOmod --set width=20 --set depth=20`.

use std::process::ExitCode;

use devs_examples::devstone::DevStone;
use devs_run::App;

fn main() -> ExitCode {
    App::parallel(DevStone::new).main()
}
