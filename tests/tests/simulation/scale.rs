//! Large and deep models, on the 2 MiB stack of a test's thread, and the limits past them.

use devs_core::prelude::*;
use devs_core::{Crossing, Error};

use crate::scripted::{Relay, under_both};

/// Takes no memory, so that a model can have a great many.
#[derive(Debug, Clone, Atomic)]
#[devs(passive)]
struct Speck;

/// Passes a count on, one greater and one time unit later.
#[derive(Debug, Clone, Atomic)]
#[devs(inputs(In: u32), outputs(Out: u32))]
struct Link(Option<u32>);

impl Internal for Link {
    fn time_advance(&self) -> Next {
        self.0.map_or(Next::Never, |_| Next::After(1.0))
    }

    fn internal(&mut self, _: &mut Context<Self>) {}
}

impl EmitMut for Link {
    fn output(&mut self, _: &mut Context<Self>, out: &mut Outbox<Self>) {
        out.send(Self::Output::Out(self.0.take().unwrap() + 1));
    }
}

impl External for Link {
    fn external(&mut self, _: &mut Context<Self>, LinkInput::In(count): Self::Input) {
        self.0 = Some(count);
    }
}

coupled! {
    struct Chain {
        links: Vec<Link>,
    }
    inputs { In: u32 }
    outputs { Out: u32 }
    couplings {
        self.In -> links[0].In;
        links[i].Out -> links[i + 1].In if i + 1 < self.links.len();
        links[self.links.len() - 1].Out -> self.Out;
    }
    select { links }
}

coupled! {
    struct Segment {
        links: [Link; 1000],
    }
    inputs { In: u32 }
    outputs { Out: u32 }
    couplings {
        self.In -> links[999].In;
        links[999].Out -> self.Out;
    }
    select { links }
}

coupled! {
    /// Its books are far larger than the stack.
    struct Wide {
        segments: [Segment; 20],
        specks: [Speck; 1_000_000],
    }
    inputs { In: u32 }
    outputs { Out: u32 }
    couplings {
        self.In -> segments[19].In;
        segments[19].Out -> self.Out;
    }
    select { segments }
}

coupled! {
    struct Doll {
        inner: Option<Box<Doll>>,
        heart: Option<Relay>,
    }
    inputs { In: u32 }
    outputs { Out: u32 }
    couplings {
        self.In -> inner.In, heart.In via |count| count + 1;
        inner.Out, heart.Out -> self.Out via |count| count + 1;
    }
    select { inner, heart }
}

fn doll(levels: usize) -> Doll {
    let innermost = Doll { inner: None, heart: Some(Relay::new(1.0)) };
    (1..levels).fold(innermost, |inner, _| Doll { inner: Some(Box::new(inner)), heart: None })
}

coupled! {
    struct Vine {
        shoots: Vec<Self>,
        tip: Option<Link>,
    }
    inputs { In: u32 }
    outputs { Out: u32 }
    couplings {
        self.In -> shoots[_].In, tip.In;
        shoots[_].Out, tip.Out -> self.Out via |count| count + 1;
    }
    select { .. }
}

#[derive(Default)]
struct Crossings(usize);

impl Observer for Crossings {
    fn message(&mut self, _: &Crossing) {
        self.0 += 1;
    }
}

coupled! {
    struct Dust {
        specks: Vec<Speck>,
    }
    select {}
}

fn refusal<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    let error = result.unwrap_err();
    assert!(matches!(error, Error::Structure { .. }), "{error}");
    error.to_string()
}

under_both! {
    // With a scan of all atomics at each step, this would take 10^12 operations.
    fn a_message_passes_a_million_atomics() {
        let mut sim = Simulator::builder(Chain { links: vec![Link(None); 1_000_000] }).build::<F>().unwrap();
        sim.inject(0.0, ChainInput::In(0)).unwrap();
        let mut outputs = Vec::new();
        sim.run_with(.., |time, ChainOutput::Out(count)| outputs.push((time, count))).unwrap();
        assert_eq!(outputs, [(1e6, 1_000_000)]);
    }

    fn a_million_atomics_fit_in_arrays_too() {
        let segments = std::array::from_fn(|_| Segment { links: [const { Link(None) }; 1000] });
        let mut sim = Simulator::builder(Wide { segments, specks: [const { Speck }; 1_000_000] }).build::<F>().unwrap();
        sim.inject(0.0, WideInput::In(0)).unwrap();
        let mut outputs = Vec::new();
        sim.run_with(.., |time, WideOutput::Out(count)| outputs.push((time, count))).unwrap();
        assert_eq!(outputs, [(1.0, 1)]);
    }

    fn a_message_goes_down_and_up_thousands_of_boxes() {
        for levels in [1000, 2000] {
            let mut sim = Simulator::builder(doll(levels)).observer(Crossings::default()).build::<F>().unwrap();
            sim.inject(0.0, DollInput::In(0)).unwrap();
            let mut outputs = Vec::new();
            sim.run_with(.., |time, DollOutput::Out(count)| outputs.push((time, count as usize))).unwrap();
            sim.reset_statistics();
            sim.finish().unwrap();
            assert_eq!(outputs, [(1.0, 2 * levels)]);
            assert_eq!(sim.observer::<Crossings, _>().0, 2 * (levels + 1));
            assert_eq!(sim.statistics()[0].path, "inner.".repeat(levels - 1) + "heart.held");
            assert_eq!(sim.description().models.len(), levels + 1);
        }
    }

    fn so_it_does_where_the_levels_are_in_a_vec() {
        let tip = Vine { shoots: Vec::new(), tip: Some(Link(None)) };
        let vine = (1..2000).fold(tip, |shoot, _| Vine { shoots: vec![shoot], tip: None });
        let mut sim = Simulator::builder(vine).build::<F>().unwrap();
        sim.inject(0.0, VineInput::In(0)).unwrap();
        let mut outputs = Vec::new();
        sim.run_with(.., |time, VineOutput::Out(count)| outputs.push((time, count))).unwrap();
        assert_eq!(outputs, [(1.0, 2001)]);
    }

    fn a_model_that_is_too_deep_is_refused() {
        for levels in [2001, 200_000] {
            assert!(refusal(Simulator::builder(doll(levels)).build::<F>()).contains("more than 2000 levels deep"));
        }
    }

    fn a_model_that_is_too_large_is_refused() {
        let dust = Dust { specks: Vec::from([const { Speck }; 100_000_001]) };
        assert!(refusal(Simulator::builder(dust).build::<F>()).contains("more than 100000000 components"));
    }
}
