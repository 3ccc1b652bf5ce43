//! Small atomics that do what a test tells them.

use devs_core::prelude::*;
use devs_core::{Error, Fault, Formalism};
use devs_models::{Delay, Replay, Sink};

pub type Act<T> = fn(&mut Actor<T>, &mut Context<Actor<T>>);

/// Runs given functions as its transitions. It sends the number of its earlier firings.
#[derive(Debug, Atomic)]
#[devs(inputs(In: u32), outputs(Out: u32), time = T, start = Self::start, finish = Self::finish)]
pub struct Actor<T: Time = f64> {
    pub next: Next<T>,
    pub on_start: Act<T>,
    pub on_internal: Act<T>,
    pub on_external: Act<T>,
    pub on_finish: Act<T>,
    pub fired: u32,
    /// Each call's name, with the now, elapsed, remaining and due that it found.
    pub calls: Vec<(&'static str, [T; 4])>,
}

impl<T: Time> Actor<T> {
    /// An actor whose time advance is always this.
    pub fn new(next: Next<T>) -> Self {
        let idle: Act<T> = |_, _| {};
        Self { next, on_start: idle, on_internal: idle, on_external: idle, on_finish: idle, fired: 0, calls: vec![] }
    }

    /// An actor that fires once.
    pub fn once(time: T) -> Self {
        Self { on_internal: |it, _| it.next = Next::Never, ..Self::new(Next::At(time)) }
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.calls.iter().map(|call| call.0).collect()
    }

    fn call(&mut self, name: &'static str, act: Act<T>, cx: &mut Context<Self>) {
        self.calls.push((name, [cx.now(), cx.elapsed(), cx.remaining(), cx.due()]));
        act(self, cx);
    }

    fn start(&mut self, cx: &mut Context<Self>) {
        (self.on_start)(self, cx);
    }

    fn finish(&mut self, cx: &mut Context<Self>) {
        self.call("finish", self.on_finish, cx);
    }
}

impl<T: Time> Internal for Actor<T> {
    fn time_advance(&self) -> Next<T> {
        self.next
    }

    fn internal(&mut self, cx: &mut Context<Self>) {
        self.fired += 1;
        self.call("internal", self.on_internal, cx);
    }
}

impl<T: Time> Emit for Actor<T> {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(self.fired));
    }
}

impl<T: Time> External for Actor<T> {
    fn external(&mut self, cx: &mut Context<Self>, _: Self::Input) {
        self.call("external", self.on_external, cx);
    }
}

/// Passes each message on after a fixed time.
pub type Relay<M = u32> = Delay<M, f64, f64>;

/// Sends these messages at time 1.
pub fn sending<M: Message>(messages: impl IntoIterator<Item = M>) -> Replay<M> {
    Replay::new(messages.into_iter().map(|message| (1.0, message)))
}

pub fn sinks<M: Message>(count: usize) -> Vec<Sink<M>> {
    (0..count).map(|_| Sink::keeping()).collect()
}

/// What a sink has got, without the times.
pub fn got<M: Message + Clone>(sink: &Sink<M>) -> Vec<M> {
    sink.messages().iter().map(|(_, message)| message.clone()).collect()
}

/// The model after a run until it is passive.
pub fn settled<F: Formalism<M>, M: Model>(model: M) -> M {
    let mut sim = Simulator::builder(model).build::<F>().unwrap();
    assert_eq!(sim.run(..), Ok(Stop::Passive));
    sim.into_model()
}

#[track_caller]
pub fn fault<T>(result: Result<T, Error>) -> Fault {
    match result.err() {
        Some(Error::Fault(fault)) => fault,
        other => panic!("expected a fault, found {other:?}"),
    }
}

/// Makes two tests of each, with `F` as the formalism.
macro_rules! under_both {
    ($(fn $name:ident() $body:block)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn classic() {
                type F = devs_core::Classic;
                $body
            }

            #[test]
            fn parallel() {
                type F = devs_core::Parallel;
                $body
            }
        }
    )*};
}

pub(crate) use under_both;
