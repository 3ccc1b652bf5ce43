//! The known answers of the reference models, from theory or from another tool.

use devs_core::prelude::*;
use devs_core::{Formalism, Parallel};
use devs_examples::abp::{self, Abp, AbpInput, AbpOutput};
use devs_examples::devstone::{self, Counts, DevStone, Kind};
use devs_examples::dual_cache::{self, DualCache, Query};
use devs_examples::life::{self, Life};
use devs_examples::mmc::{self, Mmc};
use devs_examples::net_switch::{self, NetSwitch, NetSwitchInput, NetSwitchOutput};
use devs_examples::ring::{self, Ring};

use crate::scripted::{settled, under_both};

#[track_caller]
fn assert_within(found: f64, share: f64, expected: f64) {
    println!("found {found}, expected {expected}");
    assert!((found / expected - 1.0).abs() < share, "{found} is not within {share} of {expected}");
}

under_both! {
    fn net_switch_takes_turns_and_a_busy_processor_ignores_jobs() {
        let model = NetSwitch::new(&net_switch::Params::default());
        let mut sim = Simulator::builder(model).build::<F>().unwrap();
        // Job 3 finds the first processor at work, and job 4 finds the second just done.
        for (time, job) in [(0.0, 1), (1.0, 2), (2.0, 3), (4.0, 4), (5.0, 5)] {
            sim.inject(time, NetSwitchInput::In(job)).unwrap();
        }
        let mut done = Vec::new();
        sim.run_with(.., |time, NetSwitchOutput::Out(job)| done.push((time, job))).unwrap();
        assert_eq!(done, [(3.0, 1), (4.0, 2), (7.0, 4), (8.0, 5)]);
        assert_eq!((sim.model().first.ignored.count(), sim.model().second.ignored.count()), (1, 0));
    }

    fn each_node_of_a_ring_gets_what_the_one_before_it_draws() {
        for nodes in [2, 10, 64, 65, 5000] {
            let until = 20_000.0 / nodes as f64;
            let mut sim = Simulator::builder(Ring::new(&ring::Params { nodes })).seed(5).build::<F>().unwrap();
            sim.run(..until).unwrap();
            for node in 0..nodes {
                let (mut rng, mut time) = (Stream::new(5, 0, &format!("nodes[{node}]")), 0.0);
                let sent = (0..).take_while(|_| { time += rng.exponential(1.0); time < until }).count();
                assert_eq!(sim.model().nodes[(node + 1) % nodes].tokens, sent as u64);
            }
            assert_within(sim.model().tokens() as f64, 0.03, 20_000.0);
        }
    }
}

#[test]
fn the_dual_cache_has_the_mean_response_of_a_jackson_network() {
    let mut sim = Simulator::classic(DualCache::new(&dual_cache::Params::default())).unwrap();
    sim.run(..100_000.0).unwrap();
    assert_within(sim.model().collector.response_time.mean(), 0.01, 0.086_295);
    // A query makes 4.4 internal transitions on average, and each is followed by one external.
    assert_within(sim.transitions() as f64, 0.01, 16.0 * 100_000.0 * 4.4 * 2.0);
}

#[derive(Debug, Clone)]
struct Sql(String, f64);

impl Query for Sql {
    fn new(now: f64) -> Self {
        Self("select 1".into(), now)
    }

    fn created(&self) -> f64 {
        assert_eq!(self.0, "select 1");
        self.1
    }
}

#[test]
fn the_dual_cache_depends_on_its_seed_and_not_on_its_query_or_formalism() {
    fn responses<Q: Query, F: Formalism<DualCache<Q>>>(seed: u64) -> Tally {
        let model = DualCache::<Q>::from(&dual_cache::Params::default());
        let mut sim = Simulator::builder(model).seed(seed).build::<F>().unwrap();
        sim.run(..200.0).unwrap();
        sim.model().collector.response_time
    }
    let plain = responses::<dual_cache::Request, devs_core::Classic>;
    assert_eq!(plain(1), plain(1));
    assert_ne!(plain(1), plain(2));
    assert_eq!(plain(1), responses::<Sql, Parallel>(1));
}

/// The times at which packets leave, and those at which they are acknowledged.
fn abp_run(mut sim: Simulator<Abp, Parallel>) -> ([Vec<(Millis, u32)>; 2], Abp) {
    let (mut sent, mut acknowledged) = (Vec::new(), Vec::new());
    let stop = sim.run_with(.., |time, output| match output {
        AbpOutput::Sent(number) => sent.push((time, number)),
        AbpOutput::Acknowledged(number) => acknowledged.push((time, number)),
    });
    assert_eq!(stop, Ok(Stop::Passive));
    ([sent, acknowledged], sim.into_model())
}

#[test]
fn abp_with_the_recorded_losses_gives_the_times_of_cadmium() {
    let at = |time: &str, number| (time.parse().unwrap(), number);
    let ([sent, acknowledged], model) = abp_run(Simulator::parallel(Abp::new(&abp::Params::recorded())).unwrap());
    let repeats: Vec<_> = sent.windows(2).filter(|pair| pair[0].1 == pair[1].1).map(|pair| pair[1]).collect();
    assert_eq!((sent.len(), sent[0], sent[22]), (23, at("00:00:20", 1), at("00:10:04", 20)));
    assert_eq!(repeats, [at("00:03:52", 8), at("00:06:58", 14), at("00:09:12", 18)]);
    assert_eq!((acknowledged.len(), acknowledged[0], acknowledged[19]), (20, at("00:00:36", 1), at("00:10:20", 20)));
    assert_eq!((model.receiver.delivered.count(), model.sender.timeouts.count()), (20, 3));
}

#[test]
fn abp_delivers_each_packet_once_whatever_is_lost() {
    let mut sim = Simulator::parallel(Abp::new(&abp::Params { packets: 0, ..abp::Params::default() })).unwrap();
    sim.inject(Millis::ZERO, AbpInput::Send(4999)).unwrap();
    sim.inject("100h".parse().unwrap(), AbpInput::Send(1)).unwrap();
    let ([sent, acknowledged], model) = abp_run(sim);
    assert_eq!((acknowledged.len(), model.receiver.delivered.count()), (5000, 5000));
    assert_within(sent.len() as f64, 0.02, 5000.0 / (0.95 * 0.95));
}

fn check_devstone(kind: Kind, w: u64, d: u64) {
    let triangle = w * (w - 1) / 2;
    let homod_level = |k: u64| (1 + (k - 1) * (w - 1)) * triangle + (w - 1) * (w + (k - 1) * (w - 1));
    let (per_level, transitions) = match kind {
        Kind::Li => (w - 1, (w - 1) * (d - 1) + 1),
        Kind::Hi | Kind::Ho => (w - 1, triangle * (d - 1) + 1),
        Kind::HoMod => (w - 1 + triangle, 1 + (1..d).map(homod_level).sum::<u64>()),
    };
    let model = DevStone::new(&devstone::Params { kind, width: w as usize, depth: d as usize });
    let expected = Counts { atomics: per_level * (d - 1) + 1, internals: transitions, externals: transitions };
    assert_eq!(settled::<Parallel, _>(model).counts(), expected, "{kind:?} {w} x {d}");
}

#[test]
fn devstone_gives_the_counts_of_its_formulas_at_every_small_size() {
    for kind in [Kind::Li, Kind::Hi, Kind::Ho, Kind::HoMod] {
        (1..=10).for_each(|width| (1..=10).for_each(|depth| check_devstone(kind, width, depth)));
    }
}

const USUAL_SIZES: [u64; 3] = [100, 200, 400];

// The two long kinds are tests of their own, so that they run side by side.
#[test]
fn devstone_hi_gives_them_at_the_usual_sizes() {
    USUAL_SIZES.into_iter().for_each(|size| check_devstone(Kind::Hi, size, size));
}

#[test]
fn devstone_ho_gives_them_at_the_usual_sizes() {
    USUAL_SIZES.into_iter().for_each(|size| check_devstone(Kind::Ho, size, size));
}

#[test]
fn devstone_li_and_homod_give_them_at_the_usual_sizes() {
    USUAL_SIZES.into_iter().for_each(|size| check_devstone(Kind::Li, size, size));
    check_devstone(Kind::HoMod, 20, 20);
}

fn live_cells(life: &Life) -> Vec<usize> {
    (0..life.cells.len()).filter(|&cell| life.cells[cell].alive).collect()
}

#[test]
fn the_r_pentomino_has_116_cells_in_generation_1103_on_a_million_atomics() {
    let mut sim = Simulator::parallel(Life::new(&life::Params::default())).unwrap();
    sim.run(..=1103.0).unwrap();
    let life = sim.model();
    assert_eq!((life.cells.len(), live_cells(life).len(), life.census.alive), (1_000_000, 116, 116));
}

#[test]
fn a_glider_goes_round_the_torus() {
    let pattern = String::from(".O.\r\n..O\r\nOOO\r\n").try_into().unwrap();
    let mut sim = Simulator::parallel(Life::new(&life::Params { width: 8, height: 6, pattern })).unwrap();
    let start = live_cells(sim.model());
    // It moves one cell down and to the right in four generations.
    sim.run(..=4.0).unwrap();
    assert_eq!(live_cells(sim.model()), start.iter().map(|cell| cell + 9).collect::<Vec<_>>());
    sim.run(..=4.0 * 24.0).unwrap();
    assert_eq!(live_cells(sim.model()), start);
    assert_eq!((sim.model().census.population.min(), sim.model().census.population.max()), (5.0, 5.0));
    assert!(life::Pattern::try_from(String::from("OXO")).unwrap_err().starts_with("'X' is no cell"));
}

#[test]
fn the_mmc_queue_has_the_means_of_erlangs_formula() {
    let mut sim = Simulator::classic(Mmc::new(&mmc::Params::default())).unwrap();
    sim.run(..100_000.0).unwrap();
    let mean = |path: &str| sim.statistics().iter().find(|it| it.path == path).unwrap().summary.value();
    assert_within(mean("queue.wait"), 0.04, 0.355_56);
    assert_within(mean("queue.length"), 0.04, 2.8444);
    assert_within(mean("queue.busy"), 0.01, 1.6);
    assert_within(mean("sink.age"), 0.04, 0.355_56 + 0.2);
}

#[test]
fn default_parameters_read_back_from_json() {
    fn check<P: Default + std::fmt::Debug + serde::Serialize + serde::de::DeserializeOwned>() {
        let read: P = serde_json::from_str(&serde_json::to_string(&P::default()).unwrap()).unwrap();
        assert_eq!(format!("{read:?}"), format!("{:?}", P::default()));
    }
    check::<abp::Params>();
    check::<devstone::Params>();
    check::<dual_cache::Params>();
    check::<life::Params>();
    check::<mmc::Params>();
    check::<net_switch::Params>();
    check::<ring::Params>();
}
