//! The models in serde.

use devs_core::prelude::*;
use devs_models::{
    Branch, Delay, Distribution, Job, Queue, RandomSwitch, Replay, RoundRobin, Sink, Source, TimingSink,
};
use serde::{Deserialize, Serialize};

#[test]
fn a_distribution_is_stored_as_text_and_may_be_written_as_a_number() {
    let service = Distribution::Exponential { rate: 0.1 + 0.2 };
    assert_eq!(serde_json::to_string(&service).unwrap(), r#""exponential(0.30000000000000004)""#);
    assert_eq!(postcard::from_bytes(&postcard::to_stdvec(&service).unwrap()), Ok(service));
    let read: [Distribution; 3] = serde_json::from_str(r#"[2, 2.0, "2s"]"#).unwrap();
    assert_eq!(read, [Distribution::Constant(2.0); 3]);
    let error = serde_json::from_str::<Distribution>(r#""uniform(1)""#).unwrap_err();
    assert!(error.to_string().contains("write it as uniform(min, max)"), "{error}");
}

type Piece = Job<Micros>;

coupled! {
    #[derive(Debug, Serialize, Deserialize)]
    #[devs(time = Micros)]
    struct Plant {
        source: Source<Piece, Micros>,
        rush: Replay<Piece, Micros>,
        turns: RoundRobin<Piece, Micros>,
        machines: [Queue<Piece, Micros>; 2],
        lots: RandomSwitch<Piece, Micros>,
        belts: [Delay<Piece, Micros>; 2],
        check: Branch<Piece, Micros>,
        shipped: TimingSink<Piece, Micros>,
        scrap: Sink<Piece, Micros>,
    }
    couplings {
        source.Out, rush.Out -> turns.In;
        turns.Out -> machines[|it| it.to].In via |it| it.message;
        machines[_].Out -> lots.In;
        lots.Out -> belts[|it| it.to].In via |it| it.message;
        belts[_].Out -> check.In;
        check.Yes -> shipped.In;
        check.No, machines[_].Rejected -> scrap.In;
    }
}

#[test]
fn a_network_of_every_model_reads_back_in_the_middle_of_a_run() {
    let spans = |rate| Distribution::Exponential { rate };
    let at = |seconds| Micros::from(Seconds::new(seconds));
    let plant = Plant {
        source: Source::new(spans(3.0)),
        rush: Replay::new([20, 80].map(|time| (at(time), Job { number: 0, created: at(time) }))),
        turns: RoundRobin::new(2),
        machines: [(); 2].map(|()| Queue::new(spans(0.5)).servers(2).capacity(9)),
        lots: RandomSwitch::uniform(2),
        belts: [(); 2].map(|()| Delay::new(spans(0.2))),
        check: Branch::new(0.9),
        shipped: TimingSink::new(),
        scrap: Sink::keeping(),
    };
    let mut sim = Simulator::parallel(plant).unwrap();
    sim.run(..at(50)).unwrap();
    assert!(sim.model().machines[0].jobs() > 2 && sim.model().shipped.age.count() > 10);
    let read: Plant = postcard::from_bytes(&postcard::to_stdvec(sim.model()).unwrap()).unwrap();
    assert_eq!(format!("{read:?}"), format!("{:?}", sim.model()));
}
