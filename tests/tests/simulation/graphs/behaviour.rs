use std::collections::VecDeque;

use devs_core::Error;
use devs_core::prelude::*;

fn outputs<M: Model, F: devs_core::Formalism<M>>(sim: &mut Simulator<M, F>) -> Vec<(M::Time, M::Output)> {
    let mut sent = Vec::new();
    sim.run_with(.., |time, output| sent.push((time, output))).unwrap();
    sent
}

fn fault(outcome: Result<Stop, Error>) -> String {
    outcome.unwrap_err().to_string()
}

graph! {
    struct Timer {
        seconds: f64,
        twice: f64 = 2.0 * seconds,
        ignored: u32 = 0,
    }
    inputs { Start: (), Poke: u32, Halve: () }
    outputs { Before: u32, Twice: f64 }
    states { Off, On for self.seconds }
    internal {
        On -> Off send Before(self.ignored), Twice(self.twice) { self.ignored = 0; }
    }
    external {
        Off | On -> On on Start;
        On on Poke(1..=9) { self.ignored += 1; }
        On -> On on Halve { self.seconds = cx.remaining() / 2.0; }
    }
}

#[test]
fn a_transition_without_a_target_keeps_the_deadline_to_the_bit() {
    let mut sim = Simulator::classic(Timer::new(0.7)).unwrap();
    sim.inject(0.1, TimerInput::Start(())).unwrap();
    for poke in 1..=6 {
        sim.inject(0.1 + 0.1 * f64::from(poke), TimerInput::Poke(poke)).unwrap();
    }
    assert_eq!(outputs(&mut sim), [(0.1 + 0.7, TimerOutput::Before(6)), (0.1 + 0.7, TimerOutput::Twice(1.4))]);
    assert_eq!((sim.model().state(), sim.model().ignored), (TimerState::Off, 0));
}

#[test]
fn a_lifetime_is_evaluated_after_the_actions_each_time_that_its_state_is_entered() {
    let mut sim = Simulator::classic(Timer::new(8.0)).unwrap();
    sim.inject(0.0, TimerInput::Start(())).unwrap();
    sim.inject(1.0, TimerInput::Start(())).unwrap();
    sim.inject(3.0, TimerInput::Halve(())).unwrap();
    assert_eq!(outputs(&mut sim)[0].0, 3.0 + (9.0 - 3.0) / 2.0);
}

#[test]
fn an_input_that_no_transition_takes_is_a_fault_that_names_state_and_input() {
    let mut sim = Simulator::classic(Timer::new(1.0)).unwrap();
    sim.inject(0.0, TimerInput::Start(())).unwrap();
    sim.inject(0.5, TimerInput::Poke(10)).unwrap();
    let message = fault(sim.run(..));
    assert!(message.contains("in state `On`, no transition applies to the input Poke(10)"), "{message}");
}

#[test]
fn a_negative_lifetime_is_a_fault() {
    let mut sim = Simulator::classic(Timer::new(-1.0)).unwrap();
    sim.inject(5.0, TimerInput::Start(())).unwrap();
    let message = fault(sim.run(..));
    assert!(message.contains("time advance") && message.contains("-1"), "{message}");
}

#[test]
fn a_parallel_round_makes_the_internal_transition_and_then_takes_the_bag_in_order() {
    let mut sim = Simulator::parallel(Timer::new(1.0)).unwrap();
    sim.inject(0.0, TimerInput::Start(())).unwrap();
    for input in [TimerInput::Start(()), TimerInput::Poke(1), TimerInput::Poke(2)] {
        sim.inject(1.0, input).unwrap();
    }
    let counts: Vec<_> = outputs(&mut sim).into_iter().step_by(2).collect();
    assert_eq!(counts, [(1.0, TimerOutput::Before(0)), (2.0, TimerOutput::Before(2))]);
}

graph! {
    struct Coin {
        tosses: u32 = 0,
    }
    outputs { Heads: u32 }
    states { Tossing for 1, Done }
    internal {
        Tossing -> Done if self.tosses == 20;
        Tossing -> Tossing if cx.rng().chance(0.5) send Heads(self.tosses) { self.tosses += 1; }
        Tossing -> Tossing { self.tosses += 1; }
    }
}

#[test]
fn a_random_guard_is_evaluated_once_for_the_output_and_the_transition() {
    let mut stream = Stream::new(7, 0, "");
    let heads: Vec<_> =
        (0..20).filter(|_| stream.chance(0.5)).map(|at| (f64::from(at + 1), CoinOutput::Heads(at))).collect();
    assert_eq!(outputs(&mut Simulator::builder(Coin::default()).seed(7).classic().unwrap()), heads);
    assert_eq!(outputs(&mut Simulator::builder(Coin::default()).seed(7).parallel().unwrap()), heads);
}

graph! {
    struct Stuck { left: u32 = 2 }
    states { Running for 1.5 }
    internal { _ -> Running if self.left > 0 { self.left -= 1; } }
}

#[test]
fn a_lifetime_that_ends_with_no_guard_holding_is_a_fault() {
    let mut sim = Simulator::classic(Stuck::new()).unwrap();
    let message = fault(sim.run(..));
    assert!(message.contains("4.5") && message.contains("the lifetime of `Running` is over"), "{message}");
}

graph! {
    #[devs(exclusive, passive)]
    struct Sorter {
        asked: u32 = 0,
        kept: Vec<String> = Vec::new(),
    }
    inputs { Word: String }
    states { Short, Long }
    external {
        _ -> Short on Word(word) if self.ask(word.len() < 4) { self.kept.push(word); }
        _ -> Long on Word(word) if self.ask(word.len() > 2 && word.len() < 6);
    }
}

impl Sorter {
    fn ask(&mut self, answer: bool) -> bool {
        self.asked += 1;
        answer
    }
}

#[test]
fn an_exclusive_graph_asks_every_guard_and_needs_exactly_one_to_hold() {
    let run = |word: &str| {
        let mut sim = Simulator::classic(Sorter::new()).unwrap();
        sim.inject(0.0, SorterInput::Word(word.into())).unwrap();
        let outcome = sim.run(..).map_err(|error| error.to_string());
        let sorter = sim.into_model();
        assert_eq!(sorter.asked, 2);
        outcome.map(|_| (sorter.state(), sorter.kept))
    };
    assert_eq!(run("ab"), Ok((SorterState::Short, vec!["ab".to_owned()])));
    assert_eq!(run("abcd"), Ok((SorterState::Long, vec![])));
    assert!(run("abc").unwrap_err().contains("2 transitions apply to the input Word(\"abc\")"));
    assert!(run("abcdef").unwrap_err().contains("no transition applies"));
}

#[derive(Debug, Ports)]
enum Feed<T> {
    Item(T),
    Urgent(T),
    Noise(()),
}

graph! {
    #[derive(Debug)]
    #[devs(time = Millis, start = Self::begin, finish = Self::end)]
    struct Belt<T: Message, const MS: i64> {
        items: VecDeque<T> = VecDeque::new(),
        #[devs(statistic)]
        moved: Counter = Counter::default(),
        ended: Option<Millis> = None,
    }
    inputs = Feed<T>;
    outputs { Out: T }
    states { Warming for 0.0104, Still, Moving for Millis::new(MS) }
    internal {
        Warming -> Still;
        Moving -> Moving if self.items.len() > 1 && let Some(item) = self.items.pop_front() send Out(item);
        Moving -> Still send Out(self.items.pop_front().unwrap());
    }
    external {
        Still -> Moving on Item(item) | Urgent(item) { self.items.push_back(item); }
        Moving on Urgent(item) { self.items.push_front(item); }
        _ on _;
    }
}

impl<T: Message, const MS: i64> Belt<T, MS> {
    fn begin(&mut self, cx: &mut Context<Self>) {
        cx.set_elapsed(Millis::new(4));
    }

    fn end(&mut self, cx: &mut Context<Self>) {
        self.ended = Some(cx.now());
    }
}

/// A message that cannot be cloned.
#[derive(Debug, PartialEq)]
struct Crate(u8);

#[test]
fn generics_ticks_hooks_and_shared_ports_work_as_on_any_atomic() {
    let mut sim = Simulator::classic(Belt::<Crate, 20>::new()).unwrap();
    assert_eq!(sim.next_time(), Some(Millis::new(10 - 4)));
    let inputs =
        [Feed::Item(Crate(0)), Feed::Urgent(Crate(1)), Feed::Noise(()), Feed::Urgent(Crate(2)), Feed::Item(Crate(3))];
    for (time, input) in [5, 7, 8, 9, 10].into_iter().zip(inputs) {
        sim.inject(Millis::new(time), input).unwrap();
    }
    let expected = [(27, 2), (47, 1)].map(|(time, item)| (Millis::new(time), BeltOutput::Out(Crate(item))));
    assert_eq!(outputs(&mut sim), expected);
    sim.finish().unwrap();
    assert_eq!(sim.model().ended, Some(Millis::new(47)));
    assert_eq!(sim.statistics().into_iter().map(|statistic| statistic.path).collect::<Vec<_>>(), ["moved"]);
}
