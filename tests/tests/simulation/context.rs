//! What `Context` tells a transition, and the provided methods of `External`.

use devs_core::Cause;
use devs_core::prelude::*;

use crate::scripted::{Actor, ActorInput::In, fault, under_both};

const INF: f64 = f64::INFINITY;

under_both! {
    fn each_call_finds_its_times() {
        let actor = Actor { on_external: |it, cx| it.next = Next::After(cx.remaining()), ..Actor::new(Next::After(5.0)) };
        let mut sim = Simulator::builder(actor).start_at(10.0).build::<F>().unwrap();
        sim.inject(12.0, In(0)).unwrap();
        sim.run(..16.0).unwrap();
        sim.finish().unwrap();
        assert_eq!(sim.model().calls, [
            ("external", [12.0, 2.0, 3.0, 15.0]),
            ("internal", [15.0, 3.0, 0.0, 15.0]),
            ("finish", [16.0, 1.0, 2.0, 18.0]),
        ]);
    }

    fn without_an_event_remaining_and_due_are_infinite() {
        for next in [Next::Never, Next::After(INF), Next::At(INF)] {
            let mut sim = Simulator::builder(Actor::new(next)).build::<F>().unwrap();
            sim.inject(2.0, In(0)).unwrap();
            assert_eq!(sim.run(..), Ok(Stop::Passive));
            assert_eq!(sim.model().calls, [("external", [2.0, 2.0, INF, INF])]);
        }
    }

    fn after_counts_from_the_latest_transition() {
        let mut sim = Simulator::builder(Actor::new(Next::After(5.0))).build::<F>().unwrap();
        sim.inject(4.0, In(0)).unwrap();
        sim.step().unwrap();
        assert_eq!(sim.next_time(), Some(9.0));
    }

    fn start_runs_before_the_first_time_advance() {
        let actor = Actor { on_start: |it, cx| it.next = Next::At(cx.now() + 1.0), ..Actor::new(Next::After(-1.0)) };
        assert_eq!(Simulator::builder(actor).start_at(-3.0).build::<F>().unwrap().next_time(), Some(-2.0));
    }

    fn an_initial_elapsed_time_shortens_the_first_advance() {
        let actor = |next| Actor { on_start: |_, cx| cx.set_elapsed(2.0), ..Actor::new(next) };
        let first_call = |next| {
            let mut sim = Simulator::builder(actor(next)).start_at(10.0).build::<F>().unwrap();
            sim.step().unwrap();
            sim.model().calls[0].1
        };
        assert_eq!(first_call(Next::After(5.0)), [13.0, 5.0, 0.0, 13.0]);
        assert_eq!(first_call(Next::After(2.0)), [10.0, 2.0, 0.0, 10.0]);
        assert_eq!(first_call(Next::At(11.0)), [11.0, 3.0, 0.0, 11.0]);
    }

    fn a_bad_initial_elapsed_time_is_a_fault() {
        let refused = |next, on_start| {
            let fault = fault(Simulator::builder(Actor { on_start, ..Actor::new(next) }).build::<F>());
            assert_eq!(fault.cause(), Cause::InitialElapsed);
            fault.value().to_owned()
        };
        assert_eq!(refused(Next::After(5.0), |_, cx| cx.set_elapsed(5.5)), "5.5");
        assert_eq!(refused(Next::Now, |_, cx| cx.set_elapsed(1.0)), "1");
        assert_eq!(refused(Next::Never, |_, cx| cx.set_elapsed(-1.0)), "-1");
        assert_eq!(refused(Next::Never, |_, cx| cx.set_elapsed(INF)), "inf");
        assert_eq!(refused(Next::Never, |_, cx| cx.set_elapsed(f64::NAN)), "NaN");
    }

    fn set_elapsed_belongs_to_start() {
        let actor = Actor { on_internal: |_, cx| cx.set_elapsed(0.5), ..Actor::new(Next::After(1.0)) };
        let fault = fault(Simulator::builder(actor).build::<F>().unwrap().run(..));
        assert_eq!((fault.cause(), fault.time(), fault.value()), (Cause::ElapsedOutsideStart, 1.0, "0.5"));
    }
}

#[test]
fn each_input_of_a_bag_finds_the_state_that_the_one_before_left() {
    let actor = Actor { on_external: |it, _| it.next = Next::After(7.0), ..Actor::new(Next::After(5.0)) };
    let mut sim = Simulator::parallel(actor).unwrap();
    (0..2).for_each(|value| sim.inject(2.0, In(value)).unwrap());
    sim.step().unwrap();
    assert_eq!(sim.model().calls, [("external", [2.0, 2.0, 3.0, 5.0]), ("external", [2.0, 0.0, 7.0, 9.0])]);
    assert_eq!(sim.transitions(), 1);
}

#[test]
fn the_confluent_transition_is_internal_and_then_external() {
    let actor = Actor { on_internal: |it, _| it.next = Next::After(3.0), ..Actor::new(Next::After(5.0)) };
    let mut sim = Simulator::parallel(actor).unwrap();
    sim.inject(5.0, In(0)).unwrap();
    sim.step().unwrap();
    assert_eq!(sim.model().calls, [("internal", [5.0, 5.0, 0.0, 5.0]), ("external", [5.0, 0.0, 3.0, 8.0])]);
    assert_eq!(sim.transitions(), 1);
}

/// Reads only the first input of each bag.
#[derive(Debug, Default, Atomic)]
#[devs(inputs(In: u32), passive)]
struct Hasty(Vec<u32>);

impl External for Hasty {
    fn external(&mut self, _: &mut Context<Self>, HastyInput::In(value): Self::Input) {
        self.0.push(value);
    }

    fn external_bag(&mut self, cx: &mut Context<Self>, mut bag: impl Iterator<Item = Self::Input>) {
        self.external(cx, bag.next().unwrap());
    }
}

#[test]
fn what_is_left_in_a_bag_is_dropped_and_classic_has_no_bags() {
    let inputs = [(1.0, 1), (1.0, 2), (1.0, 3), (2.0, 4), (2.0, 5)];
    let mut parallel = Simulator::parallel(Hasty::default()).unwrap();
    let mut classic = Simulator::classic(Hasty::default()).unwrap();
    for (time, value) in inputs {
        parallel.inject(time, HastyInput::In(value)).unwrap();
        classic.inject(time, HastyInput::In(value)).unwrap();
    }
    assert_eq!((parallel.run(..), classic.run(..)), (Ok(Stop::Passive), Ok(Stop::Passive)));
    assert_eq!(parallel.model().0, [1, 4]);
    assert_eq!(classic.model().0, [1, 2, 3, 4, 5]);
}
