//! The three switches.

use devs_models::{Addressed, Branch, BranchOutput, RandomSwitch, RoundRobin, SwitchInput, SwitchOutput};

use crate::harness::{failure, run};

/// Messages numbered from 0, ten to an instant.
fn numbered(count: u32) -> Vec<(f64, SwitchInput<u32>)> {
    (0..count).map(|number| (f64::from(number / 10), SwitchInput::In(number))).collect()
}

/// The way of each message. Each must leave at once, and in order.
fn ways(outputs: &[(f64, SwitchOutput<u32>)]) -> Vec<usize> {
    let ways = outputs.iter().zip(0..).map(|(&(time, SwitchOutput::Out(Addressed { to, message })), number)| {
        assert_eq!((time, message), (f64::from(number / 10), number));
        to
    });
    ways.collect()
}

#[test]
fn a_round_robin_takes_turns_within_a_bag_and_across_bags() {
    assert_eq!(ways(&run(RoundRobin::new(3), &numbered(12)).0), [0, 1, 2].repeat(4));
}

#[test]
fn a_random_switch_follows_its_weights() {
    let shares = |switch| {
        let ways = ways(&run(switch, &numbered(10_000)).0);
        [0, 1, 2, 3, 4].map(|way| (ways.iter().filter(|&&it| it == way).count() as f64 / 500.0).round())
    };
    assert_eq!(shares(RandomSwitch::new([0.0, 1.0, 0.0, 3.0, 0.0])), [0.0, 5.0, 0.0, 15.0, 0.0]);
    assert_eq!(shares(RandomSwitch::uniform(4)), [5.0, 5.0, 5.0, 5.0, 0.0]);
}

#[test]
fn a_branch_follows_its_probability() {
    let (outputs, _) = run(Branch::new(0.3), &numbered(10_000));
    let yes = outputs.iter().filter(|(_, output)| matches!(output, BranchOutput::Yes(_))).count();
    assert!(outputs.len() == 10_000 && yes.abs_diff(3000) < 180, "{yes}");
}

#[test]
fn a_switch_that_could_not_choose_fails_as_it_starts() {
    let none = numbered(0);
    assert!(failure(Branch::new(30.0), &none).ends_with("its probability is 30: it must be from 0 to 1"));
    assert!(failure(RoundRobin::new(0), &none).ends_with("it needs at least one way"));
    assert!(failure(RandomSwitch::new([2.0, -1.0]), &none).contains("the weight of way 1"));
    assert!(failure(RandomSwitch::new([0.0]), &none).contains("a weight above 0"));
    assert!(failure(RandomSwitch::uniform(0), &none).contains("a weight above 0"));
}
