//! The atomic model [`__Model__`].

use devs_core::prelude::*;

/// Holds the latest value that it got for one unit of time, and then sends it on.
#[derive(Debug, Default, Atomic)]
#[devs(inputs(In: u32), outputs(Out: u32))]
pub struct __Model__ {
    held: Option<u32>,
}

impl Internal for __Model__ {
    fn time_advance(&self) -> Next {
        match self.held {
            Some(_) => Next::After(1.0),
            None => Next::Never,
        }
    }

    fn internal(&mut self, _cx: &mut Context<Self>) {
        self.held = None;
    }
}

impl Emit for __Model__ {
    fn output(&self, out: &mut Outbox<Self>) {
        if let Some(value) = self.held {
            out.send(Self::Output::Out(value));
        }
    }
}

impl External for __Model__ {
    fn external(&mut self, _cx: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(value) = input;
        self.held = Some(value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sends_its_input_on() -> Result<(), devs_core::Error> {
        let mut sim = Simulator::classic(__Model__::default())?;
        sim.inject(2.0, __Model__Input::In(7))?;
        let mut outputs = Vec::new();
        sim.run_with(.., |time, output| outputs.push((time, output)))?;
        assert_eq!(outputs, [(3.0, __Model__Output::Out(7))]);
        Ok(())
    }
}
