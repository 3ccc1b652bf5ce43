//! What the program costs: the dual cache's binary, from its start to its exit, against a bare simulator.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use devs_core::Simulator;
use devs_examples::dual_cache::{DualCache, Params};

const PAIRS: usize = 21;

fn bare() {
    let mut sim = Simulator::classic(DualCache::new(black_box(&Params::default()))).unwrap();
    sim.run(..100_000.0).unwrap();
    black_box(sim.statistics());
}

fn program() {
    assert!(Command::new(env!("CARGO_BIN_EXE_dual-cache")).output().unwrap().status.success());
}

fn seconds(work: fn()) -> f64 {
    let began = Instant::now();
    work();
    began.elapsed().as_secs_f64()
}

fn main() {
    let pairs: Vec<[f64; 2]> = (0..PAIRS).map(|_| [seconds(bare), seconds(program)]).collect();
    let mut ratios: Vec<f64> = pairs.iter().map(|[bare, program]| program / bare).collect();
    ratios.sort_by(f64::total_cmp);
    let [bare, program] = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).fold(f64::INFINITY, f64::min));
    println!("program / bare simulator, median of {PAIRS} interleaved pairs: {:.3}", ratios[PAIRS / 2]);
    println!("fastest of each: {program:.3} s / {bare:.3} s = {:.3}", program / bare);
}
