//! What observers see.

use std::cell::RefCell;

use devs_core::prelude::*;
use devs_core::{Crossing, Direction, State, Transition};
use devs_examples::net_switch::{NetSwitch, NetSwitchInput, Params, Processor};
use devs_models::Replay;

use crate::scripted::{Actor, ActorInput, sending, under_both};

#[derive(Default)]
struct Log(Vec<String>);

impl Observer for Log {
    fn start(&mut self, state: &State) {
        self.0.push(format!("{} start {} until {}", state.time(), state.path(), state.due()));
    }

    fn transition(&mut self, kind: Transition, state: &State) {
        self.0.push(format!("{} {kind:?} {} until {}", state.time(), state.path(), state.due()));
    }

    fn message(&mut self, it: &Crossing) {
        let way = if it.direction() == Direction::Input { "into" } else { "out of" };
        let kind = if it.is_atomic() { "atomic" } else { "coupled" };
        let (payload, sender) = (it.payload(), it.sender().unwrap_or("outside"));
        self.0.push(format!("{} {payload:?} {way} {kind} {}.{} from {sender}", it.time(), it.path(), it.port()));
    }
}

coupled! {
    struct Studio {
        voice: Replay<u8>,
    }
    outputs { Sound: u16 }
    couplings {
        voice.Out -> self.Sound;
    }
    select {}
}

coupled! {
    struct Hall {
        seats: Vec<Actor>,
    }
    inputs { Sound: u32 }
    couplings {
        self.Sound -> seats[1].In via |sound| sound * 2;
    }
    select { seats }
}

coupled! {
    struct Radio {
        hall: Box<Hall>,
        studio: Studio,
    }
    inputs { Noise: u32 }
    outputs { Air: u16 }
    couplings {
        studio.Sound -> hall.Sound, self.Air;
        self.Noise -> hall.Sound;
    }
    select { studio, hall }
}

const BROADCAST: [&str; 14] = [
    "0 start hall.seats[0] until inf",
    "0 start hall.seats[1] until 9",
    "0 start studio.voice until 1",
    "1 4 out of atomic studio.voice.Out from studio.voice",
    "1 4 out of coupled studio.Sound from studio.voice",
    "1 4 into coupled hall.Sound from studio.voice",
    "1 8 into atomic hall.seats[1].In from studio.voice",
    "1 External hall.seats[1] until 9",
    "1 4 out of coupled .Air from studio.voice",
    "1 Internal studio.voice until inf",
    "2 5 into coupled .Noise from outside",
    "2 5 into coupled hall.Sound from outside",
    "2 10 into atomic hall.seats[1].In from outside",
    "2 External hall.seats[1] until 9",
];

struct Tagged<'a>(char, &'a RefCell<String>);

impl Observer for Tagged<'_> {
    fn transition(&mut self, _: Transition, _: &State) {
        self.1.borrow_mut().push(self.0);
    }
}

/// The watched fields of each processor after each of its transitions.
#[derive(Default)]
struct Watcher(Vec<(f64, &'static str, bool, u64)>);

impl Observer for Watcher {
    fn transition(&mut self, _: Transition, state: &State) {
        let Some(processor) = state.downcast_ref::<Processor>() else { return };
        assert_eq!(format!("{:?}", state.model()), format!("{processor:?}"));
        state.watched(|name, value| {
            self.0.push((state.time(), name, *value.downcast_ref().unwrap(), processor.done.count()));
        });
    }
}

under_both! {
    fn an_observer_sees_each_start_each_transition_and_each_port_on_the_way() {
        let hall = Box::new(Hall { seats: vec![Actor::new(Next::Never), Actor::once(9.0)] });
        let mut log = Log::default();
        let builder = Simulator::builder(Radio { hall, studio: Studio { voice: sending([4]) } });
        let mut sim = builder.observer(&mut log).build::<F>().unwrap();
        sim.inject(2.0, RadioInput::Noise(5)).unwrap();
        sim.run(..3.0).unwrap();
        let mut expected = BROADCAST;
        if <F as devs_core::Formalism<Radio>>::NAME == "parallel" {
            expected.sort_unstable();
            log.0.sort_unstable();
        }
        assert_eq!(log.0, expected);
    }

    fn observers_are_told_in_the_order_added() {
        let order = RefCell::default();
        let builder = Simulator::builder(Actor::new(Next::After(1.0)));
        builder.observer(Tagged('a', &order)).observer(Tagged('b', &order)).build::<F>().unwrap().run(..=2.0).unwrap();
        assert_eq!(order.into_inner(), "abab");
    }

    fn an_observer_reads_the_state_and_its_watched_fields() {
        let builder = Simulator::builder(NetSwitch::new(&Params::default()));
        let mut sim = builder.observer(Watcher::default()).observer(Log::default()).build::<F>().unwrap();
        sim.inject(1.0, NetSwitchInput::In(7)).unwrap();
        sim.run(..).unwrap();
        assert_eq!(sim.observer::<Watcher, _>().0, [(1.0, "busy", true, 0), (4.0, "busy", false, 1)]);
        assert_eq!(sim.observer_mut::<Log, _>().0.pop().unwrap(), "4 Internal first until inf");
    }
}

#[test]
fn a_parallel_round_shows_its_messages_before_its_transitions() {
    let mut sim = Simulator::builder(Actor::once(1.0)).observer(Log::default()).parallel().unwrap();
    sim.inject(1.0, ActorInput::In(3)).unwrap();
    sim.run(..).unwrap();
    let log = &sim.observer::<Log, _>().0;
    assert_eq!((log.len(), &*log[3]), (4, "1 Confluent  until inf"));
}
