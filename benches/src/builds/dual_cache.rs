//! The dual cache and the hand-written scan, each as a least program with the model in its own crate.

use anyhow::Context;

use super::{Program, checkout};
use crate::ours::OURS;
use crate::{Case, Outcome, SEED, race};

const UNTIL: f64 = 100.0;

/// Ours, and then the scan.
pub fn programs() -> anyhow::Result<[Program; 2]> {
    let outcome = race::lap(&OURS, Case::DualCache { until: UNTIL }).map_err(anyhow::Error::msg)?.outcome;
    let Outcome::Responses(responses) = outcome else { unreachable!("the dual cache tallies responses") };
    let program = |name: &str, files| Program { name: name.into(), files, answer: responses.mean().to_string() };

    let model = without_serde(&example("mod.rs")?);
    let ours = format!(
        "pub mod model;

fn main() -> Result<(), devs_core::Error> {{
    let model = model::DualCache::new(&std::hint::black_box(model::Params::default()));
    let mut sim = devs_core::Simulator::builder(model).seed({SEED}).classic()?;
    sim.run(..{UNTIL:?})?;
    println!(\"{{}}\", sim.model().collector.response_time.mean());
    Ok(())
}}
"
    );
    let params = devs_examples::dual_cache::Params::default();
    let scan = format!(
        "mod earliest;
mod scan;

const CLIENTS: usize = {clients};

struct Params {{ query_rate: f64, client_rate: f64, hit: f64, remainder: f64, remainder_rate: f64, complete_rate: f64 }}

fn main() {{
    let mut model = scan::DualCache::new(&std::hint::black_box({params:?}), {SEED});
    model.run({UNTIL:?});
    println!(\"{{}}\", model.response_time().mean());
}}
",
        clients = devs_examples::dual_cache::CLIENTS
    );
    let atomics = without_serde(&example("atomics.rs")?);
    Ok([
        program("dual-cache", vec![("main.rs", ours), ("model/mod.rs", model), ("model/atomics.rs", atomics)]),
        program(
            "scan",
            vec![
                ("main.rs", scan),
                ("scan.rs", include_str!("../hand_written/scan.rs").into()),
                ("earliest.rs", include_str!("../hand_written/earliest.rs").into()),
            ],
        ),
    ])
}

/// A file of the example. It is read now and not included, so that this crate builds from its package.
fn example(file: &str) -> anyhow::Result<String> {
    let path = checkout().join("examples/src/dual_cache").join(file);
    std::fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
}

/// The example can be saved in a checkpoint. The scan cannot, so that is left out of the comparison.
fn without_serde(source: &str) -> String {
    ["use serde::{Deserialize, Serialize};", ", Serialize, Deserialize", "#[derive(Serialize, Deserialize)]"]
        .iter()
        .fold(source.into(), |source, text| source.replace(text, ""))
}
