//! Programs that simulate one model each, without a simulator.
//!
//! They take only `Stream` and `Tally` from the library, so that their results equal ours to the bit.

mod earliest;
pub mod heap;
pub mod scan;
pub mod tuned;

use devs_examples::dual_cache::{CLIENTS, Params};

use crate::{Case, Contestant, Outcome, SEED, ready};

/// The reference values, hidden from the optimiser as a user's parameters would be.
fn params() -> Params {
    std::hint::black_box(Params::default())
}

/// The dual cache of [`scan`].
pub const SCAN: Contestant = Contestant::new("scan", |case| {
    let Case::DualCache { until } = case else { return Err("it is only the dual cache") };
    ready(scan::DualCache::new(&params(), SEED), move |it| it.run(until), |it| Outcome::Responses(it.response_time()))
});

/// The dual cache of [`tuned`].
pub const TUNED: Contestant = Contestant::new("tuned", |case| {
    let Case::DualCache { until } = case else { return Err("it is only the dual cache") };
    ready(tuned::DualCache::new(&params(), SEED), move |it| it.run(until), |it| Outcome::Responses(it.response_time()))
});

/// The ring of [`heap`].
pub const HEAP: Contestant = Contestant::new("heap", |case| {
    let Case::Ring { nodes, until } = case else { return Err("it is only the ring") };
    ready(heap::Ring::new(nodes, SEED), move |it| it.run(until), |it| Outcome::of_ring(it.tokens()))
});
