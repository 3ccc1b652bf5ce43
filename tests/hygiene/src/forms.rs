//! Every form of field, coupling and attribute, so that the lints see all the code that the macros write.

use alloc::boxed::Box;
use alloc::vec::Vec;

use sim::prelude::*;

use crate::atomics::{Log, Relay};

/// Inputs that models share.
#[derive(Debug, Ports)]
pub enum Numbers {
    /// A number.
    Number(u32),
}

/// An atomic with every attribute.
#[derive(Debug, Default, Atomic)]
#[devs(inputs = Numbers, passive, random, time = Millis, start = Self::mark, finish = |meter, cx| meter.mark(cx))]
pub struct Meter {
    #[devs(statistic)]
    count: Counter,
    #[devs(watch)]
    marks: u32,
}

impl Meter {
    fn mark(&mut self, _: &mut Context<'_, Self>) {
        self.marks += 1;
    }
}

impl External for Meter {
    fn external(&mut self, _: &mut Context<'_, Self>, _: Self::Input) {}
}

/// An atomic that is generic in its time.
#[derive(Debug, Atomic)]
#[devs(passive, time = T)]
pub struct Clock<T: Time>(T);

coupled! {
    /// Takes its component and its time as parameters.
    #[derive(Debug)]
    #[devs(time = T)]
    pub struct Around<M, T: Time>
    where
        M: Model<Input = Numbers, Time = T>,
    {
        inner: M,
        clock: Option<Clock<T>>,
        #[devs(parameter)]
        delay: T,
    }
    inputs = Numbers;
    couplings { self.Number -> inner.Number; }
    select {}
}

coupled! {
    /// Has every form of field and coupling.
    #[derive(Debug)]
    pub struct Network<T: Message + Clone + Into<u32>, const N: usize> {
        ring: [Relay<T>; N],
        row: Vec<Relay<T>>,
        rest: Option<Box<Self>>,
        spare: Option<Log>,
        log: Log,
        #[devs(parameter)]
        width: usize,
    }
    inputs { In: T, Pick: T }
    outputs { Out: T }
    couplings {
        self.In -> ring[_].In, rest.In;
        self.Pick -> row[|_| self.row.len() - 1].In;
        ring[i].Out -> ring[i + 1].In if i + 1 < N;
        ring[N - 1].Out -> row[j].In for j in 0..self.width;
        row[_].Out -> log.In, spare.In;
        row[0].Out, rest.Out -> self.Out via core::convert::identity;
    }
    select { row if ring & rest, .. }
}

graph! {
    /// Passes a number on after a delay.
    pub struct Delay { number: u32 = 0 }
    inputs { In: u32 }
    outputs { Out: u32 }
    states { Idle, Busy for 1.0 }
    internal { Busy -> Idle send Out(self.number); }
    external { Idle -> Busy on In(number) { self.number = number; } Busy on In; }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atomics::logged;

    #[test]
    fn a_message_goes_round_the_ring_and_along_the_row() {
        let (ring, row) = ([Relay::of([9_u8]), Relay::of([])], alloc::vec![Relay::of([]), Relay::of([])]);
        let network = Network { ring, row, rest: None, spare: None, log: Log::default(), width: 2 };
        assert_eq!(logged(network, |model| model.log), [9, 9]);
    }

    #[test]
    fn a_component_can_be_a_parameter() {
        let mut simulator =
            Simulator::classic(Around { inner: Meter::default(), clock: None, delay: Millis::new(1) }).unwrap();
        simulator.finish().unwrap();
        assert_eq!(simulator.model().inner.marks, 2);
    }
}
