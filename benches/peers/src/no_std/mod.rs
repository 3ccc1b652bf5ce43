//! xdevs-no-std: Parallel DEVS, with coordinators that a macro writes out for each coupled model.

#![expect(clippy::too_many_arguments, reason = "its macro gives `new` an argument for each component")]

mod devstone;
mod dual_cache;
mod ring;

use devs_benches::{Case, Contestant, Outcome, SetUp, ready};
// Its macro's code calls it by this name.
use xdevs_no_std as xdevs;
use xdevs_no_std::traits::{AbstractSimulator, Bag};

pub const PEER: Contestant = Contestant { shorten, ..Contestant::peer("xdevs-no-std", set_up) };

/// Each step visits every atomic, so a ring is run for 30 million visits.
fn shorten(case: Case) -> Case {
    match case {
        Case::Ring { nodes, until } => Case::Ring { nodes, until: until.min(3e7 / (nodes as f64).powi(2)) },
        _ => case,
    }
}

fn set_up(case: Case) -> SetUp {
    match case {
        Case::DualCache { until } => dual_cache::set_up(until),
        Case::DevStone { kind, width, depth } => devstone::set_up(kind, width, depth),
        Case::Ring { nodes, until } => ring::set_up(nodes, until),
        _ => Err(crate::NOT_WRITTEN),
    }
}

/// The steps of `Simulator::simulate_vt`, which would count the start of the atomics as part of the run.
fn start<M: AbstractSimulator + 'static>(mut model: Box<M>, until: f64, outcome: fn(Box<M>) -> Outcome) -> SetUp {
    let first = model.start(0.0);
    let first = if model.get_input().is_empty() { first } else { 0.0 };
    let run = move |model: &mut Box<M>| {
        let mut now = first;
        while now < until {
            model.lambda(now);
            now = model.delta(now);
        }
    };
    ready(model, run, outcome)
}
