//! The kernel allocates nothing once a run is under way. This is a binary of its own, because it
//! replaces the allocator.

use devs_core::prelude::*;
use devs_core::{Classic, Crossing, Formalism, Observers, Parallel, State, Transition};
use devs_examples::dual_cache::{self, DualCache};
use devs_examples::life::{self, Life};
use devs_examples::ring::{self, Ring};

/// The allocations of runs and steps between two times. Buffers may grow before the first.
fn allocations<M: Model<Time = f64>, F: Formalism<M>>(
    mut sim: Simulator<M, F, impl Observers<f64>>,
    from: f64,
    until: f64,
) -> u64 {
    sim.run(..from).unwrap();
    let before = sim.transitions();
    let counted = allocation_counter::measure(|| {
        (0..10).for_each(|_| _ = sim.step().unwrap());
        sim.run_with(..until, |_, _| {}).unwrap();
    });
    assert!(sim.transitions() > before + 10_000, "too little happened");
    counted.count_total
}

#[derive(Default)]
struct Reader(usize);

impl Observer for Reader {
    fn transition(&mut self, _: Transition, state: &State) {
        self.0 += state.path().len();
    }

    fn message(&mut self, crossing: &Crossing) {
        self.0 += crossing.path().len() + crossing.sender().map_or(0, str::len);
    }
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocation_counter::measure(|| drop(std::hint::black_box(Box::new(1)))).count_total, 1);
}

#[test]
fn the_dual_cache_allocates_nothing() {
    // At these rates no queue of the model outgrows its first buffer, so any allocation is the kernel's.
    let params = dual_cache::Params { query_rate: 0.05, ..dual_cache::Params::default() };
    let builder = || Simulator::builder(DualCache::new(&params));
    assert_eq!(allocations(builder().classic().unwrap(), 1000.0, 20_000.0), 0);
    assert_eq!(allocations(builder().parallel().unwrap(), 1000.0, 20_000.0), 0);
    assert_eq!(allocations(builder().observer(Reader::default()).classic().unwrap(), 1000.0, 20_000.0), 0);
}

#[test]
fn the_event_list_of_a_large_model_allocates_nothing() {
    for nodes in [10, 100, 10_000] {
        let builder = || Simulator::builder(Ring::new(&ring::Params { nodes }));
        let until = 5.0 + 100_000.0 / nodes as f64;
        assert_eq!(allocations(builder().build::<Classic>().unwrap(), 5.0, until), 0, "{nodes} nodes");
        assert_eq!(allocations(builder().build::<Parallel>().unwrap(), 5.0, until), 0, "{nodes} nodes");
    }
}

#[test]
fn bags_are_reused() {
    let pattern = String::from(".O./..O/OOO").try_into().unwrap();
    let sim = Simulator::parallel(Life::new(&life::Params { width: 10, height: 10, pattern })).unwrap();
    // The glider is back where it began after 40 generations.
    assert_eq!(allocations(sim, 41.0, 1000.0), 0);
}

/// Sends three messages at once, in each time unit.
#[derive(Debug, Atomic)]
#[devs(inputs(In: u8), outputs(Out: u8))]
struct Chatterer;

impl Internal for Chatterer {
    fn time_advance(&self) -> Next {
        Next::After(1.0)
    }

    fn internal(&mut self, _: &mut Context<Self>) {}
}

impl Emit for Chatterer {
    fn output(&self, out: &mut Outbox<Self>) {
        (0..3).for_each(|word| out.send(Self::Output::Out(word)));
    }
}

impl External for Chatterer {
    fn external(&mut self, _: &mut Context<Self>, _: Self::Input) {}
}

coupled! {
    #[devs(allow(feedback))]
    struct Monologue {
        chatterer: Box<Chatterer>,
    }
    outputs { Out: u8 }
    couplings {
        chatterer.Out -> chatterer.In, self.Out;
    }
    select {}
}

#[test]
fn several_outputs_feedback_and_boxes_allocate_nothing() {
    let builder = || Simulator::builder(Monologue { chatterer: Box::new(Chatterer) });
    assert_eq!(allocations(builder().classic().unwrap(), 2.0, 20_000.0), 0);
    assert_eq!(allocations(builder().parallel().unwrap(), 2.0, 20_000.0), 0);
}
