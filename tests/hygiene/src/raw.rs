//! Keywords as names.

#![allow(non_camel_case_types)]

use sim::prelude::*;

use crate::atomics::{Log, Relay};

/// Sends nothing, and keeps the last number.
#[derive(Debug, Atomic)]
#[devs(inputs(r#in: u32), passive)]
pub struct r#struct {
    #[devs(watch)]
    r#type: u32,
}

impl External for r#struct {
    fn external(&mut self, _: &mut Context<'_, Self>, Self::Input::r#in(number): Self::Input) {
        self.r#type = number;
    }
}

coupled! {
    /// Has keywords for its components, ports and indices, and the words of `coupled!` too.
    #[derive(Debug)]
    pub struct r#mod {
        r#loop: [Relay; 1],
        via: Relay,
        r#match: r#struct,
        select: Log,
        #[devs(parameter)]
        r#const: usize,
    }
    inputs { r#fn: u32 }
    outputs { r#return: u32 }
    couplings {
        self.r#fn -> r#loop[self.r#const].In;
        r#loop[r#ref].Out -> r#via.In if r#ref == self.r#const;
        via.Out -> r#match.r#in, select.In;
        via.r#Out -> self.r#return;
    }
    select { r#loop if via }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keywords_name_components_and_ports() {
        let (r#loop, via, r#match) = ([Relay::of([])], Relay::of([]), r#struct { r#type: 0 });
        let mut simulator =
            Simulator::classic(r#mod { r#loop, via, r#match, select: Log::default(), r#const: 0 }).unwrap();
        simulator.inject(0.0, modInput::r#fn(8)).unwrap();
        let mut ports = alloc::vec::Vec::new();
        assert_eq!(simulator.run_with(.., |_, output| ports.push(output.port())), Ok(Stop::Passive));
        assert_eq!((&*ports, simulator.model().r#match.r#type), (&["return"][..], 8));
    }
}
