//! Bounds, inputs, steps and stops: what users of other simulators have tripped on.

use devs_core::Error;
use devs_core::prelude::*;

use crate::scripted::{Actor, ActorInput::In, ActorOutput::Out, Relay, under_both};

fn clock() -> Actor {
    Actor::new(Next::After(1.0))
}

coupled! {
    struct Pair {
        first: Actor,
        second: Actor,
    }
    couplings {
        first.Out -> second.In;
    }
    select { first, second }
}

under_both! {
    fn an_event_at_the_bound_runs_only_if_the_bound_is_included() {
        let mut sim = Simulator::builder(clock()).build::<F>().unwrap();
        assert_eq!((sim.run(..3.0), sim.now(), sim.model().fired), (Ok(Stop::Horizon), 3.0, 2));
        assert_eq!((sim.run(..3.0), sim.next_time(), sim.model().fired), (Ok(Stop::Horizon), Some(3.0), 2));
        assert_eq!((sim.run(..=3.0), sim.now(), sim.model().fired), (Ok(Stop::Horizon), 3.0, 3));
        assert_eq!((sim.run(..=3.0), sim.run(..3.0), sim.model().fired), (Ok(Stop::Horizon), Ok(Stop::Horizon), 3));
    }

    fn so_does_an_input_at_the_bound() {
        let mut sim = Simulator::builder(Actor::new(Next::Never)).build::<F>().unwrap();
        sim.inject(3.0, In(0)).unwrap();
        assert_eq!((sim.run(..3.0), sim.transitions()), (Ok(Stop::Horizon), 0));
        assert_eq!((sim.run(..=3.0), sim.transitions()), (Ok(Stop::Horizon), 1));
    }

    fn so_does_an_event_at_the_start() {
        let mut sim = Simulator::builder(Actor::once(0.0)).build::<F>().unwrap();
        assert_eq!((sim.run(..0.0), sim.transitions()), (Ok(Stop::Horizon), 0));
        assert_eq!((sim.run(..=0.0), sim.transitions()), (Ok(Stop::Horizon), 1));
    }

    fn a_bounded_run_ends_at_its_bound_and_an_unbounded_one_at_its_last_event() {
        let mut sim = Simulator::builder(Actor::once(2.0)).build::<F>().unwrap();
        assert_eq!((sim.run(..), sim.now(), sim.next_time()), (Ok(Stop::Passive), 2.0, None));
        assert_eq!((sim.run(..=f64::INFINITY), sim.now()), (Ok(Stop::Passive), 2.0));
        assert_eq!((sim.run(..7.0), sim.now()), (Ok(Stop::Horizon), 7.0));
        assert_eq!((sim.step(), sim.now()), (Ok(None), 7.0));
    }

    fn inputs_do_not_move_a_deadline_by_one_bit() {
        let deadline = 0.1 + 0.2 + 1000.0 / 3.0;
        let mut sim = Simulator::builder(Actor::once(deadline)).build::<F>().unwrap();
        (1..1000).for_each(|n| sim.inject(f64::from(n) / 3.1, In(n)).unwrap());
        let mut outputs = Vec::new();
        sim.run_with(.., |time, output| outputs.push((time.to_bits(), output))).unwrap();
        assert_eq!(outputs, [(deadline.to_bits(), Out(0))]);
    }

    fn inputs_arrive_by_time_and_then_in_the_order_of_injection() {
        let mut sim = Simulator::builder(devs_models::Sink::keeping()).build::<F>().unwrap();
        for (time, value) in [(3.0, 'e'), (1.0, 'a'), (2.0, 'b'), (3.0, 'f'), (2.0, 'c'), (2.0, 'd')] {
            sim.inject(time, devs_models::SinkInput::In(value)).unwrap();
        }
        assert_eq!(sim.next_time(), Some(1.0));
        sim.run(..).unwrap();
        assert_eq!(sim.model().messages(), [(1.0, 'a'), (2.0, 'b'), (2.0, 'c'), (2.0, 'd'), (3.0, 'e'), (3.0, 'f')]);
    }

    fn an_input_may_come_before_the_next_event_that_a_run_has_looked_at() {
        let mut sim = Simulator::builder(Relay::new(1.0)).build::<F>().unwrap();
        let input = devs_models::DelayInput::In;
        sim.inject(100.0, input(2)).unwrap();
        sim.run(..5.0).unwrap();
        sim.inject(5.0, input(0)).unwrap();
        sim.run(..5.5).unwrap();
        sim.inject(5.75, input(1)).unwrap();
        let mut times = Vec::new();
        sim.run_with(.., |time, _| times.push(time)).unwrap();
        assert_eq!(times, [6.0, 6.75, 101.0]);
    }

    fn a_slip_of_the_caller_names_both_times_and_changes_nothing() {
        let mut sim = Simulator::builder(clock()).build::<F>().unwrap();
        sim.run(..2.5).unwrap();
        for (time, text) in [(1.5, "1.5"), (f64::NAN, "NaN"), (f64::NEG_INFINITY, "-inf")] {
            let input = sim.inject(time, In(0)).unwrap_err();
            assert!(matches!(&input, Error::Input { time, now, .. } if time == text && now == "2.5"), "{input}");
            for bound in [sim.run(..time).unwrap_err(), sim.run(..=time).unwrap_err()] {
                assert!(matches!(&bound, Error::Bound { time, now, .. } if time == text && now == "2.5"), "{bound}");
                assert!([&input, &bound].iter().all(|it| it.to_string().contains(&format!("{text} when the time is 2.5"))));
            }
        }
        assert!(matches!(sim.inject(f64::INFINITY, In(0)), Err(Error::Input { .. })));
        assert_eq!((sim.now(), sim.run(..=4.0)), (2.5, Ok(Stop::Horizon)));
        assert_eq!(sim.model().names(), ["internal"; 4]);
    }

    fn a_run_cannot_start_at_a_time_that_is_not_finite() {
        for start in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            assert!(matches!(Simulator::builder(clock()).start_at(start).build::<F>(), Err(Error::Start { .. })));
        }
    }

    fn a_run_can_start_before_zero_and_cross_it() {
        let mut sim = Simulator::builder(clock()).start_at(-2.0).build::<F>().unwrap();
        let mut times = Vec::new();
        sim.run_with(..=1.0, |time, _| times.push(time)).unwrap();
        assert_eq!(times, [-1.0, 0.0, 1.0]);
    }

    fn a_stop_ends_the_run_after_its_step_and_the_run_can_go_on() {
        let second = Actor { on_external: |_, cx| if cx.now() == 2.0 { cx.stop() }, ..Actor::new(Next::Never) };
        let mut sim = Simulator::builder(Pair { first: clock(), second }).build::<F>().unwrap();
        assert_eq!((sim.run(..10.0), sim.now(), sim.model().first.fired), (Ok(Stop::Requested), 2.0, 2));
        assert_eq!((sim.run(..10.0), sim.now(), sim.model().first.fired), (Ok(Stop::Horizon), 10.0, 9));
    }

    fn a_stop_in_the_last_event_or_at_the_start_is_reported() {
        let actor = Actor { on_start: |_, cx| cx.stop(), on_internal: |_, cx| cx.stop(), ..clock() };
        let mut sim = Simulator::builder(actor).build::<F>().unwrap();
        assert_eq!((sim.run(..=1.0), sim.now()), (Ok(Stop::Requested), 0.0));
        assert_eq!((sim.run(..=1.0), sim.now()), (Ok(Stop::Requested), 1.0));
        assert_eq!(sim.run(..=1.0), Ok(Stop::Horizon));
    }

    fn a_step_tells_of_a_stop() {
        let actor = Actor { on_internal: |it, cx| if it.fired == 2 { cx.stop() }, ..clock() };
        let mut sim = Simulator::builder(actor).build::<F>().unwrap();
        let steps = [(); 3].map(|()| (sim.step().unwrap(), sim.stop_requested()));
        assert_eq!(steps, [(Some(1.0), false), (Some(2.0), true), (Some(3.0), false)]);
    }

    fn finish_runs_once_and_ends_the_run() {
        let mut sim = Simulator::builder(clock()).build::<F>().unwrap();
        assert_eq!((sim.finish(), sim.finish()), (Ok(()), Ok(())));
        assert_eq!((sim.run(..1.0), sim.step()), (Err(Error::Finished), Err(Error::Finished)));
        assert_eq!(sim.inject(1.0, In(0)), Err(Error::Finished));
        assert_eq!(sim.into_model().names(), ["finish"]);
    }

    fn a_simulator_can_move_to_another_thread() {
        let mut sim = Simulator::builder(Pair { first: clock(), second: clock() }).build::<F>().unwrap();
        sim.run(..=2.0).unwrap();
        let fired = std::thread::spawn(move || sim.run(..=5.0).map(|_| sim.model().first.fired));
        assert_eq!(fired.join().unwrap(), Ok(5));
    }
}

#[test]
fn under_classic_an_input_goes_before_the_event_of_its_time_and_is_a_step_of_its_own() {
    let mut sim = Simulator::classic(Actor::once(1.0)).unwrap();
    (0..2).for_each(|value| sim.inject(1.0, In(value)).unwrap());
    for done in 1..=3 {
        assert_eq!((sim.step(), sim.model().calls.len()), (Ok(Some(1.0)), done));
    }
    assert_eq!(sim.model().names(), ["external", "external", "internal"]);
}

#[test]
fn under_classic_an_input_can_cancel_the_event_of_its_time_but_not_under_parallel() {
    let pair = || Pair {
        first: Actor::once(1.0),
        second: Actor { on_external: |it, _| it.next = Next::Never, ..Actor::once(1.0) },
    };
    assert_eq!(crate::scripted::settled::<devs_core::Classic, _>(pair()).second.names(), ["external"]);
    assert_eq!(crate::scripted::settled::<devs_core::Parallel, _>(pair()).second.names(), ["internal", "external"]);
}

#[test]
fn under_classic_a_stop_leaves_the_other_events_of_its_instant() {
    let first = Actor { on_internal: |_, cx| cx.stop(), ..clock() };
    let mut sim = Simulator::classic(Pair { first, second: Actor::once(1.0) }).unwrap();
    assert_eq!((sim.run(..), sim.model().second.fired, sim.next_time()), (Ok(Stop::Requested), 0, Some(1.0)));
}
