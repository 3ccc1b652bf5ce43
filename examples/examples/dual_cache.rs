//! The dual cache. Theory gives 0.086295 for `collector.response_time`.

use std::process::ExitCode;

use devs_examples::dual_cache::DualCache;
use devs_run::App;

fn main() -> ExitCode {
    App::classic(DualCache::new).until(100_000.0).checkpoints().main()
}
