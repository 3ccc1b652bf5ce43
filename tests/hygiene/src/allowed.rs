//! The two checks that an attribute lifts.

use sim::coupled;

use crate::atomics::{Log, Relay};

coupled! {
    /// A relay that feeds itself.
    #[derive(Debug)]
    #[devs(allow(feedback))]
    pub struct Echo { relay: Relay, log: Log }
    couplings {
        relay.Out -> relay.In via |number| number + 1;
        relay.Out -> log.In;
    }
    select {}
}

coupled! {
    /// One output reaches the log three times.
    #[derive(Debug)]
    #[devs(allow(double_delivery))]
    pub struct Thrice { relay: Relay, log: Log }
    couplings {
        relay.Out -> log.In, log.In;
        relay.Out -> log.Other via |number| 10 * number;
    }
    select {}
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::atomics::logged;

    #[test]
    fn a_component_gets_its_own_output() {
        assert_eq!(logged(Echo { relay: Relay::of([5]), log: Log::default() }, |model| model.log), [5, 6, 7]);
    }

    #[test]
    fn an_output_arrives_once_for_each_coupling() {
        assert_eq!(logged(Thrice { relay: Relay::of([5]), log: Log::default() }, |model| model.log), [5, 5, 50]);
    }
}
