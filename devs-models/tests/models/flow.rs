//! Sources, replays, delays and sinks.

use devs_core::prelude::*;
use devs_models::{
    Delay, DelayInput, DelayOutput, Distribution, Draw, Job, Replay, ReplayOutput, Sink, SinkInput, Source,
    SourceOutput, TimingSink,
};

use crate::harness::{failure, run};

#[test]
fn a_source_numbers_and_stamps_its_messages() {
    let job = |number, created| (created, SourceOutput::Out(Job { number, created }));
    let (outputs, source) = run(Source::new(2.0).limit(3), &[]);
    assert_eq!((outputs, source.sent.count()), (vec![job(0, 2.0), job(1, 4.0), job(2, 6.0)], 3));
    assert_eq!(run(Source::new(2.0).limit(2).first_at(0.0), &[]).0, [job(0, 0.0), job(1, 2.0)]);
    assert_eq!(run(Source::<Job, _, _>::new(2.0).limit(0).first_at(0.0), &[]).0, []);
}

#[test]
fn a_source_starts_with_the_run_and_keeps_its_limit_through_a_warm_up() {
    let source: Source<u64, Millis> = Source::new(Distribution::Constant(0.0996)).limit(3);
    let mut sim = Simulator::builder(source).start_at(Millis::new(1000)).classic().unwrap();
    assert_eq!(sim.step(), Ok(Some(Millis::new(1100))));
    sim.reset_statistics();
    assert_eq!((sim.run(..), sim.now(), sim.model().sent.count()), (Ok(Stop::Passive), Millis::new(1300), 2));
}

#[test]
fn a_source_with_rate_zero_is_silent_and_one_with_a_bad_rate_fails() {
    let source = |rate| Source::<()>::new(Distribution::Exponential { rate });
    assert_eq!(run(source(0.0), &[]).0, []);
    assert!(failure(source(-1.0), &[]).contains("drew the gap NaN from Exponential { rate: -1.0 }"));
}

#[test]
fn a_replay_sorts_by_time_and_keeps_the_order_within_one() {
    let (outputs, replay) = run(Replay::new([(2.0, 'c'), (1.0, 'b'), (2.0, 'a'), (f64::INFINITY, 'z')]), &[]);
    assert_eq!(outputs, [(1.0, 'b'), (2.0, 'c'), (2.0, 'a')].map(|(time, it)| (time, ReplayOutput::Out(it))));
    assert_eq!(replay.remaining(), 1);
}

#[test]
fn a_replay_with_a_bad_time_fails_before_it_sends() {
    for (bad, text) in [(f64::NAN, "at NaN"), (-1.0, "at -1")] {
        let error = Simulator::classic(Replay::new([(1.0, 0), (bad, 1), (0.5, 2)])).unwrap_err();
        assert!(error.to_string().contains(text), "{error}");
    }
}

/// Gives these spans in turn.
#[derive(Debug, Clone)]
struct Listed(Vec<f64>);

impl Draw for Listed {
    fn draw(&mut self, _: &mut Stream) -> f64 {
        self.0.remove(0)
    }
}

#[test]
fn a_delay_holds_any_number_and_lets_them_overtake() {
    let inputs = [(0.0, 'a'), (0.0, 'b'), (1.0, 'c'), (4.0, 'd')].map(|(time, it)| (time, DelayInput::In(it)));
    let (outputs, delay) = run(Delay::new(Listed(vec![4.0, 1.0, 3.0, 0.0])), &inputs);
    assert_eq!(
        outputs,
        [(1.0, 'b'), (4.0, 'a'), (4.0, 'c'), (4.0, 'd')].map(|(time, it)| (time, DelayOutput::Out(it)))
    );
    assert_eq!((delay.held.mean(0.0, 4.0), delay.held.value()), (2.0, 0.0));
}

#[test]
fn sinks_count_keep_and_time() {
    let jobs = [0.0, 3.0].map(|created| Job { number: 0, created });
    let inputs = jobs.map(|job| (5.0, SinkInput::In(job)));
    let dropping = run(Sink::new(), &inputs).1;
    assert_eq!((dropping.received.count(), dropping.messages()), (2, &[][..]));
    assert_eq!(run(Sink::keeping(), &inputs).1.messages(), jobs.map(|job| (5.0, job)));
    assert_eq!(run(TimingSink::new(), &inputs).1.age.mean(), 3.5);
}
