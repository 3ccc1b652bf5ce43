//! A wrong run says when, where and why.

use std::panic::{AssertUnwindSafe, catch_unwind};

use devs_core::prelude::*;
use devs_core::{Cause, Error, Fault};
use devs_models::{Replay, Sink};

use crate::scripted::{Actor, ActorInput, Relay, fault, sending, sinks, under_both};

coupled! {
    struct Stage {
        actors: Vec<Actor>,
    }
    inputs { In: u32 }
    couplings {
        self.In -> actors[1].In;
    }
    select { actors }
}

coupled! {
    struct Theatre {
        clock: Actor,
        stage: Box<Stage>,
    }
    couplings {
        clock.Out -> stage.In;
    }
    select { stage, clock }
}

/// The actor is `stage.actors[1]`, and gets an input at time 3.
fn theatre(actor: Actor) -> Theatre {
    Theatre { clock: Actor::once(3.0), stage: Box::new(Stage { actors: vec![Actor::new(Next::Never), actor] }) }
}

fn facts(fault: &Fault) -> (f64, &str, Cause, &str) {
    (fault.time(), fault.path(), fault.cause(), fault.value())
}

const PATH: &str = "stage.actors[1]";

coupled! {
    struct Rally {
        serve: Replay<u32>,
        bystander: Actor,
        ping: Relay,
        pong: Relay,
    }
    couplings {
        serve.Out, pong.Out -> ping.In;
        ping.Out -> pong.In;
    }
    select { .. }
}

fn rally() -> Rally {
    Rally { serve: sending([0]), bystander: Actor::once(1.0), ping: Relay::new(0.0), pong: Relay::new(0.0) }
}

/// Fires this many times in one instant.
#[derive(Debug, Atomic)]
struct Countdown(u64);

impl Internal for Countdown {
    fn time_advance(&self) -> Next {
        if self.0 > 0 { Next::Now } else { Next::Never }
    }

    fn internal(&mut self, _: &mut Context<Self>) {
        self.0 -= 1;
    }
}

coupled! {
    struct Post {
        sender: Replay<usize>,
        boxes: Vec<Sink<usize>>,
    }
    inputs { In: usize }
    couplings {
        self.In, sender.Out -> boxes[|to| *to].In;
    }
    select {}
}

coupled! {
    struct Peers {
        peers: [Relay<usize>; 2],
    }
    inputs { In: usize }
    couplings {
        self.In -> peers[0].In;
        peers[_].Out -> peers[|to| *to].In;
    }
    select { peers }
}

under_both! {
    fn a_bad_first_schedule_is_a_fault_of_building() {
        for (next, cause, value) in [
            (Next::After(-1.0), Cause::TimeAdvance, "-1"),
            (Next::After(f64::NAN), Cause::TimeAdvance, "NaN"),
            (Next::After(f64::NEG_INFINITY), Cause::TimeAdvance, "-inf"),
            (Next::At(1.5), Cause::EventTime, "1.5"),
            (Next::At(f64::NAN), Cause::EventTime, "NaN"),
        ] {
            let fault = fault(Simulator::builder(theatre(Actor::new(next))).start_at(2.0).build::<F>());
            assert_eq!(facts(&fault), (2.0, PATH, cause, value));
        }
    }

    fn a_bad_later_schedule_is_a_fault_of_the_run() {
        let cases: [(crate::scripted::Act<f64>, _, _); 5] = [
            (|it, _| it.next = Next::After(-0.5), Cause::TimeAdvance, "-0.5"),
            (|it, _| it.next = Next::After(f64::NAN), Cause::TimeAdvance, "NaN"),
            // Added to the time, it would be lost in rounding.
            (|it, _| it.next = Next::After(-1e-20), Cause::TimeAdvance, "-0.00000000000000000001"),
            (|it, _| it.next = Next::At(1.0), Cause::EventTime, "1"),
            (|it, _| it.next = Next::At(f64::NAN), Cause::EventTime, "NaN"),
        ];
        for (act, cause, value) in cases {
            let run = |actor| fault(Simulator::builder(theatre(actor)).build::<F>().unwrap().run(..));
            assert_eq!(facts(&run(Actor { on_internal: act, ..Actor::once(2.0) })), (2.0, PATH, cause, value));
            assert_eq!(facts(&run(Actor { on_external: act, ..Actor::once(9.0) })), (3.0, PATH, cause, value));
        }
    }

    fn negative_zero_is_zero() {
        let mut sim = Simulator::builder(Actor { next: Next::After(-0.0), ..Actor::once(0.0) }).build::<F>().unwrap();
        assert_eq!((sim.step(), sim.step()), (Ok(Some(0.0)), Ok(None)));
    }

    fn a_model_can_fail_in_any_call() {
        let fail: crate::scripted::Act<f64> = |_, cx| cx.fail(format_args!("{} is too hot", 90));
        let life = |actor| {
            let mut sim = Simulator::builder(theatre(actor)).build::<F>()?;
            sim.run(..8.0)?;
            sim.finish()
        };
        for (actor, time) in [
            (Actor { on_start: fail, ..Actor::once(5.0) }, 0.0),
            (Actor { on_external: fail, ..Actor::once(5.0) }, 3.0),
            (Actor { on_internal: fail, ..Actor::once(5.0) }, 5.0),
            (Actor { on_finish: fail, ..Actor::once(5.0) }, 8.0),
        ] {
            let fault = fault(life(actor));
            assert_eq!(facts(&fault), (time, PATH, Cause::Failed, "90 is too hot"));
            assert_eq!(fault.to_string(), format!("at time {time}, `stage.actors[1]` failed: 90 is too hot"));
        }
    }

    fn after_a_fault_the_model_can_be_read_and_nothing_runs() {
        let actor = Actor { on_internal: |_, cx| cx.fail("no"), ..Actor::new(Next::After(1.0)) };
        let mut sim = Simulator::builder(actor).build::<F>().unwrap();
        let error = sim.run(..10.0).unwrap_err();
        assert_eq!(error.to_string(), "at time 1, `Actor` failed: no");
        assert_eq!(sim.run(..20.0), Err(error.clone()));
        assert_eq!(sim.step(), Err(error.clone()));
        assert_eq!(sim.inject(5.0, ActorInput::In(0)), Err(error.clone()));
        assert_eq!(sim.finish(), Err(error.clone()));
        assert_eq!(sim.fault().cloned().map(Error::Fault), Some(error));
        assert_eq!((sim.now(), sim.model().names()), (1.0, vec!["internal"]));
    }

    fn a_fault_wins_over_a_request_to_stop() {
        let actor = Actor { on_internal: |it, cx| (it.next, ()) = (Next::At(0.0), cx.stop()), ..Actor::once(1.0) };
        assert_eq!(fault(Simulator::builder(actor).build::<F>().unwrap().run(..)).cause(), Cause::EventTime);
    }

    fn a_loop_names_the_atomics_in_it_and_no_others() {
        for limit in [10, 11, 5000] {
            let fault = fault(Simulator::builder(rally()).loop_limit(limit).build::<F>().unwrap().run(..2.0));
            assert_eq!(facts(&fault), (1.0, "ping", Cause::Loop, &*limit.to_string()));
            assert_eq!(fault.atomics(), ["ping", "pong"]);
            assert!(fault.to_string().starts_with("at time 1, `ping` and `pong` kept firing"), "{fault}");
        }
    }

    fn a_loop_is_found_by_stepping_too() {
        let mut sim = Simulator::builder(rally()).loop_limit(20).build::<F>().unwrap();
        (0..20).for_each(|_| assert_eq!(sim.step(), Ok(Some(1.0))));
        assert_eq!(fault(sim.step()).atomics(), ["ping", "pong"]);
    }

    fn an_advance_too_small_to_move_the_clock_is_a_loop() {
        let builder = Simulator::builder(Actor::new(Next::After(1e-9))).start_at(1e12).loop_limit(100);
        assert_eq!(fault(builder.build::<F>().unwrap().run(..2e12)).cause(), Cause::Loop);
    }

    fn the_loop_limit_is_exact() {
        for limit in [1, 2, 7, 3000] {
            let run = |steps| Simulator::builder(Countdown(steps)).loop_limit(limit).build::<F>().unwrap().run(..);
            assert_eq!(run(limit), Ok(Stop::Passive));
            assert_eq!(fault(run(limit + 1)).cause(), Cause::Loop);
        }
    }

    fn the_loop_limit_counts_each_instant_apart() {
        let mut sim = Simulator::builder(Actor::new(Next::After(1.0))).loop_limit(1).build::<F>().unwrap();
        assert_eq!((sim.run(..=100.0), sim.model().fired), (Ok(Stop::Horizon), 100));
    }

    fn a_message_addressed_out_of_range_blames_its_sender() {
        let mut sim = Simulator::builder(Post { sender: sending([1, 2]), boxes: sinks(2) }).build::<F>().unwrap();
        let fault = fault(sim.run(..));
        assert_eq!(facts(&fault), (1.0, "sender", Cause::Address, "`boxes[2]`, but the length of `boxes` is 2"));
        assert_eq!(sim.model().boxes[1].received.count(), 1);
    }

    fn an_input_addressed_out_of_range_blames_the_root() {
        let mut sim = Simulator::builder(Post { sender: sending([]), boxes: sinks(0) }).build::<F>().unwrap();
        sim.inject(4.0, PostInput::In(0)).unwrap();
        assert_eq!(facts(&fault(sim.run(..))), (4.0, "", Cause::Address, "`boxes[0]`, but the length of `boxes` is 0"));
    }

    fn a_message_may_not_pick_its_own_sender() {
        let mut sim = Simulator::builder(Peers { peers: [1.0; 2].map(Relay::new) }).build::<F>().unwrap();
        sim.inject(0.0, PeersInput::In(1)).unwrap();
        let fault = fault(sim.run(..));
        assert_eq!((fault.time(), fault.path(), fault.cause()), (2.0, "peers[1]", Cause::Address));
        assert!(fault.value().contains("allow(feedback)"), "{fault}");
    }

    fn a_caught_panic_leaves_a_fault_that_names_the_atomic() {
        let actor = Actor { on_external: |_, _| panic!("as the test expects"), ..Actor::new(Next::Never) };
        let mut sim = Simulator::builder(theatre(actor)).build::<F>().unwrap();
        assert!(catch_unwind(AssertUnwindSafe(|| sim.run(..))).is_err());
        assert_eq!(facts(&fault(sim.run(..))), (3.0, PATH, Cause::Panic, ""));
    }
}

#[test]
fn by_default_ten_million_steps_in_an_instant_pass_and_an_endless_loop_does_not() {
    let mut sim = Simulator::classic(Countdown(u64::MAX)).unwrap();
    assert_eq!(fault(sim.run(..)).cause(), Cause::Loop);
    assert_eq!(sim.transitions(), 10_001_000);
}

#[test]
fn an_error_can_be_boxed_and_sent() {
    let error = Simulator::classic(Actor::new(Next::After(-1.0))).unwrap_err();
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().starts_with("at time 0, `Actor` gave the time advance -1"), "{boxed}");
}
