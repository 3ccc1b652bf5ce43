//! The atomics that the other modules couple.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use sim::prelude::*;

/// Sends what it holds and what it gets, one in each unit of time.
#[derive(Debug, Atomic)]
#[devs(inputs(In: T), outputs(Out: T))]
pub struct Relay<T: Message = u32>(pub VecDeque<T>);

impl<T: Message> Relay<T> {
    /// A relay that starts with these messages.
    pub fn of(messages: impl IntoIterator<Item = T>) -> Self {
        Self(messages.into_iter().collect())
    }
}

impl<T: Message> Internal for Relay<T> {
    fn time_advance(&self) -> Next {
        if self.0.is_empty() { Next::Never } else { Next::After(1.0) }
    }

    fn internal(&mut self, _: &mut Context<'_, Self>) {
        drop(self.0.pop_front());
    }
}

impl<T: Message + Clone> Emit for Relay<T> {
    fn output(&self, out: &mut Outbox<'_, Self>) {
        out.send(Self::Output::Out(self.0[0].clone()));
    }
}

impl<T: Message> External for Relay<T> {
    fn external(&mut self, _: &mut Context<'_, Self>, Self::Input::In(message): Self::Input) {
        self.0.push_back(message);
    }
}

/// Keeps what it gets.
#[derive(Debug, Default, Atomic)]
#[devs(inputs(In: u32, Other: u32), passive)]
pub struct Log(pub Vec<u32>);

impl External for Log {
    fn external(&mut self, _: &mut Context<'_, Self>, input: Self::Input) {
        let (Self::Input::In(number) | Self::Input::Other(number)) = input;
        self.0.push(number);
    }
}

/// What the log holds after a run under Classic DEVS to time 3.
#[cfg(test)]
pub(crate) fn logged<M: Model<Time = f64> + sim::HasSelect>(model: M, log: fn(M) -> Log) -> Vec<u32> {
    let mut simulator = Simulator::classic(model).unwrap();
    assert_eq!(simulator.run(..=3.0), Ok(Stop::Horizon));
    log(simulator.into_model()).0
}
