//! Programs with many atomics, each in a field of its own.
//!
//! Each coupled type is a chain of relays, and the root is a chain of those types. A message counts the
//! relays that it passes, so the program's answer shows that all of them were built and wired.

use super::Program;

/// The atomics in each coupled type.
pub const WIDTH: usize = 100;

const RELAY: &str = "use devs_core::prelude::*;

#[derive(Debug, Default, Atomic)]
#[devs(inputs(In: u32), outputs(Out: u32))]
struct Relay {
    held: Option<u32>,
}

impl Internal for Relay {
    fn time_advance(&self) -> Next {
        if self.held.is_some() { Next::After(1.0) } else { Next::Never }
    }
    fn internal(&mut self, _: &mut Context<Self>) {
        self.held = None;
    }
}

impl Emit for Relay {
    fn output(&self, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(self.held.unwrap_or(0) + 1));
    }
}

impl External for Relay {
    fn external(&mut self, _: &mut Context<Self>, input: Self::Input) {
        let Self::Input::In(count) = input;
        self.held = Some(count);
    }
}

fn main() -> Result<(), devs_core::Error> {
    let mut sim = Simulator::classic(std::hint::black_box(Root::default()))?;
    sim.inject(0.0, RootInput::In(0))?;
    sim.run_with(.., |_, RootOutput::Out(count)| println!(\"{count}\"))?;
    Ok(())
}
";

const PLAIN_RELAY: &str = "#![allow(dead_code)]

#[derive(Debug, Default)]
struct Relay {
    held: Option<u32>,
}

fn main() {
    let root = std::hint::black_box(Root::default());
    println!(\"{}\", size_of_val(&root) / size_of::<Relay>());
}
";

/// A model of this many coupled types.
pub fn model(types: usize) -> Program {
    program("named", RELAY, types, |name, parts| {
        let links: String = (1..parts.len()).map(|i| format!("    c{}.Out -> c{i}.In;\n", i - 1)).collect();
        format!(
            "coupled! {{\n{}inputs {{ In: u32 }}\noutputs {{ Out: u32 }}\n\
             couplings {{\n    self.In -> c0.In;\n{links}    c{}.Out -> self.Out;\n}}\nselect {{ .. }}\n}}\n",
            structure(name, parts),
            parts.len() - 1
        )
    })
}

/// The same structs, built and not simulated.
pub fn plain(types: usize) -> Program {
    program("plain", PLAIN_RELAY, types, structure)
}

fn structure(name: &str, parts: &[String]) -> String {
    let fields: String = parts.iter().enumerate().map(|(i, part)| format!("    c{i}: {part},\n")).collect();
    format!("#[derive(Default)]\nstruct {name} {{\n{fields}}}\n")
}

fn program(kind: &str, start: &str, types: usize, declare: fn(&str, &[String]) -> String) -> Program {
    let chains: Vec<_> = (0..types).map(|index| format!("Chain{index}")).collect();
    let relays = vec!["Relay".to_owned(); WIDTH];
    let declared: String = chains.iter().map(|chain| declare(chain, &relays)).collect();
    let source = [start, &declared, &declare("Root", &chains)].join("\n");
    let atomics = types * WIDTH;
    Program { name: format!("{kind}-{atomics}"), files: vec![("main.rs", source)], answer: atomics.to_string() }
}
