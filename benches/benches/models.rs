//! The set-up and the run of each model, beside the other contestants that can run it.

use criterion::{BatchSize, Criterion, SamplingMode, criterion_group, criterion_main};
use devs_benches::Case;
use devs_benches::hand_written::{HEAP, SCAN, TUNED};
use devs_benches::ours::{OBSERVED, OURS, TWO_PORTS};

fn models(criterion: &mut Criterion) {
    for case in Case::models() {
        let rivals: &[_] = match case {
            Case::DualCache { .. } => &[SCAN, TUNED, OBSERVED],
            Case::Ring { .. } => &[HEAP],
            Case::Ports { .. } => &[TWO_PORTS],
            _ => &[],
        };
        let mut group = criterion.benchmark_group(case.to_string());
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        for contestant in [OURS].iter().chain(rivals) {
            let set_up = || (contestant.set_up)(case).expect("the contestant has the model");
            group.bench_function(format!("set-up/{}", contestant.name), |bencher| {
                bencher.iter_batched(|| (), |()| set_up(), BatchSize::PerIteration);
            });
            group.bench_function(format!("run/{}", contestant.name), |bencher| {
                bencher.iter_batched_ref(set_up, |ready| ready.run(), BatchSize::PerIteration);
            });
        }
        group.finish();
    }
}

criterion_group!(benches, models);
criterion_main!(benches);
