//! The ring as segments of ten segments. The macro has no arrays, so a flat ring would need a field and a
//! copy of the code for each node.

use std::ops::RangeFrom;

use devs_benches::SetUp;

use super::{start, xdevs};
use crate::{findings, states};

/// A stretch of the ring.
trait Segment {
    fn numbered(indices: &mut RangeFrom<usize>) -> Self;
}

xdevs::component!(ident = Node, input = { token<()> }, output = { token<()> }, state = states::Node);

impl xdevs::Atomic for Node {
    fn delta_int(node: &mut Self::State) {
        node.internal();
    }

    fn delta_ext(node: &mut Self::State, elapsed: f64, _: &Self::Input) {
        node.external(elapsed);
    }

    fn lambda(_: &Self::State, output: &mut Self::Output) {
        _ = output.token.add_value(());
    }

    fn ta(node: &Self::State) -> f64 {
        node.sigma
    }
}

impl Segment for Node {
    fn numbered(indices: &mut RangeFrom<usize>) -> Self {
        Self::new(states::Node::new(indices.next().expect("the range has no end")))
    }
}

macro_rules! segments {
    ($($name:ident of $part:ident;)*) => {$(
        xdevs::component!(
            ident = $name,
            input = { token<()> },
            output = { token<()> },
            components = {
                a: $part, b: $part, c: $part, d: $part, e: $part, f: $part, g: $part, h: $part, i: $part, j: $part,
            },
            couplings = {
                token -> a.token, a.token -> b.token, b.token -> c.token, c.token -> d.token,
                d.token -> e.token, e.token -> f.token, f.token -> g.token, g.token -> h.token,
                h.token -> i.token, i.token -> j.token, j.token -> token,
            }
        );

        impl Segment for $name {
            #[inline(never)]
            fn numbered(indices: &mut RangeFrom<usize>) -> Self {
                let mut part = || $part::numbered(indices);
                Self::new(part(), part(), part(), part(), part(), part(), part(), part(), part(), part())
            }
        }
    )*};
}

segments! {
    Ten of Node;
    Hundred of Ten;
    Thousand of Hundred;
    TenThousand of Thousand;
    HundredThousand of TenThousand;
}

xdevs::component!(ident = Small, components = { all: Thousand }, couplings = { all.token -> all.token });
xdevs::component!(ident = Large, components = { all: HundredThousand }, couplings = { all.token -> all.token });

/// A model is built on the stack, and the large ring takes 10 MB.
fn boxed<M, S: Segment>(close: fn(S) -> M) -> Box<M> {
    stacker::grow(256 << 20, || Box::new(close(S::numbered(&mut (0..)))))
}

pub fn set_up(nodes: usize, until: f64) -> SetUp {
    match nodes {
        1000 => start(boxed(Small::new), until, findings::of_ring),
        100_000 => start(boxed(Large::new), until, findings::of_ring),
        _ => Err("each size is a type of its own, and only 1,000 and 100,000 are compiled"),
    }
}
