//! One way to run a case: ours, a hand-written program or another simulator.

use crate::{Case, Outcome};

/// A model that has been built and started, or why it cannot be.
pub type SetUp = Result<Box<dyn Run>, &'static str>;

/// A simulator, with the models that are written for it.
#[derive(Debug, Clone, Copy)]
pub struct Contestant {
    /// Its name in the table and on the command line.
    pub name: &'static str,
    /// Does all that comes before the first event.
    pub set_up: fn(Case) -> SetUp,
    /// Cuts short a run that would take it too long. It is then compared by its time for each event.
    pub shorten: fn(Case) -> Case,
    /// Whether its results must equal ours to the bit. Otherwise its counts must.
    pub exact: bool,
}

impl Contestant {
    /// A contestant that runs each case in full, with results equal to ours to the bit.
    pub const fn new(name: &'static str, set_up: fn(Case) -> SetUp) -> Self {
        Self { name, set_up, shorten: std::convert::identity, exact: true }
    }

    /// Another simulator, whose clock rounds differently from ours.
    pub const fn peer(name: &'static str, set_up: fn(Case) -> SetUp) -> Self {
        Self { exact: false, ..Self::new(name, set_up) }
    }
}

/// A run in two parts, of which only the first is timed.
pub trait Run {
    /// Runs to the end.
    fn run(&mut self);

    /// Reads the results, and frees the model.
    fn outcome(self: Box<Self>) -> Outcome;
}

/// Makes a [`Run`] of a simulator and its two parts.
pub fn ready<S: 'static>(simulator: S, run: impl FnMut(&mut S) + 'static, outcome: fn(S) -> Outcome) -> SetUp {
    struct Ready<S, R>(S, R, fn(S) -> Outcome);

    impl<S, R: FnMut(&mut S)> Run for Ready<S, R> {
        fn run(&mut self) {
            self.1(&mut self.0);
        }

        fn outcome(self: Box<Self>) -> Outcome {
            self.2(self.0)
        }
    }

    Ok(Box::new(Ready(simulator, run, outcome)))
}
