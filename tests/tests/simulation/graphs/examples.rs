use std::collections::HashMap;

use devs_core::prelude::*;
use devs_examples::graphs::binary_counter::{self, BinaryCounter, BinaryCounterOutput};
use devs_examples::graphs::generator::{Generator, GeneratorInput, GeneratorOutput};
use devs_examples::graphs::gg1::{self, Gg1, Gg1Output};
use devs_examples::graphs::packet_network::{self, PacketNetwork, PacketNetworkOutput};

#[test]
fn the_generator_stops_and_starts_a_period_afresh() {
    let mut sim = Simulator::classic(Generator::new(2.0)).unwrap();
    sim.inject(5.0, GeneratorInput::Run(false)).unwrap();
    sim.inject(9.5, GeneratorInput::Run(true)).unwrap();
    let mut counts = Vec::new();
    sim.run_with(..13.0, |time, output| {
        if let GeneratorOutput::Count(count) = output {
            counts.push((time, count));
        }
    })
    .unwrap();
    assert_eq!(counts, [(2.0, 1), (4.0, 2), (11.5, 3)]);
}

#[test]
fn the_binary_counter_divides_by_two_four_and_eight() {
    let mut sim = Simulator::classic(BinaryCounter::new(&binary_counter::Params { period: 1.0 })).unwrap();
    let mut sent = Vec::new();
    sim.run_with(..=17.0, |time, output| {
        let divisor = match output {
            BinaryCounterOutput::Twos(_) => 2,
            BinaryCounterOutput::Fours(_) => 4,
            BinaryCounterOutput::Eights(_) => 8,
        };
        sent.push((time as u32, divisor));
    })
    .unwrap();
    let pairs = (1..=17).flat_map(|time| [2, 4, 8].map(|divisor| (time, divisor)));
    assert_eq!(sent, pairs.filter(|(time, divisor)| time % divisor == 0).collect::<Vec<_>>());
}

#[test]
fn the_queue_follows_lindleys_recursion() {
    let params = gg1::Params::default();
    let mut sim = Simulator::builder(Gg1::new(&params)).seed(3).classic().unwrap();
    let (mut gaps, mut services) = (Stream::new(3, 0, "arrivals"), Stream::new(3, 0, "server"));
    let (mut previous, mut jobs) = (0.0_f64, 0);
    sim.run_with(..2000.0, |_, Gg1Output::Response(response)| {
        let wait = (previous - gaps.uniform(params.min_gap..=params.max_gap)).max(0.0);
        (previous, jobs) = (wait + services.uniform(params.min_service..=params.max_service), jobs + 1);
        assert!((response - previous).abs() < 1e-9, "job {jobs}: {response} for {previous}");
    })
    .unwrap();
    assert!(jobs > 1900, "{jobs}");
}

#[test]
fn the_packet_network_loses_a_tenth_and_delays_as_pollaczek_and_khinchine_say() {
    let mut sim = Simulator::classic(PacketNetwork::new(&packet_network::Params::default())).unwrap();
    let (mut entered, mut delays) = (HashMap::new(), Vec::new());
    sim.run_with(..100_000.0, |time, output| match output {
        PacketNetworkOutput::PacketSent(packet) => _ = entered.insert(packet, time),
        PacketNetworkOutput::PacketOut(packet) => delays.push(time - entered[&packet]),
    })
    .unwrap();
    let passed = delays.len() as f64 / entered.len() as f64;
    let mean = delays.iter().sum::<f64>() / delays.len() as f64;
    assert!((passed - 0.9).abs() < 0.004, "{passed}");
    // 1/2 + 0.9 (1/3) / (2 (1 - 0.45))
    assert!((mean - 17.0 / 22.0).abs() < 0.015, "{mean}");
}
