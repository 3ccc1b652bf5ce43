//! DEVStone, with the same levels as ours.

use devs_examples::devstone::Kind;
use xdevs::modeling::Coupled;

use super::atomic::{Token, Trigger, atomic};
use super::coupled;
use crate::states::Stone;

const ONE: &[&str] = &["first"];
const TWO: &[&str] = &["first", "second"];

/// The inputs and outputs of a level.
fn ports(kind: Kind) -> (&'static [&'static str], &'static [&'static str]) {
    match kind {
        Kind::Li | Kind::Hi => (ONE, ONE),
        Kind::Ho => (TWO, TWO),
        Kind::HoMod => (TWO, ONE),
    }
}

fn innermost(kind: Kind) -> Coupled {
    let (inputs, outputs) = ports(kind);
    let mut level = coupled::<Token>("level", inputs, outputs);
    level.add_component(atomic("core", Stone::ASLEEP, ["in"], ["out"]));
    level.add_eic("first", "core", "in");
    level.add_eoc("core", "out", "first");
    level
}

fn around(inner: Coupled, kind: Kind, width: usize) -> Coupled {
    let (inputs, outputs) = ports(kind);
    let mut level = coupled::<Token>("level", inputs, outputs);
    level.add_component(Box::new(inner));
    level.add_eic("first", "level", "first");
    level.add_eoc("level", "first", "first");

    let wiring = crate::wiring(kind, width);
    let names: Vec<_> = (0..wiring.atomics).map(|stone| stone.to_string()).collect();
    for name in &names {
        level.add_component(atomic(name, Stone::ASLEEP, ["in"], ["out"]));
    }
    for to in wiring.fed {
        level.add_eic(inputs[inputs.len() - 1], &names[to], "in");
    }
    for (from, to) in wiring.links {
        level.add_ic(&names[from], "out", &names[to], "in");
    }
    let row = &names[wiring.row];
    match kind {
        Kind::Li | Kind::Hi => {}
        Kind::Ho => {
            level.add_eic("first", "level", "second");
            row.iter().for_each(|name| level.add_eoc(name, "out", "second"));
        }
        Kind::HoMod => row.iter().for_each(|name| level.add_ic(name, "out", "level", "second")),
    }
    level
}

pub fn model(kind: Kind, width: usize, depth: usize) -> Coupled {
    let mut model = Coupled::new("DEVStone");
    model.add_component(atomic("trigger", Trigger { sigma: 0.0 }, [], ["out"]));
    model.add_component(Box::new((1..depth).fold(innermost(kind), |inner, _| around(inner, kind, width))));
    for port in ports(kind).0 {
        model.add_ic("trigger", "out", "level", port);
    }
    model
}
