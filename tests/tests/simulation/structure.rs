//! What only building the simulator can check.

use devs_core::prelude::*;
use devs_core::{Error, Formalism};
use devs_models::{Replay, Sink};

use crate::scripted::{Actor, Relay, sending, sinks, under_both};

/// The path and the message of the refusal.
#[track_caller]
fn refusal<F: Formalism<M>, M: Model>(model: M) -> (String, String) {
    match Simulator::builder(model).build::<F>() {
        Err(Error::Structure { path, message, .. }) => (path, message),
        other => panic!("expected a refusal, found {other:?}"),
    }
}

#[track_caller]
fn assert_says<F: Formalism<M>, M: Model>(model: M, words: &str) {
    let (_, message) = refusal::<F, M>(model);
    assert!(message.contains(words), "{message}");
}

coupled! {
    struct Wired<M: Message + Clone> {
        relays: Vec<Relay<M>>,
        #[devs(parameter)]
        targets: Vec<Vec<usize>>,
    }
    couplings {
        relays[i].Out -> relays[j].In for j in self.targets[i].clone();
    }
    select { relays }
}

fn wired(targets: &[&[usize]]) -> Wired<u32> {
    Wired {
        relays: targets.iter().map(|_| Relay::new(1.0)).collect(),
        targets: targets.iter().map(|it| it.to_vec()).collect(),
    }
}

coupled! {
    struct Campus {
        sites: Vec<Wired<u32>>,
    }
    select { sites }
}

coupled! {
    struct Fixed {
        sources: Vec<Replay<u32>>,
        sinks: Vec<Sink<u32>>,
    }
    couplings {
        sources[1].Out -> sinks[2].In;
    }
    select { sources }
}

coupled! {
    struct Overlap {
        source: Replay<u32>,
        sinks: Vec<Sink<u32>>,
        #[devs(parameter)]
        other: usize,
    }
    couplings {
        source.Out -> sinks[0].In;
        source.Out -> sinks[self.other].In via |value| value + 1;
    }
    select {}
}

#[derive(Debug)]
struct Unique;

coupled! {
    struct Shared {
        source: Replay<Unique>,
        sinks: Vec<Sink<Unique>>,
        #[devs(parameter)]
        reach: usize,
    }
    couplings {
        source.Out -> sinks[j].In for j in 0..self.reach;
    }
    select {}
}

under_both! {
    fn a_computed_index_must_be_in_range() {
        assert!(Simulator::builder(wired(&[&[1], &[0]])).build::<F>().is_ok());
        assert_says::<F, _>(wired(&[&[1], &[2]]), "`relays[1].Out` is coupled to `relays[2]`, which is out of range");
    }

    fn a_constant_index_must_fit_its_vec() {
        let fixed = |from, to| Fixed { sources: (0..from).map(|_| sending([])).collect(), sinks: sinks(to) };
        assert!(Simulator::builder(fixed(2, 3)).build::<F>().is_ok());
        assert_says::<F, _>(fixed(2, 2), "`sinks[2]`, which is out of range, as the length of `sinks` is 2");
        assert_says::<F, _>(fixed(1, 3), "`sources[1]`, which is out of range, as the length of `sources` is 1");
    }

    fn an_element_may_not_reach_itself() {
        assert_says::<F, _>(wired(&[&[], &[0, 1]]), "`relays[1]` is coupled to itself");
    }

    fn a_link_may_not_be_made_twice() {
        assert_says::<F, _>(wired(&[&[1, 2, 1], &[], &[]]), "`relays[0].Out` is coupled to `relays[1].In` twice");
    }

    fn with_select_one_output_may_not_reach_an_element_twice() {
        let overlap = |other| Overlap { source: sending([]), sinks: sinks(2), other };
        assert!(Simulator::builder(overlap(1)).build::<F>().is_ok());
        assert_says::<F, _>(overlap(0), "`source.Out` reaches `sinks[0]` twice");
    }

    fn a_computed_fan_out_needs_clone() {
        let shared = |reach| Shared { source: sending([Unique]), sinks: sinks(3), reach };
        assert_eq!(crate::scripted::settled::<F, _>(shared(1)).sinks[0].received.count(), 1);
        assert_says::<F, _>(shared(3), "`source.Out` goes to 3 targets, but its message is not `Clone`");
    }

    fn a_refusal_names_the_instance() {
        let sites = vec![wired(&[&[]]), wired(&[&[0]])];
        let (path, message) = refusal::<F, _>(Campus { sites });
        assert_eq!(path, "sites[1]");
        assert!(message.starts_with("in `sites[1]`, a `Wired<u32>`: `relays[0]` is coupled to itself"), "{message}");
    }
}

coupled! {
    struct Unordered {
        actors: [Actor; 2],
    }
}

coupled! {
    struct Hiding {
        hidden: Box<Unordered>,
    }
    select {}
}

#[test]
fn classic_finds_a_missing_select_inside_a_box() {
    let hiding = || Hiding { hidden: Box::new(Unordered { actors: [1.0; 2].map(Actor::once) }) };
    assert!(Simulator::parallel(hiding()).is_ok());
    assert_says::<devs_core::Classic, _>(hiding(), "in `hidden`, a `Unordered`: there is no `select` block");
}
