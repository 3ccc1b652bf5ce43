//! The queue: its order, its ties and its statistics.

use devs_core::prelude::*;
use devs_models::QueueInput::In;
use devs_models::QueueOutput::{Out, Rejected};
use devs_models::{Discipline, Distribution, Job, Queue, Source};

use crate::harness::{failure, run};

fn queue() -> Queue<u32, f64, f64> {
    Queue::new(3.0)
}

#[test]
fn two_jobs_in_one_bag_are_each_served_for_their_full_time() {
    let jobs = [(1.0, In(1)), (1.0, In(2))];
    assert_eq!(run(queue(), &jobs).0, [(4.0, Out(1)), (7.0, Out(2))]);
    assert_eq!(run(queue().servers(2), &jobs).0, [(4.0, Out(1)), (4.0, Out(2))]);
}

#[test]
fn so_is_a_job_that_comes_as_another_leaves() {
    assert_eq!(run(queue(), &[(0.0, In(1)), (3.0, In(2))]).0, [(3.0, Out(1)), (6.0, Out(2))]);
    let jobs = [(0.0, In(1)), (1.0, In(2)), (3.0, In(3)), (3.0, In(4))];
    assert_eq!(run(queue(), &jobs).0, [(3.0, Out(1)), (6.0, Out(2)), (9.0, Out(3)), (12.0, Out(4))]);
}

#[test]
fn a_full_queue_rejects_but_a_job_that_leaves_makes_room_in_the_same_instant() {
    let jobs = [(0.0, In(1)), (0.0, In(2)), (1.0, In(3)), (3.0, In(4)), (3.0, In(5))];
    let (outputs, queue) = run(queue().capacity(2), &jobs);
    assert_eq!(outputs, [(1.0, Rejected(3)), (3.0, Out(1)), (3.0, Rejected(5)), (6.0, Out(2)), (9.0, Out(4))]);
    assert_eq!((queue.served.count(), queue.rejected.count(), queue.jobs()), (3, 2, 0));
}

#[test]
fn no_time_no_server_and_no_room_all_work() {
    let jobs = [(1.0, In(1)), (1.0, In(2))];
    assert_eq!(run(Queue::new(0.0), &jobs).0, [(1.0, Out(1)), (1.0, Out(2))]);
    assert_eq!(run(queue().servers(0), &jobs).1.jobs(), 2);
    assert_eq!(run(queue().capacity(0), &jobs).0, [(1.0, Rejected(1)), (1.0, Rejected(2))]);
}

#[derive(Debug, Clone)]
struct ByTens;

impl Discipline<i64> for ByTens {
    fn priority(&self, job: &i64) -> i64 {
        if *job == i64::MIN { *job } else { job / 10 }
    }
}

#[test]
fn the_greatest_priority_goes_first_and_equals_keep_their_order() {
    let jobs = [1, i64::MIN, 12, 25, 11, -30, 21, 13].map(|job| (Millis::ZERO, In(job)));
    let (outputs, _) = run(Queue::with_discipline(Millis::new(20), ByTens), &jobs);
    let order = [1, 25, 21, 12, 11, 13, -30, i64::MIN];
    assert_eq!(outputs, (1..).zip(order).map(|(turn, job)| (Millis::new(20) * turn, Out(job))).collect::<Vec<_>>());
}

#[test]
fn the_statistics_are_those_worked_by_hand() {
    // Job 1 is served from 0 to 3, job 2 from 3 to 6, and job 3 from 6 to 9.
    let (_, queue) = run(queue(), &[(0.0, In(1)), (1.0, In(2)), (2.0, In(3))]);
    assert_eq!((queue.wait.mean(), queue.wait.max(), queue.sojourn.mean()), (2.0, 4.0, 5.0));
    assert_eq!((queue.length.mean(0.0, 12.0), queue.length.max(), queue.busy.mean(0.0, 12.0)), (0.5, 2.0, 0.75));
}

#[test]
fn a_negative_or_overflowing_service_time_is_a_fault() {
    let negative = failure(Queue::new(-1.0), &[(2.0, In(0))]);
    assert!(negative.starts_with("at time 2, ") && negative.contains("drew the service time -1"), "{negative}");
    let overflow = failure(Queue::new(Nanos::new(i64::MAX - 1)), &[(Nanos::new(5), In(0))]);
    assert!(overflow.contains("fit the time type"), "{overflow}");
}

coupled! {
    struct Exchange {
        calls: Source<Job>,
        lines: Queue<Job>,
    }
    couplings {
        calls.Out -> lines.In;
    }
}

#[test]
fn a_loss_system_blocks_as_erlangs_b_formula_says() {
    let calls = Source::new(Distribution::Exponential { rate: 2.0 }).limit(50_000);
    let lines = Queue::new(Distribution::Uniform { min: 0.0, max: 2.0 }).servers(3).capacity(3);
    let mut sim = Simulator::parallel(Exchange { calls, lines }).unwrap();
    sim.run(..).unwrap();
    let lines = &sim.model().lines;
    assert_eq!((lines.served.count() + lines.rejected.count(), lines.wait.max()), (50_000, 0.0));
    // With a load of 2 on 3 lines, B = (8/6) / (1 + 2 + 2 + 8/6), whatever the distribution of the calls' lengths.
    assert!((lines.rejected.count() as f64 / 50_000.0 - 4.0 / 19.0).abs() < 0.008);
}
