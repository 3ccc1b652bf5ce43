//! The cases of the folder `conformance`, which the build script writes as `coupled!` source.

use std::collections::BTreeMap;

use devs_core::Formalism;
use devs_core::prelude::*;
use serde::Deserialize;

use crate::probe::{In, Manner, Out, Probe};

include!(concat!(env!("OUT_DIR"), "/conformance.rs"));

struct Seeds {
    next: u64,
    manner: Manner,
}

impl Seeds {
    fn new(seed: u64, formalism: &str) -> Self {
        Self { next: seed * 1000, manner: if formalism == "classic" { Manner::Classic } else { Manner::Parallel } }
    }
}

/// By path: the counts of transitions, and the hash.
type Probes = BTreeMap<String, (u64, u64, u64, String)>;

trait Case {
    fn build(seeds: &mut Seeds) -> Self;
    fn list(&self, path: &str, probes: &mut Probes);
}

impl Case for Probe {
    fn build(seeds: &mut Seeds) -> Self {
        seeds.next += 1;
        Self::new(seeds.next - 1, seeds.manner)
    }

    fn list(&self, path: &str, probes: &mut Probes) {
        let [internal, external, confluent] = self.counts;
        probes.insert(path[1..].into(), (internal, external, confluent, format!("{:016x}", self.hash)));
    }
}

impl<M: Case, const N: usize> Case for [M; N] {
    fn build(seeds: &mut Seeds) -> Self {
        std::array::from_fn(|_| M::build(seeds))
    }

    fn list(&self, path: &str, probes: &mut Probes) {
        self.iter().enumerate().for_each(|(index, element)| element.list(&format!("{path}[{index}]"), probes));
    }
}

#[derive(Deserialize)]
struct Expected {
    outputs: Vec<(f64, String, u64)>,
    atomics: Probes,
}

fn check<M: Case + Model<Output = Out, Time = f64>, F: Formalism<M>>(mut sim: Simulator<M, F>, until: f64, json: &str) {
    let (mut outputs, mut probes) = (Vec::new(), Probes::new());
    sim.run_with(..until, |time, output| outputs.push((time, output))).unwrap();
    sim.model().list("", &mut probes);
    compare(outputs, &probes, F::NAME == "parallel", json);
}

fn compare(mut outputs: Vec<(f64, Out)>, probes: &Probes, sorted: bool, json: &str) {
    let expected: Expected = serde_json::from_str(json).unwrap();
    if sorted {
        outputs.sort_by(|a, b| a.partial_cmp(b).unwrap());
    }
    let spelled = |(time, output @ (Out::X(value) | Out::Y(value))): (f64, Out)| (time, output.port().into(), value);
    assert_eq!(outputs.into_iter().map(spelled).collect::<Vec<_>>(), expected.outputs);
    assert_eq!(*probes, expected.atomics);
}
