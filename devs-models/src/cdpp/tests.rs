use devs_core::prelude::*;

use super::*;

/// Draws values as it starts.
#[derive(Debug, Atomic)]
#[devs(passive, start = Self::fill)]
struct Sample(Distribution, Vec<f64>);

impl Sample {
    fn fill(&mut self, cx: &mut Context<Self>) {
        self.1 = (0..5_000).map(|_| self.0.draw(cx)).collect();
    }
}

/// The values are those of RANDLIB, the C library in CD++. One draw too many or too few would change the last.
#[test]
fn the_first_and_the_5000th_value_are_those_of_cdpp() {
    let (poisson, chi) = (|mean| Distribution::Poisson { mean }, |degrees| Distribution::ChiSquared { degrees });
    for (distribution, expected) in [
        (Distribution::Normal { mean: 3.0, deviation: 1.0 }, [2.987_795_35, 2.108_214_14]),
        (Distribution::Exponential { mean: 10.0 }, [0.410_019_159, 16.023_981_1]),
        (poisson(3.0), [3.0, 2.0]),
        (poisson(10.0), [9.0, 9.0]),
        (poisson(47.5), [47.0, 38.0]),
        (chi(1.0), [0.759_507_775, 0.212_479_383]),
        (chi(2.0), [0.982_814_491, 1.785_740_02]),
        (chi(5.0), [3.965_554_48, 10.213_706]),
        (chi(12.0), [10.942_830_1, 6.193_061_83]),
        (chi(40.0), [38.892_284_4, 36.239_551_5]),
    ] {
        let Sample(_, values) = Simulator::classic(Sample(distribution, Vec::new())).unwrap().into_model();
        assert_eq!(
            [values[0], values[4_999]].map(|it| it as f32),
            expected.map(|it: f64| it as f32),
            "{distribution:?}"
        );
    }
}

#[test]
fn a_parameter_out_of_range_is_a_fault() {
    let error = Simulator::classic(Sample(Distribution::Poisson { mean: f32::NAN }, Vec::new())).unwrap_err();
    assert!(error.to_string().contains("out of range"), "{error}");
}

/// What a model sends, as milliseconds and `Debug` text, or else its fault.
fn run<M: Model<Time = Millis> + devs_core::HasSelect>(
    model: M,
    inputs: impl IntoIterator<Item = (i64, M::Input)>,
) -> Result<String, String> {
    let (mut sim, mut sent) = (Simulator::classic(model).unwrap(), Vec::new());
    inputs.into_iter().for_each(|(time, input)| sim.inject(Millis::new(time), input).unwrap());
    let run = sim.run_with(..=Millis::new(20_000), |time, output| sent.push(format!("{} {output:?}", time.count())));
    run.map(|_| sent.join(", ")).map_err(|error| error.to_string())
}

#[test]
fn a_queue_keeps_its_head_until_done() {
    use QueueInput::{Done, In};
    let inputs = [(0, In(7.0)), (500, In(8.0)), (4_000, Done(0.0)), (6_000, Done(0.0)), (7_000, In(9.0))];
    assert_eq!(run(Queue::new(1.0), inputs).unwrap(), "1000 Out(7.0), 5000 Out(8.0), 8000 Out(9.0)");
    assert_eq!(run(Queue::new(1.0), [(0, In(7.0)), (500, Done(0.0))]).unwrap(), "");
    assert!(run(Queue::new(1.0), [(0, Done(0.0))]).unwrap_err().contains("empty queue"));
}

#[test]
fn a_resumed_queue_takes_the_time_that_had_elapsed() {
    use QueueInput::{In, Stop};
    let inputs = [(0, In(7.0)), (300, Stop(1.0)), (5_000, Stop(0.0))];
    assert_eq!(run(Queue::new(1.0), inputs).unwrap(), "5300 Out(7.0)");
}

#[test]
fn a_queue_can_be_exported() {
    let description = Simulator::classic(Queue::new(1.0)).unwrap().description();
    let devs_core::description::Body::Atomic(body) = &description.models[0].body else { panic!("not an atomic") };
    assert!(body.graph.as_ref().unwrap().is_portable());
}

#[test]
fn a_generator_stops_and_a_cpu_drops_the_job_in_hand() {
    let every = |value| Distribution::Constant { value };
    let stopped = run(Generator::new(every(-2.0)), [(4_000, GeneratorInput::Stop(0.0))]);
    assert_eq!(stopped.unwrap(), "0 Out(0.0), 2000 Out(1.0)");
    let inputs = [(0, CpuInput::In(1.0)), (1_000, CpuInput::In(2.9))];
    assert_eq!(run(Cpu::new(every(1.5)), inputs).unwrap(), "2500 Out(2.0)");
}

#[test]
fn a_transducer_averages_since_the_start() {
    use TransducerInput::{Arrived, Solved};
    let inputs = [(0, Arrived(1.0)), (2_000, Arrived(2.0)), (4_000, Solved(1.0))];
    let expected = "8000 Throughput(0.25), 8000 CpuUsage(1.25), 16000 Throughput(0.125), 16000 CpuUsage(1.125)";
    assert_eq!(run(Transducer::new(8.0, 2.0), inputs).unwrap(), expected);
    assert!(run(Transducer::new(8.0, 2.0), [(0, Solved(1.0))]).unwrap_err().contains("had not arrived"));
    assert!(run(Transducer::new(8.0, 2.0), [(0, Arrived(1.0)), (0, Arrived(1.5))]).unwrap_err().contains("again"));
}
