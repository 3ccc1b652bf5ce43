//! Every form of component and of coupling.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use devs_core::prelude::*;
use devs_models::{DelayInput, DelayOutput, Replay, Sink};
use frunk::LabelledGeneric;

use crate::scripted::{Actor, Relay, got, sending, settled, sinks, under_both};

coupled! {
    struct Conversions {
        left: Replay<u8>,
        right: Replay<u16>,
        wide: Sink<u64>,
        maybe: Sink<f64>,
        text: Sink<String>,
        scaled: Sink<u32>,
        #[devs(parameter)]
        factor: u32,
    }
    couplings {
        left.Out, right.Out -> wide.In, maybe.In;
        left.Out -> text.In via spell;
        right.Out -> scaled.In via |value| u32::from(value) * self.factor;
    }
    select { left, right }
}

fn spell(value: u8) -> String {
    format!("#{value}")
}

#[derive(Debug, LabelledGeneric)]
struct Order {
    quantity: u32,
    price: f64,
    item: String,
}

#[derive(Debug, Clone, PartialEq, LabelledGeneric)]
struct Pick {
    item: String,
    quantity: u32,
}

coupled! {
    struct Warehouse {
        orders: Replay<Order>,
        picks: Sink<Pick>,
    }
    couplings {
        orders.Out -> picks.In via by_name;
    }
    select {}
}

coupled! {
    struct Indices<const N: usize> {
        from: [Replay<usize>; N],
        any: Sink<usize>,
        all: [Sink<usize>; N],
        ends: [Sink<usize>; N],
        shifted: Vec<Sink<(usize, usize)>>,
        guarded: Vec<Sink<usize>>,
        spread: Vec<Sink<(usize, usize)>>,
        picked: Vec<Sink<usize>>,
        #[devs(parameter)]
        reach: usize,
    }
    couplings {
        from[_].Out -> any.In;
        from[1].Out -> all[_].In;
        from[0].Out -> ends[N - 1].In;
        from[i].Out -> shifted[(i + 1) % N].In via |value| (i, value);
        from[i].Out -> guarded[i - 1].In if i > 0;
        from[i].Out -> spread[j].In for j in i..i + self.reach if j < self.spread.len() via |_| (i, j);
        from[_].Out -> picked[|value| value / 10 % 2].In;
    }
    select { from }
}

coupled! {
    struct Optional {
        source: Option<Replay<u32>>,
        relay: Option<Box<Relay>>,
        direct: Box<Sink<u32>>,
        relayed: Sink<u32>,
    }
    couplings {
        source.Out -> relay.In, direct.In;
        relay.Out -> relayed.In;
    }
    select { source, relay }
}

coupled! {
    /// Any station, with the ports of a relay.
    struct Wrapped<M>
    where
        M: Model<Input = DelayInput<u32>, Output = DelayOutput<u32>, Time = f64>,
    {
        inner: M,
    }
    inputs = DelayInput<u32>;
    outputs = DelayOutput<u32>;
    couplings {
        self.In -> inner.In via |value| value * 2;
        inner.Out -> self.Out via |value| value + 1;
    }
    select {}
}

type Deep = Wrapped<Wrapped<Wrapped<Relay>>>;

fn deep() -> Deep {
    Wrapped { inner: Wrapped { inner: Wrapped { inner: Relay::new(1.0) } } }
}

coupled! {
    struct Valleys {
        left: Deep,
        right: Deep,
    }
    inputs { In: u32 }
    outputs { Out: u32 }
    couplings {
        self.In -> left.In;
        left.Out -> right.In;
        right.Out -> self.Out;
    }
    select { left, right }
}

coupled! {
    /// A binary tree that passes a message down to its leaves.
    struct Branches {
        children: Vec<Branches>,
        leaf: Option<Relay>,
    }
    inputs { In: u32 }
    outputs { Out: u32 }
    couplings {
        self.In -> children[j].In for j in 0..self.children.len() via |path| 2 * path + j as u32;
        self.In -> leaf.In;
        children[_].Out, leaf.Out -> self.Out;
    }
    select { .. }
}

fn branches(depth: u32) -> Branches {
    match depth {
        0 => Branches { children: Vec::new(), leaf: Some(Relay::new(1.0)) },
        _ => Branches { children: (0..2).map(|_| branches(depth - 1)).collect(), leaf: None },
    }
}

/// A message that is not `Clone`.
#[derive(Debug, PartialEq)]
struct Baton(Box<u32>);

coupled! {
    struct Race {
        start: Replay<Baton>,
        runners: Vec<Relay<Baton>>,
        goals: [Sink<Baton>; 2],
    }
    couplings {
        start.Out -> runners[0].In;
        runners[i].Out -> runners[i + 1].In if i + 1 < self.runners.len();
        runners[i].Out -> goals[|baton| *baton.0 as usize].In if i + 1 == self.runners.len();
    }
    select { .. }
}

/// A message that counts its clones.
#[derive(Debug)]
struct Costly(Arc<AtomicUsize>);

impl Clone for Costly {
    fn clone(&self) -> Self {
        self.0.fetch_add(1, Ordering::Relaxed);
        Self(self.0.clone())
    }
}

coupled! {
    struct Broadcast {
        source: Replay<Costly>,
        one: Sink<Costly>,
        many: Vec<Sink<Costly>>,
    }
    couplings {
        source.Out -> one.In, many[_].In;
    }
    select {}
}

coupled! {
    #[devs(allow(feedback))]
    struct Mirror {
        actor: Actor,
    }
    couplings {
        actor.Out -> actor.In;
    }
    select {}
}

coupled! {
    #[devs(allow(double_delivery))]
    struct Twice {
        source: Replay<u32>,
        sink: Sink<u32>,
    }
    couplings {
        source.Out -> sink.In via |value| value + 10;
        source.Out -> sink.In;
        source.Out -> sink.In;
    }
    select {}
}

coupled! {
    struct Empty {}
    inputs { In: u32 }
    select {}
}

under_both! {
    fn payloads_are_converted_or_translated() {
        let model = settled::<F, _>(Conversions {
            left: sending([1]),
            right: sending([2]),
            wide: Sink::keeping(),
            maybe: Sink::keeping(),
            text: Sink::keeping(),
            scaled: Sink::keeping(),
            factor: 50,
        });
        assert_eq!((got(&model.wide), got(&model.maybe)), (vec![1, 2], vec![1.0, 2.0]));
        assert_eq!((got(&model.text), got(&model.scaled)), (vec!["#1".to_owned()], vec![100]));
    }

    fn by_name_takes_the_like_named_fields() {
        let orders = sending([Order { quantity: 3, price: 0.5, item: "nail".into() }]);
        let model = settled::<F, _>(Warehouse { orders, picks: Sink::keeping() });
        assert_eq!(got(&model.picks), [Pick { item: "nail".into(), quantity: 3 }]);
    }

    fn each_form_of_index_reaches_its_elements() {
        fn all<M: Message + Clone>(sinks: &[Sink<M>]) -> Vec<Vec<M>> {
            sinks.iter().map(got).collect()
        }
        let model = settled::<F, _>(Indices {
            from: [10, 20, 30].map(|value| sending([value])),
            any: Sink::keeping(),
            all: [(); 3].map(|()| Sink::keeping()),
            ends: [(); 3].map(|()| Sink::keeping()),
            shifted: sinks(3),
            guarded: sinks(2),
            spread: sinks(3),
            picked: sinks(2),
            reach: 2,
        });
        assert_eq!(got(&model.any), [10, 20, 30]);
        assert_eq!(all(&model.all), [[20], [20], [20]]);
        assert_eq!(all(&model.ends), [vec![], vec![], vec![10]]);
        assert_eq!(all(&model.shifted), [[(2, 30)], [(0, 10)], [(1, 20)]]);
        assert_eq!(all(&model.guarded), [[20], [30]]);
        assert_eq!(all(&model.spread), [vec![(0, 0)], vec![(0, 1), (1, 1)], vec![(1, 2), (2, 2)]]);
        assert_eq!(all(&model.picked), [vec![20], vec![10, 30]]);
    }

    fn what_is_sent_to_an_absent_component_is_dropped() {
        let run = |source: bool, relay: bool| {
            let model = settled::<F, _>(Optional {
                source: source.then(|| sending([7])),
                relay: relay.then(|| Box::new(Relay::new(1.0))),
                direct: Box::new(Sink::keeping()),
                relayed: Sink::keeping(),
            });
            (got(&model.direct), got(&model.relayed))
        };
        assert_eq!(run(true, true), (vec![7], vec![7]));
        assert_eq!(run(true, false), (vec![7], vec![]));
        assert_eq!(run(false, true), (vec![], vec![]));
    }

    fn a_message_crosses_several_levels_up_and_down() {
        let mut sim = Simulator::builder(Valleys { left: deep(), right: deep() }).build::<F>().unwrap();
        sim.inject(0.0, ValleysInput::In(1)).unwrap();
        let mut outputs = Vec::new();
        sim.run_with(.., |time, output| outputs.push((time, output))).unwrap();
        assert_eq!(outputs, [(2.0, ValleysOutput::Out((8 + 3) * 8 + 3))]);
    }

    fn a_model_can_contain_itself() {
        let mut sim = Simulator::builder(branches(7)).build::<F>().unwrap();
        sim.inject(0.0, BranchesInput::In(0)).unwrap();
        let mut paths = Vec::new();
        sim.run_with(.., |_, BranchesOutput::Out(path)| paths.push(path)).unwrap();
        assert_eq!(paths, Vec::from_iter(0..128));
    }

    fn a_message_that_is_not_clone_moves() {
        let baton = Baton(Box::new(1));
        let address = &raw const *baton.0;
        let runners = (0..3).map(|_| Relay::new(1.0)).collect();
        let race = settled::<F, _>(Race { start: sending([baton]), runners, goals: [(); 2].map(|()| Sink::keeping()) });
        let [(time, baton)] = race.goals[1].messages() else { panic!("one baton arrives") };
        assert_eq!((*time, &raw const *baton.0), (4.0, address));
    }

    fn the_last_target_gets_the_original() {
        let clones = Arc::new(AtomicUsize::new(0));
        for many in [0, 1, 5] {
            let source = sending([Costly(clones.clone())]);
            settled::<F, _>(Broadcast { source, one: Sink::new(), many: sinks(many) });
            assert_eq!(clones.swap(0, Ordering::Relaxed), many);
        }
    }

    fn feedback_arrives_after_the_senders_own_transition() {
        assert_eq!(settled::<F, _>(Mirror { actor: Actor::once(1.0) }).actor.names(), ["internal", "external"]);
    }

    fn double_delivery_follows_the_order_of_the_couplings() {
        let model = settled::<F, _>(Twice { source: sending([1, 2]), sink: Sink::keeping() });
        assert_eq!(got(&model.sink), [11, 1, 1, 12, 2, 2]);
    }

    fn a_model_without_components_is_passive() {
        let mut sim = Simulator::builder(Empty {}).build::<F>().unwrap();
        sim.inject(1.0, EmptyInput::In(0)).unwrap();
        assert_eq!((sim.run(..), sim.now(), sim.transitions()), (Ok(Stop::Passive), 1.0, 0));
    }
}

#[test]
fn declared_ports_are_data() {
    let input = ValleysInput::In(4);
    assert_eq!((input.port(), input.payload().downcast_ref(), ValleysInput::NAMES), ("In", Some(&4_u32), &["In"][..]));
    assert_eq!(serde_json::to_string(&input).unwrap(), r#"{"In":4}"#);
    assert_eq!(serde_json::from_str::<ValleysInput>(r#"{"In":4}"#).unwrap(), input.clone());
    assert_eq!(postcard::from_bytes::<ValleysInput>(&postcard::to_stdvec(&input).unwrap()).unwrap(), input);
    let unknown = serde_json::from_str::<ValleysInput>(r#"{"Inn":4}"#).unwrap_err().to_string();
    assert!(unknown.contains("`Inn`") && unknown.contains("`In`"), "{unknown}");
}

coupled! {
    struct Leftward {
        from: Vec<Replay<u32>>,
        plain: Vec<Sink<u32>>,
        padded: Vec<Sink<u32>>,
    }
    couplings {
        from[i].Out -> plain[(i - 1) % self.plain.len()].In;
        from[i].Out -> padded[(2 * (i - 1) + 7) % 7].In;
    }
}

#[test]
fn an_index_may_pass_below_zero() {
    let (from, row) = ((0..7).map(|i| Replay::new([(1.0, i)])).collect(), || (0..7).map(|_| Sink::keeping()).collect());
    let mut sim = Simulator::parallel(Leftward { from, plain: row(), padded: row() }).unwrap();
    sim.run(..).unwrap();
    let senders = |row: &[Sink<u32>]| row.iter().flat_map(got).collect::<Vec<_>>();
    assert_eq!(senders(&sim.model().plain), [1, 2, 3, 4, 5, 6, 0]);
    assert_eq!(senders(&sim.model().padded), [1, 5, 2, 6, 3, 0, 4]);
}
