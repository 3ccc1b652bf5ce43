//! Writes DEVStone for xdevs-no-std, whose macro takes neither arrays nor generic types.
//!
//! Each level is a type of its own. The atomics of a level are one more coupled model, the body, which all
//! levels share: so their code is compiled once and stays in the processor's cache.

#[path = "src/wiring.rs"]
mod wiring;

use std::path::Path;

use wiring::Wiring;

/// Every port has room for the largest bag. A message is `()`, so that room takes no memory.
const PORT: &str = "<(), 128>";

struct Kind {
    module: &'static str,
    size: usize,
    wiring: fn(usize) -> Wiring,
    /// Whether the row sends to the body's output.
    row_sends: bool,
    inputs: &'static [&'static str],
    outputs: &'static [&'static str],
    /// Besides those from the first input to the next level's, and from its first output up.
    couplings: &'static str,
}

const LI: Kind = Kind {
    module: "li",
    size: 100,
    wiring: Wiring::row,
    row_sends: false,
    inputs: &["first"],
    outputs: &["first"],
    couplings: "first -> body.first",
};

const KINDS: [Kind; 4] = [
    LI,
    Kind { module: "hi", wiring: Wiring::chain, ..LI },
    Kind {
        module: "ho",
        wiring: Wiring::chain,
        row_sends: true,
        inputs: &["first", "second"],
        outputs: &["first", "second"],
        couplings: "first -> inner.second, second -> body.first, body.first -> second",
        ..LI
    },
    Kind {
        module: "homod",
        size: 20,
        wiring: Wiring::triangle,
        row_sends: true,
        inputs: &["first", "second"],
        couplings: "second -> body.first, body.first -> inner.second",
        ..LI
    },
];

fn list<T>(items: impl IntoIterator<Item = T>, text: impl Fn(T) -> String) -> String {
    items.into_iter().map(|item| text(item) + ", ").collect()
}

fn coupled(name: &str, inputs: &[&str], outputs: &[&str], components: &str, couplings: &str, parts: &str) -> String {
    let [inputs, outputs] = [inputs, outputs].map(|ports| list(ports, |port| format!("{port}{PORT}")));
    format!(
        "xdevs::component!(ident = {name}, input = {{ {inputs} }}, output = {{ {outputs} }},\n    \
         components = {{ {components} }},\n    couplings = {{ {couplings} }});\n\
         impl {name} {{ pub const fn asleep() -> Self {{ Self::new({parts}) }} }}\n"
    )
}

fn body(kind: &Kind) -> String {
    let Wiring { atomics, row, fed, links } = (kind.wiring)(kind.size);
    let couplings = list(fed, |to| format!("first -> s{to}.token"))
        + &list(links, |(from, to)| format!("s{from}.token -> s{to}.token"))
        + &list(row.filter(|_| kind.row_sends), |from| format!("s{from}.token -> first"));
    let outputs: &[&str] = if kind.row_sends { &["first"] } else { &[] };
    let components = list(0..atomics, |stone| format!("s{stone}: Stone"));
    coupled("Body", &["first"], outputs, &components, &couplings, &"ASLEEP, ".repeat(atomics))
}

fn level(kind: &Kind, depth: usize) -> String {
    let (name, inner) = (format!("Level{depth}"), format!("Level{}", depth - 1));
    if depth == 1 {
        let couplings = "first -> core.token, core.token -> first";
        return coupled(&name, kind.inputs, kind.outputs, "core: Stone", couplings, "ASLEEP");
    }
    let couplings = format!("first -> inner.first, inner.first -> first, {}", kind.couplings);
    let (components, parts) = (format!("inner: {inner}, body: Body"), format!("{inner}::asleep(), Body::asleep()"));
    coupled(&name, kind.inputs, kind.outputs, &components, &couplings, &parts)
}

fn module(kind: &Kind) -> String {
    let Kind { module, size, inputs, .. } = kind;
    let levels: String = (1..=*size).map(|depth| level(kind, depth)).collect();
    let triggers: String = inputs.iter().map(|port| format!("top.input.{port}.add_value(()).unwrap(); ")).collect();
    format!(
        "pub mod {module} {{\nuse super::{{ASLEEP, Stone, xdevs}};\npub const SIZE: usize = {size};\n{}{levels}\
         pub fn triggered() -> Box<Level{size}> {{\n    \
         let mut top = Box::new(const {{ Level{size}::asleep() }});\n    {triggers}top\n}}\n}}\n",
        body(kind)
    )
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=src/wiring.rs");
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    std::fs::write(Path::new(&folder).join("devstone.rs"), KINDS.iter().map(module).collect::<String>())
}
