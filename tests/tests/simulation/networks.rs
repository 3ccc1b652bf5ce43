//! Random networks of probes, each as a `coupled!` model and as a tree for the textbook simulator.

use devs_core::prelude::*;

use crate::probe::{In, Manner, Out, Probe};
use crate::textbook::{End, Tree};

/// What can be a field of a network.
pub trait Field: Sized {
    /// A random value, with at most `depth` further levels of `Box`.
    fn random(rng: &mut Stream, depth: u32) -> Self;
    /// The models that it holds.
    fn trees(&self) -> Vec<Tree>;
    /// Whether a value can be made at this depth.
    fn fits(_depth: u32) -> bool {
        true
    }
}

impl Field for Probe {
    fn random(rng: &mut Stream, _: u32) -> Self {
        Self::new(rng.uniform(0..u64::MAX), Manner::Strict)
    }

    fn trees(&self) -> Vec<Tree> {
        vec![Tree::Atomic(self.clone())]
    }
}

impl<M: Field> Field for Box<M> {
    fn random(rng: &mut Stream, depth: u32) -> Self {
        Self::new(M::random(rng, depth - 1))
    }

    fn trees(&self) -> Vec<Tree> {
        M::trees(self)
    }

    fn fits(depth: u32) -> bool {
        depth > 0
    }
}

impl<M: Field> Field for Option<M> {
    fn random(rng: &mut Stream, depth: u32) -> Self {
        (M::fits(depth) && rng.chance(0.8)).then(|| M::random(rng, depth))
    }

    fn trees(&self) -> Vec<Tree> {
        self.iter().flat_map(M::trees).collect()
    }
}

impl<M: Field> Field for Vec<M> {
    fn random(rng: &mut Stream, depth: u32) -> Self {
        let len = if M::fits(depth) { rng.uniform(0..=3) } else { 0 };
        (0..len).map(|_| M::random(rng, depth)).collect()
    }

    fn trees(&self) -> Vec<Tree> {
        self.iter().flat_map(M::trees).collect()
    }
}

impl<M: Field, const N: usize> Field for [M; N] {
    fn random(rng: &mut Stream, depth: u32) -> Self {
        std::array::from_fn(|_| M::random(rng, depth))
    }

    fn trees(&self) -> Vec<Tree> {
        self.iter().flat_map(M::trees).collect()
    }
}

const SELF: usize = 4;
const A: usize = 0;
const B: usize = 1;
const C: usize = 2;
const D: usize = 3;

/// The couplings of `network!`, in order: the source and its port, then the target and its port.
#[rustfmt::skip]
const COUPLINGS: [(usize, usize, usize, usize); 25] = [
    (SELF, 0, A, 0), (SELF, 0, B, 0), (SELF, 1, C, 0), (SELF, 1, D, 1), (SELF, 1, B, 1),
    (A, 0, D, 0), (A, 0, A, 1), (A, 0, SELF, 0), (A, 0, B, 0), (A, 1, C, 1),
    (A, 1, D, 0), (B, 0, B, 0), (B, 0, A, 0), (B, 0, C, 0), (B, 1, SELF, 1),
    (B, 1, B, 1), (B, 1, D, 1), (C, 0, SELF, 0), (C, 0, B, 1), (C, 1, A, 1),
    (C, 1, D, 0), (D, 0, A, 0), (D, 0, SELF, 1), (D, 1, C, 0), (D, 1, B, 0),
];

/// For each coupling and each element of its source, the elements that it reaches.
#[derive(Debug)]
pub struct Wiring(Vec<Vec<Vec<usize>>>);

impl Wiring {
    fn random(rng: &mut Stream, lens: [usize; 5], feedback: bool) -> Self {
        let mut targets = |from, source, to: usize| {
            let count = if lens[to] == 0 { 0 } else { [0, 0, 0, 1, 1, 2][rng.uniform(0..6)] };
            let count = if to == SELF || to == C { count.min(1) } else { count };
            let drawn = (0..count).map(|_| rng.uniform(0..lens[to]));
            drawn.filter(|&target| feedback || (from, source) != (to, target)).collect()
        };
        Self(COUPLINGS.map(|(from, _, to, _)| (0..lens[from]).map(|source| targets(from, source, to)).collect()).into())
    }

    fn targets(&self, coupling: usize, source: usize) -> Vec<usize> {
        self.0[coupling].get(source).cloned().unwrap_or_default()
    }

    fn joins(&self, coupling: usize, source: usize) -> bool {
        !self.targets(coupling, source).is_empty()
    }

    fn links(&self) -> Vec<(End, End)> {
        let end = |component, index, port| End { element: (component != SELF).then_some((component, index)), port };
        let mut links = Vec::new();
        for ((from, out, to, into), sources) in COUPLINGS.into_iter().zip(&self.0) {
            for (source, targets) in sources.iter().enumerate() {
                links.extend(targets.iter().map(|&target| (end(from, source, out), end(to, target, into))));
            }
        }
        links
    }
}

macro_rules! network {
    (
        $(#[$attribute:meta])*
        $name:ident { a: $a:ty, b: $b:ty, c: $c:ty, d: $d:ty }
        select $select:tt = $rules:expr, feedback = $feedback:literal
    ) => {
        coupled! {
            $(#[$attribute])*
            pub struct $name {
                a: $a,
                b: $b,
                c: $c,
                d: $d,
                #[devs(parameter)]
                wiring: Wiring,
            }
            inputs = In;
            outputs = Out;
            couplings {
                self.A -> a[j].A for j in self.wiring.targets(0, 0);
                self.A -> b[j].A for j in self.wiring.targets(1, 0);
                self.B -> c.A if self.wiring.joins(2, 0);
                self.B -> d[j].B for j in self.wiring.targets(3, 0);
                self.B -> b[j].B for j in self.wiring.targets(4, 0);
                a[i].X -> d[j].A for j in self.wiring.targets(5, i);
                a[i].X -> a[j].B for j in self.wiring.targets(6, i);
                a[i].X -> self.X if self.wiring.joins(7, i);
                a[i].X -> b[j].A for j in self.wiring.targets(8, i);
                a[i].Y -> c.B if self.wiring.joins(9, i);
                a[i].Y -> d[j].A for j in self.wiring.targets(10, i);
                b[i].X -> b[j].A for j in self.wiring.targets(11, i);
                b[i].X -> a[j].A for j in self.wiring.targets(12, i);
                b[i].X -> c.A if self.wiring.joins(13, i);
                b[i].Y -> self.Y if self.wiring.joins(14, i);
                b[i].Y -> b[j].B for j in self.wiring.targets(15, i);
                b[i].Y -> d[j].B for j in self.wiring.targets(16, i);
                c.X -> self.X if self.wiring.joins(17, 0);
                c.X -> b[j].B for j in self.wiring.targets(18, 0);
                c.Y -> a[j].B for j in self.wiring.targets(19, 0);
                c.Y -> d[j].A for j in self.wiring.targets(20, 0);
                d[i].X -> a[j].A for j in self.wiring.targets(21, i);
                d[i].X -> self.Y if self.wiring.joins(22, i);
                d[i].Y -> c.A if self.wiring.joins(23, i);
                d[i].Y -> b[j].A for j in self.wiring.targets(24, i);
            }
            select $select
        }

        impl Field for $name {
            fn random(rng: &mut Stream, depth: u32) -> Self {
                let (a, b) = (<$a>::random(rng, depth), <$b>::random(rng, depth));
                let (c, d) = (<$c>::random(rng, depth), <$d>::random(rng, depth));
                let wiring = Wiring::random(rng, [a.len(), b.len(), c.iter().len(), d.len(), 1], $feedback);
                Self { a, b, c, d, wiring }
            }

            fn trees(&self) -> Vec<Tree> {
                let components = vec![self.a.trees(), self.b.trees(), self.c.trees(), self.d.trees()];
                vec![Tree::Coupled { components, links: self.wiring.links(), select: $rules }]
            }
        }
    };
}

network! {
    /// Recursive, with plain select rules. One of its levels has set rules.
    #[devs(allow(double_delivery))]
    Nested { a: Vec<Probe>, b: Vec<Box<Nested>>, c: Option<Box<Leaf>>, d: Vec<Probe> }
    select { d, b, .. } = &[&[D], &[B], &[A], &[C]], feedback = false
}

network! {
    /// Recursive, with feedback and set rules at every level.
    #[devs(allow(double_delivery, feedback))]
    Tangled { a: Vec<Probe>, b: Vec<Box<Tangled>>, c: Option<Box<Tangled>>, d: Vec<Probe> }
    select { a if b & d, d if c, b if a, c, d, a, b } = &[&[A, B, D], &[D, C], &[B, A], &[C], &[D], &[A], &[B]],
    feedback = true
}

network! {
    /// Six slots, and a cycle of priorities that no order of the components could give.
    #[devs(allow(double_delivery))]
    Leaf { a: [Probe; 2], b: [Probe; 1], c: Option<Probe>, d: [Probe; 2] }
    select { a if b, b if d, d if a, c, .. } = &[&[A, B], &[B, D], &[D, A], &[C], &[A], &[B], &[D]], feedback = false
}

network! {
    /// The most slots that the kernel keeps in one word.
    #[devs(allow(double_delivery))]
    Slots64 { a: [Probe; 32], b: [Leaf; 4], c: Option<Leaf>, d: [Probe; 2] }
    select { b if a & c, c, d, .. } = &[&[B, A, C], &[C], &[D], &[A], &[B]], feedback = false
}

network! {
    /// One slot more.
    #[devs(allow(double_delivery))]
    Slots65 { a: [Probe; 33], b: [Leaf; 4], c: Option<Leaf>, d: [Probe; 2] }
    select { b if a & c, c, d, .. } = &[&[B, A, C], &[C], &[D], &[A], &[B]], feedback = false
}

network! {
    /// Few slots, known at compile time, with feedback around atomics and around coupled models.
    #[devs(allow(double_delivery, feedback))]
    Knot { a: [Probe; 3], b: [Leaf; 2], c: Option<Probe>, d: [Probe; 1] }
    select { .. } = &[&[A], &[B], &[C], &[D]], feedback = true
}
