//! Random streams: their values, what they depend on, and their distributions.

use std::collections::BTreeSet;

use devs_core::prelude::*;
use rand_distr::Distribution;

use crate::scripted::under_both;

fn bits(rng: &mut Stream) -> u64 {
    rng.uniform(0..=u64::MAX)
}

// The values are promised for every release. These come from the same algorithm written in Python.
#[test]
fn the_values_never_change() {
    let mut rng = Stream::new(0, 0, "");
    assert_eq!([bits(&mut rng), bits(&mut rng)], [0x0110_a027_a9a5_f831, 0x285e_d2be_3c58_0222]);
    let mut rng = Stream::new(7, 3, "clients[3].queue");
    assert_eq!([bits(&mut rng), bits(&mut rng)], [0x4d59_5c47_34a9_915b, 0x076c_a564_fbac_3e89]);
    assert_eq!(rng.uniform(2.0..5.0), 4.966_929_994_101_775_5);
    assert_eq!(rng.exponential(4.0), 0.070_665_162_075_407_82);
    assert_eq!(rng.normal(10.0, 2.0), 12.234_089_044_577_5);
    assert_eq!(rng.uniform(1..=1000), 281);
    assert_eq!((rng.clone().chance(0.8224), rng.chance(0.8225)), (false, true));
    // Enough draws to reach the wedges and the tail of the ziggurat.
    let mut rng = Stream::new(0, 0, "many");
    assert_eq!((0..20_000).map(|_| rng.exponential(1.0)).sum::<f64>(), 19_903.834_415_637_717);
}

/// Draws once, as it starts.
#[derive(Debug, Clone, Default, Atomic)]
#[devs(passive, random, start = Self::roll)]
struct Die(u64);

impl Die {
    fn roll(&mut self, cx: &mut Context<Self>) {
        self.0 = bits(cx.rng());
    }
}

coupled! {
    #[derive(Clone, Default)]
    struct Cup {
        r#type: Die,
        spare: Option<Box<Die>>,
    }
    select {}
}

coupled! {
    struct Table {
        crowd: Vec<Die>,
        cups: Vec<Cup>,
    }
    select {}
}

under_both! {
    fn a_stream_depends_on_seed_replication_and_path_alone() {
        let first = |path| bits(&mut Stream::new(7, 3, path));
        assert_eq!(Simulator::builder(Die(0)).seed(7).replication(3).build::<F>().unwrap().model().0, first(""));
        for crowd in [0, 100] {
            let cup = Cup { r#type: Die(0), spare: Some(Box::default()) };
            let table = Table { crowd: vec![Die(0); crowd], cups: vec![cup; 12] };
            let table = Simulator::builder(table).seed(7).replication(3).build::<F>().unwrap().into_model();
            assert_eq!(table.cups[0].r#type.0, first("cups[0].type"));
            assert_eq!(table.cups[11].spare.as_ref().unwrap().0, first("cups[11].spare"));
        }
    }
}

#[test]
fn neighbouring_streams_differ_and_are_not_correlated() {
    let stream = |n: u64| Stream::new(n % 20, n / 20 % 20, &format!("cells[{}]", n / 400));
    assert_eq!((0..8000).map(|n| bits(&mut stream(n))).collect::<BTreeSet<_>>().len(), 8000);
    for step in [1, 20, 400] {
        let product = |n| stream(n).uniform(-1.0..1.0) * stream(n + step).uniform(-1.0..1.0);
        // Each product has mean 0 and deviation 1/3.
        assert!((0..8000).map(product).sum::<f64>().abs() < 4.0 / 3.0 * 8000_f64.sqrt());
    }
}

#[test]
fn draws_have_the_moments_of_their_distributions() {
    type Case = (fn(&mut Stream) -> f64, f64, f64);
    let cases: [Case; 7] = [
        (|rng| rng.chance(0.3).into(), 0.3, 0.21),
        (|rng| rng.uniform(2.0..5.0), 3.5, 0.75),
        (|rng| rng.uniform(1..=6).into(), 3.5, 35.0 / 12.0),
        (|rng| rng.uniform(i8::MIN..i8::MAX).into(), -1.0, (255.0 * 255.0 - 1.0) / 12.0),
        (|rng| rng.exponential(4.0), 0.25, 0.0625),
        (|rng| rng.normal(10.0, 2.0), 10.0, 4.0),
        (|rng| rand_distr::Gamma::new(2.0, 3.0).unwrap().sample(rng), 6.0, 18.0),
    ];
    for (case, (draw, mean, variance)) in cases.into_iter().enumerate() {
        let (mut rng, mut tally) = (Stream::new(1, 0, "moments"), Tally::new());
        (0..40_000).for_each(|_| tally.record(draw(&mut rng)));
        assert!((tally.mean() - mean).abs() < 4.0 * variance.sqrt() / 200.0, "{case}: {tally:?}");
        assert!((tally.variance() / variance - 1.0).abs() < 0.06, "{case}: {tally:?}");
    }
}

#[test]
fn the_edges_of_the_arguments_work() {
    let mut rng = Stream::new(0, 0, "edges");
    assert!((0..1000).all(|_| rng.chance(1.0) && !rng.chance(0.0) && rng.uniform(1.0..1.0_f64.next_up()) == 1.0));
    assert_eq!((rng.exponential(0.0), rng.normal(3.0, 0.0), rng.uniform(2.0..=2.0)), (f64::INFINITY, 3.0, 2.0));
}

#[test]
#[should_panic(expected = "`chance` takes a probability from 0 to 1, but was given 30.0")]
fn a_percentage_is_no_probability() {
    Stream::new(0, 0, "").chance(30.0);
}
