//! Models made by a `macro_rules!` macro, in a function, and where `devs-core` has another path.

use crate::atomics::{Log, Relay};

macro_rules! scaled {
    ($name:ident, $source:ident: $model:ty, $port:ident, $len:expr, $via:expr) => {
        sim::coupled! {
            /// Logs what its sources send, translated.
            #[derive(Debug)]
            pub struct $name { $source: [$model; $len], log: Log, #[devs(parameter)] first: usize }
            couplings { $source[i].$port -> log.In if i >= self.first via $via; }
            select {}
        }
    };
}

scaled!(Doubled, relays: Relay, Out, 1 + 1, |number| 2 * number);

/// Stands for a crate that re-exports `devs-core`.
pub mod facade {
    pub use sim as devs;
}

/// Reaches the library through the facade.
#[derive(Debug, sim::Atomic)]
#[devs(crate = facade::devs, passive)]
pub struct Indirect;

#[cfg(test)]
mod tests {
    use sim::prelude::*;

    use super::{Doubled, Log, Relay};
    use crate::atomics::logged;

    #[test]
    fn a_macro_makes_a_model() {
        let model = Doubled { relays: [Relay::of([1]), Relay::of([2])], log: Log::default(), first: 1 };
        assert_eq!(logged(model, |model| model.log), [4]);
    }

    #[test]
    fn a_function_holds_its_models() {
        #[derive(Debug, Clone)]
        struct Local(u32);

        #[derive(Debug, Atomic)]
        #[devs(passive)]
        struct Idle;

        coupled! {
            struct Inner<T: Message + Clone> { relay: Relay<T>, idle: Idle }
            outputs { Out: T }
            couplings { relay.Out -> self.Out; }
            select {}
        }

        coupled! {
            struct Outer { inner: Inner<Local>, log: Log }
            couplings { inner.Out -> log.In via |Local(number)| number; }
            select {}
        }

        let model = Outer { inner: Inner { relay: Relay::of([Local(3)]), idle: Idle }, log: Log::default() };
        assert_eq!(logged(model, |model| model.log), [3]);
    }
}
