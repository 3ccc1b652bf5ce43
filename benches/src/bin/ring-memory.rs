//! Prints the kernel's bytes for each atomic of a ring: at their peak, and at the end of the run.
//!
//! It is a program of its own because the counting allocator would slow the contestants that allocate.

use anyhow::Context;
use devs_benches::SEED;
use devs_core::{Simulator, Stream};
use devs_examples::ring::{Params, Ring};

fn main() -> anyhow::Result<()> {
    let nodes = std::env::args().nth(1).and_then(|it| it.parse().ok()).context("usage: ring-memory NODES")?;
    // The model's state is allocated here, before the count begins.
    let model = Ring::new(&Params { nodes });
    let mut kept = None;
    let heap = allocation_counter::measure(|| {
        kept = Some(Simulator::builder(model).seed(SEED).classic().and_then(|mut sim| sim.run(..3.0).map(|_| sim)));
    });
    kept.transpose()?;
    let per_atomic = |bytes: f64| bytes / nodes as f64 - size_of::<Stream>() as f64;
    println!("{} {}", per_atomic(heap.bytes_max as f64), per_atomic(heap.bytes_current as f64));
    Ok(())
}
