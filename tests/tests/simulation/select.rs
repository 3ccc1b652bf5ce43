//! The order of simultaneous events: select rules under Classic, and bags under Parallel.

use devs_core::prelude::*;
use devs_core::{Classic, Formalism, Parallel};
use devs_models::{Replay, Sink};

use crate::scripted::{Relay, got, sending, settled};

type Voice = Replay<char>;

/// A voice that says its name at time 1, if that is among those given.
fn voice(name: char, imminent: &str) -> Voice {
    sending(imminent.contains(name).then_some(name))
}

#[derive(Debug, Ports)]
enum Said {
    Name(char),
}

fn heard<F: Formalism<M>, M: Model<Output = Said>>(model: M) -> String {
    let mut names = String::new();
    Simulator::builder(model).build::<F>().unwrap().run_with(.., |_, Said::Name(name)| names.push(name)).unwrap();
    names
}

macro_rules! trio {
    ($name:ident $select:tt) => {
        coupled! {
            struct $name { a: Voice, b: Voice, c: Voice }
            outputs = Said;
            couplings { a.Out, b.Out, c.Out -> self.Name; }
            select $select
        }

        impl $name {
            fn of(imminent: &str) -> Self {
                Self { a: voice('a', imminent), b: voice('b', imminent), c: voice('c', imminent) }
            }
        }
    };
}

trio!(Listed { c, a, b });
trio!(Rest { .., a });
trio!(LastUnnamed { b, c });
trio!(Cycle { c if a & b, a if b, b if c, c if a });

#[test]
fn plain_rules_are_an_order() {
    assert_eq!(heard::<Classic, _>(Listed::of("abc")), "cab");
    assert_eq!(heard::<Classic, _>(Listed::of("ab")), "ab");
    assert_eq!(heard::<Classic, _>(Rest::of("abc")), "bca");
    assert_eq!(heard::<Classic, _>(LastUnnamed::of("abc")), "bca");
}

#[test]
fn set_rules_are_asked_anew_at_each_step() {
    for (imminent, order) in [("abc", "cab"), ("ab", "ab"), ("bc", "bc"), ("ac", "ca"), ("b", "b")] {
        assert_eq!(heard::<Classic, _>(Cycle::of(imminent)), order);
    }
}

#[test]
fn select_changes_nothing_under_parallel() {
    assert_eq!(heard::<Parallel, _>(Listed::of("abc")), "abc");
    assert_eq!(heard::<Parallel, _>(Cycle::of("abc")), "abc");
}

coupled! {
    struct Choir {
        row: Vec<Voice>,
        trios: [Listed; 2],
        solo: Voice,
    }
    outputs = Said;
    couplings {
        row[_].Out, trios[_].Name, solo.Out -> self.Name;
    }
    select { trios, solo, row }
}

#[test]
fn select_goes_level_by_level_and_by_lowest_index() {
    let choir = || Choir {
        row: "xyz".chars().map(|name| voice(name, "xz")).collect(),
        trios: [Listed::of("ab"), Listed::of("bc")],
        solo: voice('s', "s"),
    };
    assert_eq!(heard::<Classic, _>(choir()), "abcbsxz");
    assert_eq!(heard::<Parallel, _>(choir()), "xzabbcs");
}

coupled! {
    struct Overtaking {
        early: Voice,
        late: Voice,
        echo: Relay<char>,
    }
    outputs = Said;
    couplings {
        early.Out -> echo.In;
        late.Out, echo.Out -> self.Name;
    }
    select { echo, early, late }
}

#[test]
fn an_event_with_zero_delay_joins_the_tie_under_classic_and_the_next_round_under_parallel() {
    let model = || Overtaking { early: sending(['e']), late: sending(['l']), echo: Relay::new(0.0) };
    assert_eq!(heard::<Classic, _>(model()), "el");
    assert_eq!(heard::<Parallel, _>(model()), "le");
}

coupled! {
    struct Hearing {
        first: Voice,
        ear: Sink<char>,
        trio: Listed,
    }
    inputs { In: char }
    couplings {
        trio.Name -> ear.In;
        first.Out -> ear.In via |name| name.to_ascii_uppercase();
        first.Out -> ear.In;
        self.In -> ear.In;
    }
}

#[test]
fn a_bag_holds_inputs_and_then_messages_by_sender_by_sending_and_by_coupling() {
    let hearing = || Hearing { first: sending(['x', 'y']), ear: Sink::keeping(), trio: Listed::of("abc") };
    assert_eq!(String::from_iter(got(&settled::<Parallel, _>(hearing()).ear)), "XxYyabc");
    let mut sim = Simulator::parallel(hearing()).unwrap();
    "21".chars().for_each(|name| sim.inject(1.0, HearingInput::In(name)).unwrap());
    sim.step().unwrap();
    assert_eq!(String::from_iter(got(&sim.model().ear)), "21XxYyabc");
}
