//! Clocks that tick into a total. The files in `fixtures` hold this model, so its types must stay as they are.

use devs_core::prelude::*;
use serde::{Deserialize, Serialize};

/// The parameters of [`Meter`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Params {
    /// The number of clocks.
    pub clocks: usize,
    /// The time between two ticks.
    pub period: f64,
    /// The ticks after which a clock is passive.
    pub ticks: Option<u32>,
    /// What goes wrong.
    pub mishap: Mishap,
}

impl Default for Params {
    fn default() -> Self {
        Self { clocks: 1, period: 1.0, ticks: None, mishap: Mishap { kind: Kind::None, tick: 3, chance: 1.0 } }
    }
}

/// Something that a clock may do at one tick.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Mishap {
    /// What.
    pub kind: Kind,
    /// At which tick; 0 is the start.
    pub tick: u32,
    /// How likely it is.
    pub chance: f64,
}

/// The kinds of [`Mishap`].
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Kind {
    /// Nothing.
    None,
    /// `cx.fail`.
    Fail,
    /// A panic.
    Panic,
    /// `cx.stop`.
    Stop,
}

/// Sends 1, 2, 3 and so on, and draws a number from 0 to 1 each time.
#[derive(Debug, Clone, Atomic, Serialize, Deserialize)]
#[devs(outputs(Tick: u32), random, start = Self::risk)]
pub struct Clock {
    period: f64,
    last: Option<u32>,
    mishap: Mishap,
    #[devs(watch)]
    ticks: u32,
    #[devs(statistic)]
    draws: Tally,
}

impl Clock {
    fn risk(&mut self, cx: &mut Context<Self>) {
        if self.ticks == self.mishap.tick && cx.rng().chance(self.mishap.chance) {
            match self.mishap.kind {
                Kind::None => {}
                Kind::Fail => cx.fail("the spring broke"),
                Kind::Panic => panic!("the glass cracked"),
                Kind::Stop => cx.stop(),
            }
        }
    }
}

impl Internal for Clock {
    fn time_advance(&self) -> Next {
        if self.last == Some(self.ticks) { Next::Never } else { Next::After(self.period) }
    }

    fn internal(&mut self, cx: &mut Context<Self>) {
        self.ticks += 1;
        self.draws.record(cx.rng().uniform(0.0..1.0));
        self.risk(cx);
    }
}

impl Emit for Clock {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Tick(self.ticks + 1));
    }
}

/// Adds up what it gets.
#[derive(Debug, Default, Atomic, Serialize, Deserialize)]
#[devs(inputs(Add: f64), passive)]
pub struct Total {
    #[devs(statistic)]
    terms: Counter,
    #[devs(statistic)]
    #[devs(watch)]
    sum: Level,
    /// The time between inputs.
    #[devs(statistic)]
    gaps: Tally,
}

impl External for Total {
    fn external(&mut self, cx: &mut Context<Self>, input: Self::Input) {
        let Self::Input::Add(term) = input;
        self.terms.increment();
        self.sum.add(cx.now(), term);
        self.gaps.record(cx.elapsed());
    }
}

coupled! {
    /// Adds up its clocks' ticks and its own inputs.
    #[derive(Debug, Serialize, Deserialize)]
    pub struct Meter {
        clocks: Vec<Clock>,
        total: Total,
    }
    inputs { Add: f64 }
    outputs { Tick: u32 }
    couplings {
        self.Add -> total.Add;
        clocks[_].Tick -> total.Add, self.Tick;
    }
    select { .. }
}

impl Meter {
    /// # Panics
    /// If there are no clocks.
    #[must_use]
    pub fn new(&Params { clocks, period, ticks, mishap }: &Params) -> Self {
        assert!(clocks > 0, "a meter needs a clock");
        let clock = Clock { period, last: ticks, mishap, ticks: 0, draws: Tally::new() };
        Self { clocks: vec![clock; clocks], total: Total::default() }
    }
}
